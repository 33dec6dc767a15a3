#pragma once

#include "core/context.hpp"
#include "streaming/live/layout.hpp"
#include "streaming/sketch/stored/homes.hpp"
#include "streaming/sketch/stored/plan.hpp"

namespace sluice::live {

/// Nodes with the blocks that they have left, in the order of their moves.
using MoveLog = Buffer<multilevel::Placement>;

/// What one repair works on. All of it is borrowed.
struct RepairJob {
  const PagedGraph& graph;
  const Nodes& nodes;
  /// The blocks that the caller knows. A node whose block there is gone moves for free.
  const BlockArray& homes;
  std::span<const Weight> limits;
  double move_price;  ///< As in Terms.
  std::uint64_t seed;
  const sketch::StoredPlan& plan;
  Context& context;

  [[nodiscard]] BlockId home(NodeId u) const {
    const BlockId block = homes[u];
    return block < std::ssize(limits) ? block : kNoBlock;
  }
  /// The edge weight that the move of one stake has to save, where the cut is this.
  [[nodiscard]] double price_at(Weight cut) const {
    return move_price * static_cast<double>(std::max<Weight>(cut, 1)) /
           sketch::total_stake(nodes.total_weight, nodes.count);
  }
};

}  // namespace sluice::live
