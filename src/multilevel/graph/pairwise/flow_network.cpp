#include "multilevel/graph/pairwise/flow_network.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace sluice::multilevel {

void FlowNetwork::make_room(NodeId nodes) {
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  arcs_.resize(first_.back());
  vertices_.assign(nodes, {});
  active_.clear();
  changed_.clear();
  time_ = 0;
  work_ = 0;
}

inline void FlowNetwork::count_scan(NodeId u) {
  const EdgeId arcs = first_[u + 1] - first_[u];
  work_ += arcs;
  pacemaker_.step(arcs);
}

inline void FlowNetwork::set_side(NodeId u, int side) {
  vertices_[u].side = static_cast<std::uint8_t>(side);
  if (!std::exchange(vertices_[u].changed, true)) changed_.push_back(u);
}

inline void FlowNetwork::activate(NodeId u) {
  if (!std::exchange(vertices_[u].active, true)) active_.push_back(u);
}

inline void FlowNetwork::attach(NodeId u, EdgeId up) {
  Vertex& child = vertices_[u];
  child.up = up;
  child.parent = arcs_[up].head;
  child.time = vertices_[child.parent].time;
  child.depth = vertices_[child.parent].depth + 1;
}

void FlowNetwork::make_terminal(NodeId u, int side) {
  Vertex& vertex = vertices_[u];
  if (vertex.side != side) {
    if (vertex.side != kNeither) release(u);
    set_side(u, side);
    activate(u);
  }
  vertex.terminal = true;
  vertex.parent = kNoNode;
  vertex.depth = 0;
  adopt_orphans();
}

inline void FlowNetwork::send(EdgeId e, int side, Weight amount) {
  Arc& arc = arcs_[e];
  arc.room[side] -= amount;
  arc.room[1 - side] += amount;
  arcs_[arc.twin].room = {arc.room[1], arc.room[0]};
}

/// Saturates the path that `bridge`, an arc of `u`, closes between the two trees.
Weight FlowNetwork::push_across(NodeId u, EdgeId bridge) {
  const std::array ends{u, arcs_[bridge].head};
  Weight amount = arcs_[bridge].room[side(u)];
  for (const NodeId end : ends) {
    const int down = 1 - side(end);
    for (NodeId v = end; !is_terminal(v); v = vertices_[v].parent) {
      amount = std::min(amount, arcs_[vertices_[v].up].room[down]);
    }
  }
  send(bridge, side(u), amount);
  for (const NodeId end : ends) {
    const int down = 1 - side(end);
    for (NodeId v = end; !is_terminal(v);) {
      Vertex& vertex = vertices_[v];
      const NodeId parent = vertex.parent;
      pacemaker_.step();
      send(vertex.up, down, amount);
      if (arcs_[vertex.up].room[down] == 0) {
        vertex.parent = kNoNode;
        orphans_.push_back(v);
      }
      v = parent;
    }
  }
  adopt_orphans();
  return amount;
}

/// The length of the way from `u` up to a terminal, or kNoNode if an orphan ends it.
inline NodeId FlowNetwork::rooted_depth(NodeId u) {
  NodeId depth = 0;
  NodeId top = u;
  for (; vertices_[top].time != time_ && !is_terminal(top); ++depth) {
    top = vertices_[top].parent;
    if (top == kNoNode) return kNoNode;
  }
  vertices_[top].time = time_;
  depth += vertices_[top].depth;
  for (NodeId left = depth; u != top; u = vertices_[u].parent) {
    vertices_[u].time = time_;
    vertices_[u].depth = left--;
  }
  return depth;
}

/// Takes `u` from its tree. Its children become orphans, and those that could take it back active.
void FlowNetwork::release(NodeId u) {
  const int own = side(u);
  for (EdgeId e = first_[u]; e < first_[u + 1]; ++e) {
    const NodeId v = arcs_[e].head;
    if (side(v) != own) continue;
    if (arcs_[e].room[1 - own] > 0) activate(v);
    if (vertices_[v].parent == u) {
      vertices_[v].parent = kNoNode;
      orphans_.push_back(v);
    }
  }
  set_side(u, kNeither);
}

void FlowNetwork::adopt_orphans() {
  if (orphans_.empty()) return;
  ++time_;
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows
  for (std::size_t i = 0; i < orphans_.size(); ++i) {
    const NodeId u = orphans_[i];
    const int own = side(u);
    count_scan(u);
    EdgeId best = 0;
    NodeId least = kNoNode;
    for (EdgeId e = first_[u]; e < first_[u + 1] && least > 0; ++e) {
      if (arcs_[e].room[1 - own] == 0 || side(arcs_[e].head) != own) continue;
      const NodeId depth = rooted_depth(arcs_[e].head);
      if (depth < least) {
        least = depth;
        best = e;
      }
    }
    if (least == kNoNode) {
      release(u);
    } else {
      attach(u, best);
    }
  }
  orphans_.clear();
}

Weight FlowNetwork::grow_from(NodeId u, Weight enough) {
  const int own = side(u);
  const Vertex& vertex = vertices_[u];
  Weight total = 0;
  count_scan(u);
  for (EdgeId e = first_[u]; e < first_[u + 1]; ++e) {
    const Arc& arc = arcs_[e];
    const Vertex& other = vertices_[arc.head];
    while (arc.room[own] > 0 && other.side == 1 - own) {
      total += push_across(u, e);
      if (total >= enough || vertex.side != own) return total;
    }
    if (arc.room[own] == 0) continue;
    if (other.side == kNeither) {
      set_side(arc.head, own);
      attach(arc.head, arc.twin);
      activate(arc.head);
    } else if (other.time <= vertex.time && other.depth > vertex.depth + 1) {
      attach(arc.head, arc.twin);
    }
  }
  return total;
}

Weight FlowNetwork::augment(Weight enough, EdgeId most_work) {
  Weight total = 0;
  while (!active_.empty()) {
    std::swap(active_, scanning_);
    active_.clear();
    for (const NodeId u : scanning_) {
      vertices_[u].active = false;
      if (side(u) != kNeither) total += grow_from(u, enough - total);
      if (total >= enough) return total;
      if (work_ > most_work) return enough;
    }
  }
  return total;
}

}  // namespace sluice::multilevel
