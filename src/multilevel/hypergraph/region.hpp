// The flow problem of a pair of blocks: a region around their cut, and its nets as a network
// (Lawler; Heuer, Sanders and Schlag).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "containers/buffer.hpp"
#include "containers/vector.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/graph/pairwise/flow_network.hpp"
#include "multilevel/hypergraph/level.hpp"
#include "multilevel/hypergraph/presets.hpp"

namespace sluice::multilevel::hyper {

/// Reads only the two blocks, so regions of disjoint pairs can be solved at once. It is a band as
/// FlowCutter takes it, and keeps its memory from one pair to the next.
class Region {
 public:
  /// Capacities are this multiple of the net weights, so that a triangle can stand for three pins.
  static constexpr Weight kCapacityScale = 2;

  /// Borrows the level and the state.
  Region(const Level& level, const Assignment& state, NetObjective objective);

  /// Grows from the pins of `cut_nets`, and fills the network. Returns the capacity of the present
  /// cut in it, or 0 if there is nothing to gain or the weights are too large.
  Weight build(std::array<BlockId, 2> pair, std::span<const NodeId> cut_nets,
               const FlowSettings& settings, FlowNetwork& network);

  /// The level's node for each of the band's, from the third on.
  [[nodiscard]] std::span<const NodeId> nodes() const { return nodes_; }
  /// The weights of the band's nodes, without edges.
  [[nodiscard]] multilevel::Level band() const;
  [[nodiscard]] Vector<BlockId> sides() const;
  /// The pins that `build` has looked at.
  [[nodiscard]] EdgeId work() const { return work_; }

 private:
  static constexpr NodeId kTerminals = 2;

  struct Edge {
    NodeId from;
    NodeId to;
    Weight forward;
    Weight backward;
  };

  bool first_visit(NodeId net);
  void forget_visits();
  void grow(BlockId block, std::span<const NodeId> cut_nets, const FlowSettings& settings);
  void add_net(NodeId net);
  void add_edges(std::array<bool, 2> anchored, Weight weight);

  const Level& level_;
  const Assignment& state_;
  bool cut_net_;
  std::array<BlockId, 2> pair_{};
  Vector<NodeId> nodes_;
  Vector<NodeId> place_;  ///< In the band, or kNoNode.
  Vector<std::uint8_t> visited_;
  Vector<NodeId> visited_nets_;
  Vector<NodeId> pins_;
  Vector<Edge> edges_;
  std::size_t vertices_ = 0;
  Weight cut_ = 0;
  WideWeight capacity_ = 0;
  EdgeId work_ = 0;
};

}  // namespace sluice::multilevel::hyper
