// How the rebalancers rank the nodes of an overloaded block, and where they send one.
#pragma once

#include "multilevel/common/loads.hpp"
#include "multilevel/common/objective.hpp"

namespace sluice::multilevel {

struct Eviction {
  /// The move that loses least for the weight that it carries off is the greatest.
  Eviction(const Loads& loads, NodeId u, double gain) : node(u) {
    const double weight = loads.scaled_weight(u);
    priority = static_cast<float>(gain >= 0 || weight == 0 ? gain * weight : gain / weight);
  }
  Eviction() = default;

  bool operator<(const Eviction& other) const {
    return priority != other.priority ? priority < other.priority : node < other.node;
  }

  float priority;
  NodeId node;
};

/// The best move into a neighbouring block that u fits, or else into one that it has no edge to:
/// spare(), or a nearer one. If that is kNoBlock, there is no move.
template <class Objective, class Fits, class Spare>
Move<Weight> rate_eviction(const Assignment& state, Objective& objective,
                           ConnectionCounter& counter, NodeId u, const Fits& fits,
                           const Spare& spare) {
  const auto no_load = [](BlockId) { return Weight{0}; };
  const BlockId from = state.blocks[u];
  const Connections connections =
      counter.of(state.graph, u, state.loads.count(), [&](NodeId v) { return state.blocks[v]; });
  const Move<Weight> move =
      best_move(objective, u, from, connections, u * 0x85ebca6bU, no_load, fits);
  if (move.to != kNoBlock) return move;
  BlockId to = spare();
  if (to == kNoBlock) return move;
  // Blocks with near numbers are near in a hierarchy.
  constexpr BlockId kReach = Objective::kUniform ? 0 : 64;
  for (BlockId step = 1; step <= kReach; ++step) {
    for (const BlockId b : {from - step, from + step}) {
      if (b < 0 || b >= state.loads.blocks() || !fits(b)) continue;
      if (objective.distance(from, b) < objective.distance(from, to)) to = b;
    }
  }
  return {to, gain_of(objective, u, from, to, connections, no_load)};
}

}  // namespace sluice::multilevel
