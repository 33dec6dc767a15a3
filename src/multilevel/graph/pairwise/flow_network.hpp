// A maximum flow between two growing sets of terminals, by the two search trees of Boykov and
// Kolmogorov. The trees outlive each augmentation, so a new terminal costs only what it changes.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "containers/buffer.hpp"
#include "containers/vector.hpp"
#include "core/heartbeat.hpp"
#include "core/types.hpp"

namespace sluice::multilevel {

/// Side 0 sends and side 1 receives. The capacities must sum to at most 2^62.
class FlowNetwork {
 public:
  static constexpr std::uint8_t kNeither = 2;
  static constexpr EdgeId kAnyWork = ~EdgeId{0};

  /// Starts with no flow and no terminals. edges(add) is called twice, and must call
  /// add(u, v, capacity from u to v, capacity from v to u) for the same edges. Keeps its memory.
  template <class Edges>
  void reset(NodeId nodes, const Edges& edges) {
    first_.assign(std::size_t{nodes} + 2, 0);
    edges([&](NodeId u, NodeId v, Weight /*forward*/, Weight /*backward*/) {
      ++first_[u + 2];
      ++first_[v + 2];
    });
    make_room(nodes);
    edges([&](NodeId u, NodeId v, Weight forward, Weight backward) {
      const EdgeId out = first_[u + 1]++;
      const EdgeId back = first_[v + 1]++;
      heartbeat_at(out);
      arcs_[out] = {{forward, backward}, back, v};
      arcs_[back] = {{backward, forward}, out, u};
    });
  }

  [[nodiscard]] NodeId nodes() const { return static_cast<NodeId>(vertices_.size()); }
  [[nodiscard]] bool is_terminal(NodeId u) const { return vertices_[u].terminal; }
  /// Once the flow is maximal: the side whose terminals reach `u`, or kNeither.
  [[nodiscard]] int side(NodeId u) const { return vertices_[u].side; }

  /// `u` must not be a terminal of the other side.
  void make_terminal(NodeId u, int side);

  /// Augments until the flow is maximal or `enough` has been added. Returns what was added.
  /// Once `work` passes `most_work` it gives up, and returns `enough`.
  Weight augment(Weight enough, EdgeId most_work = kAnyWork);

  /// The arcs scanned since the reset.
  [[nodiscard]] EdgeId work() const { return work_; }

  /// Calls visit(u) for every node whose side may have changed since the last call.
  template <class Visit>
  void drain_changes(const Visit& visit) {
    for (const NodeId u : changed_) {
      vertices_[u].changed = false;
      visit(u);
    }
    changed_.clear();
  }

  template <class Visit>
  void for_each_neighbor(NodeId u, const Visit& visit) const {
    heartbeat_at_row(u, first_[u + 1] - first_[u]);
    for (EdgeId e = first_[u]; e < first_[u + 1]; ++e) visit(arcs_[e].head);
  }

 private:
  struct Arc {
    /// What can still flow along the arc, and against it: so how far each side can spread.
    std::array<Weight, 2> room;
    EdgeId twin;
    NodeId head;
  };

  struct Vertex {
    EdgeId up = 0;            ///< The arc to the parent.
    std::uint64_t time = 0;   ///< When `depth` was last known to be right.
    NodeId parent = kNoNode;  ///< None for a terminal, an orphan and a node of neither side.
    NodeId depth = 0;
    std::uint8_t side = kNeither;
    bool terminal = false;
    bool active = false;
    bool changed = false;
  };

  void make_room(NodeId nodes);
  void count_scan(NodeId u);
  void set_side(NodeId u, int side);
  void activate(NodeId u);
  void attach(NodeId u, EdgeId up);
  Weight grow_from(NodeId u, Weight enough);
  void send(EdgeId e, int side, Weight amount);
  Weight push_across(NodeId u, EdgeId bridge);
  NodeId rooted_depth(NodeId u);
  void release(NodeId u);
  void adopt_orphans();

  Vector<EdgeId> first_;
  Buffer<Arc> arcs_;
  Vector<Vertex> vertices_;
  Vector<NodeId> active_;
  Vector<NodeId> scanning_;
  Vector<NodeId> orphans_;
  Vector<NodeId> changed_;
  std::uint64_t time_ = 0;
  EdgeId work_ = 0;
  Pacemaker pacemaker_;
};

}  // namespace sluice::multilevel
