// Lowers the overload by swapping pairs of nodes, where no single move helps.
#include "multilevel/graph/refinement/trading.hpp"

#include <algorithm>

#include "containers/sorting.hpp"
#include "core/random.hpp"

namespace sluice::multilevel {
namespace {

class Trader {
 public:
  explicit Trader(Assignment& state) : state_(state) {}

  /// Offers each node of an overloaded block, the loosest first, to its neighbours' blocks and to
  /// those of `samples` random nodes. Returns whether anything moved.
  bool run_pass(std::size_t samples, std::size_t& budget) {
    Vector<std::pair<Weight, NodeId>> offers;
    for (NodeId u = 0; u < state_.graph.nodes(); ++u) {
      if (adds_to_overload(u)) offers.emplace_back(attachment(u), u);
    }
    long_sort(offers);
    budget -= std::min<std::size_t>(budget, state_.graph.nodes());
    bool moved = false;
    for (const auto& [loss, u] : offers) {
      Buffer<NodeId> neighbors;
      for (const NodeId v : state_.graph.neighbors(u)) neighbors.push_back(v);
      for (std::size_t i = 0; i < neighbors.size() + samples && budget > 0 && adds_to_overload(u);
           ++i) {
        heartbeat_at(--budget);
        const NodeId v = i < neighbors.size() ? neighbors[i] : random_.below(state_.graph.nodes());
        moved = trade(u, v) || moved;
      }
    }
    return moved;
  }

 private:
  [[nodiscard]] bool adds_to_overload(NodeId u) const {
    return !state_.level.is_fixed(u) && state_.loads.overload_change(u, state_.blocks[u], -1) < 0;
  }

  [[nodiscard]] Weight attachment(NodeId u) const {
    Weight sum = 0;
    state_.graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      sum += state_.blocks[v] == state_.blocks[u] ? weight : -weight;
    });
    return sum;
  }

  [[nodiscard]] double change(NodeId u, BlockId to) const {
    return state_.loads.overload_change(u, state_.blocks[u], -1) +
           state_.loads.overload_change(u, to, 1);
  }

  /// Moves u into v's block, and if that alone doesn't help, v into u's.
  bool trade(NodeId u, NodeId v) {
    const BlockId from = state_.blocks[u];
    const BlockId to = state_.blocks[v];
    if (from == to) return false;
    const double noise = 1e-12 * state_.loads.scaled_weight(u);
    const double first = change(u, to);
    const bool alone = first < -noise && state_.loads.can_spare_node(from);
    state_.move(u, to);
    if (alone) return true;
    const bool helps = !state_.level.is_fixed(v) && first + change(v, from) < -noise;
    state_.move(helps ? v : u, from);
    return helps;
  }

  Assignment& state_;
  Random random_{0};
};

}  // namespace

void trade_overload(Assignment& state) {
  Trader trader(state);
  std::size_t budget = 20 * (state.graph.nodes() + state.graph.entries()) + 100'000;
  // Random partners cost more cut than neighbours, so more are asked only when a pass is stuck.
  for (std::size_t samples = 0; samples < 2000 && budget > 0 && state.loads.overload() > 0;) {
    if (!trader.run_pass(samples, budget)) samples = 8 * samples + 2;
  }
}

}  // namespace sluice::multilevel
