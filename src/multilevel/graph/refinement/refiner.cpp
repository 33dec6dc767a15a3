#include "multilevel/graph/refinement/refiner.hpp"

#include <atomic>

#include "multilevel/common/degrees.hpp"
#include "multilevel/common/label_propagation.hpp"
#include "multilevel/graph/pairwise/pairwise.hpp"
#include "multilevel/graph/refinement/fm.hpp"
#include "multilevel/graph/refinement/jet.hpp"
#include "multilevel/mapping/communication_cost.hpp"

namespace sluice::multilevel {
namespace {

template <class Objective>
Weight cost_of(const Assignment& state, const Objective& objective, Threads& threads) {
  std::atomic<Weight> twice = 0;
  threads.for_ranges(state.graph.nodes(), 1 << 12, [&](NodeId begin, NodeId end) {
    Weight sum = 0;
    for (NodeId u = begin; u < end; ++u) {
      state.graph.for_each_neighbor(u, [&, own = state.blocks[u]](NodeId v, Weight weight) {
        sum += weight * objective.distance(own, state.blocks[v]);
      });
    }
    twice += sum;
  });
  return twice / 2;
}

}  // namespace

Quality quality_of(const Assignment& state, const Hierarchy* hierarchy, Threads& threads) {
  return {state.loads.overload(), with_objective(hierarchy, [&](const auto& objective) {
            return cost_of(state, objective, threads);
          })};
}

void rebalance_level(Assignment& state, const Hierarchy* hierarchy, Threads& threads) {
  if (state.loads.overload() == 0) return;
  with_objective(hierarchy, [&](const auto& objective) {
    GainTable table(state, objective, threads);
    Vector<Placement> moves;
    Rebalancer(state, objective, table).run(moves);
  });
}

void refine_level(Assignment& state, const Hierarchy* hierarchy, const Preset& preset,
                  std::uint64_t seed, Threads& threads) {
  if (preset.jet.max_rounds == 0) rebalance_level(state, hierarchy, threads);
  with_objective(hierarchy, [&](const auto& objective) {
    if (preset.propagation_rounds > 0) {
      LabelPropagation(state, objective, threads).run(preset.propagation_rounds, seed);
    }
    if (preset.jet.max_rounds > 0) {
      Jet(state, objective, threads).run(preset.jet, cost_of(state, objective, threads));
    }
    if (preset.fm.rounds == 0) return;
    const Degrees degrees(state.level);
    if (degrees.typical > preset.fm.max_degree) return;
    if (degrees.skewed && degrees.typical > preset.fm.max_skewed_degree) return;
    if (preset.kway_fm_rounds > 0) {
      const FmSettings whole{.rounds = preset.kway_fm_rounds, .seeds = kAllSeeds, .patience = 200};
      Fm(state, objective, whole, threads).run(seed);
    }
    Fm(state, objective, preset.fm, threads).run(seed);
  });
  const auto most_entries = EdgeId{state.graph.nodes()} * preset.pairwise.max_degree;
  if (preset.pairwise.rounds == 0 || state.graph.entries() >= most_entries) return;
  refine_pairwise(state, hierarchy, preset.pairwise, seed, threads);
}

}  // namespace sluice::multilevel
