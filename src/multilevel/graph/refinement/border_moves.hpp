// Rates one node's moves across a border, for the steps that shape the blocks.
#pragma once

#include <optional>

#include "core/function_ref.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/mapping/communication_cost.hpp"

namespace sluice::multilevel {

inline bool is_on_border(const Assignment& state, NodeId u) {
  bool is_cut = false;
  for (const NodeId v : state.graph.neighbors(u)) is_cut |= state.blocks[v] != state.blocks[u];
  return is_cut;
}

class BorderMoves {
 public:
  /// Above it, a node should not be rated anew for each neighbour that moves.
  static constexpr EdgeId kHubDegree = 200;
  /// The nodes of a task that looks at their edges.
  static constexpr std::size_t kGrain = 1 << 10;

  BorderMoves(const Assignment& state, const Hierarchy* hierarchy) : state_(state) {
    if (hierarchy != nullptr) cost_.emplace(*hierarchy);
  }

  /// The best move into an admitted block that u has an edge to, even one of weight 0.
  Move<Weight> best(NodeId u, FunctionRef<bool(BlockId)> admitted) {
    if (state_.level.is_fixed(u)) return {};
    const auto rate = [&](auto&& objective) {
      return best_move(objective, u, state_.blocks[u], connections_of(u), u, no_load, admitted);
    };
    return cost_ ? rate(*cost_) : rate(AlongAnyEdge<EdgeCut>());
  }

  Weight gain(NodeId u, BlockId to) {
    const auto rate = [&](auto&& objective) {
      return gain_of(objective, u, state_.blocks[u], to, connections_of(u), no_load);
    };
    return cost_ ? rate(*cost_) : rate(EdgeCut());
  }

  /// They last until the next call.
  Connections connections_of(NodeId u) {
    return counter_.of(state_.graph, u, state_.loads.count(),
                       [&](NodeId v) { return state_.blocks[v]; });
  }

 private:
  template <class Objective>
  struct AlongAnyEdge : Objective {
    using Objective::Objective;
    static constexpr bool kSigned = true;
  };

  static Weight no_load(BlockId /*block*/) { return 0; }

  const Assignment& state_;
  std::optional<AlongAnyEdge<CommunicationCost>> cost_;
  ConnectionCounter counter_;
};

}  // namespace sluice::multilevel
