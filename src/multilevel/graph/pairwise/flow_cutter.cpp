#include "multilevel/graph/pairwise/flow_cutter.hpp"

#include <algorithm>
#include <utility>

namespace sluice::multilevel {

/// First nodes that cost no flow; then the side's own nodes from the deepest, then the others' from
/// the border in, so that the new cut stays near the old one.
std::int64_t FlowCutter::priority(int side, NodeId u) const {
  const std::int64_t free = network_->side(u) == FlowNetwork::kNeither ? std::int64_t{1} << 34 : 0;
  return free + (band_->blocks[u] == side ? std::int64_t{u} : -std::int64_t{u});
}

void FlowCutter::count_changes() {
  const Level& level = band_->level;
  network_->drain_changes([&](NodeId u) {
    Mark& mark = marks_[u];
    const int now = network_->side(u);
    const int before = std::exchange(mark.side, static_cast<std::uint8_t>(now));
    if (now == before) return;
    mark.step = step_;
    if (now != FlowNetwork::kNeither) sides_[now].unsettled.push_back(u);
    if (u >= level.nodes()) return;
    for (std::size_t c = 0; c < level.constraints; ++c) {
      if (before != FlowNetwork::kNeither) sides_[before].weights[c] -= level.weight(u, c);
      if (now != FlowNetwork::kNeither) sides_[now].weights[c] += level.weight(u, c);
    }
    for (const int side : {0, 1}) {
      if (mark.offered[side] && now != side) sides_[side].frontier.set(u, priority(side, u));
    }
  });
}

/// A node beyond the band's stands for its neighbours.
void FlowCutter::offer(int side, NodeId u) {
  const auto is_new = [&](NodeId v) {
    return network_->side(v) != side && !std::exchange(marks_[v].offered[side], true);
  };
  const NodeId nodes = band_->level.nodes();
  if (!is_new(u)) return;
  if (u < nodes) return sides_[side].frontier.set(u, priority(side, u));
  network_->for_each_neighbor(u, [&](NodeId v) {
    if (v < nodes && is_new(v)) sides_[side].frontier.set(v, priority(side, v));
  });
}

/// Makes terminals of all that the side reaches, and picks a node beyond them, or kNoNode.
NodeId FlowCutter::next_to_pierce(int side) {
  Side& own = sides_[side];
  for (const NodeId u : own.unsettled) {
    if (network_->side(u) != side) continue;
    network_->make_terminal(u, side);
    network_->for_each_neighbor(u, [&](NodeId v) { offer(side, v); });
  }
  own.unsettled.clear();
  while (!own.frontier.empty()) {
    const NodeId u = own.frontier.pop();
    if (!network_->is_terminal(u)) return u;
  }
  return kNoNode;
}

/// What a side must gain before the rest fits the other block.
Weight FlowCutter::shortfall(int side) const {
  return band_->graph.total_node_weight() - sides_[side].weights[0] - band_->loads.limit(1 - side);
}

/// The room in the fuller block if one takes what the side reaches. Nothing if a limit breaks.
std::optional<Weight> FlowCutter::spare_room(int side) const {
  const Loads& loads = band_->loads;
  for (std::size_t c = 0; c < band_->level.constraints; ++c) {
    const Weight own = sides_[side].weights[c];
    const Weight rest = loads.load(0, c) + loads.load(1, c) - own;
    if (own > loads.limit(side, c) || rest > loads.limit(1 - side, c)) return std::nullopt;
  }
  return std::min(loads.limit(side) - sides_[side].weights[0], -shortfall(side));
}

/// Piercing that costs no flow leads through further cuts of the same size.
void FlowCutter::take_most_balanced_cut() {
  Weight most = -1;
  int best_side = 0;
  NodeId best_step = 0;
  for (;;) {
    for (const int side : {0, 1}) {
      const Weight room = spare_room(side).value_or(-1);
      if (room <= most) continue;
      most = room;
      best_side = side;
      best_step = step_;
    }
    const int side = lighter_side();
    const NodeId u = next_to_pierce(side);
    if (u == kNoNode || network_->side(u) != FlowNetwork::kNeither) break;
    ++step_;
    network_->make_terminal(u, side);
    network_->augment(1);
    count_changes();
  }
  for (NodeId u = 2; u < band_->level.nodes(); ++u) {
    const bool reached = marks_[u].side == best_side && marks_[u].step <= best_step;
    band_->move(u, reached ? best_side : 1 - best_side);
  }
}

std::optional<Weight> FlowCutter::improve(Assignment& band, FlowNetwork& network, Weight cut,
                                          EdgeId most_work) {
  band_ = &band;
  network_ = &network;
  step_ = 0;
  marks_.assign(network.nodes(), {});
  for (const int side : {0, 1}) {
    sides_[side].weights.assign(band.level.constraints, 0);
    sides_[side].unsettled.clear();
    sides_[side].frontier.clear();
    sides_[side].frontier.grow(band.level.nodes());
    network.make_terminal(side, side);
  }
  for (Weight flow = 0; (flow += network.augment(cut - flow, most_work)) < cut;) {
    count_changes();
    if (spare_room(0) || spare_room(1)) {
      take_most_balanced_cut();
      return flow;
    }
    const int side = lighter_side();
    const NodeId u = next_to_pierce(side);
    if (u == kNoNode) break;
    network.make_terminal(u, side);
  }
  return std::nullopt;
}

bool FlowCutter::improve(Assignment& band, Weight cut) {
  graph_network_.reset(band.graph.nodes(), [&](const auto& add) {
    for (NodeId u = 0; u < band.graph.nodes(); ++u) {
      band.graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
        if (u < v) add(u, v, weight, weight);
      });
    }
  });
  return improve(band, graph_network_, cut).has_value();
}

}  // namespace sluice::multilevel
