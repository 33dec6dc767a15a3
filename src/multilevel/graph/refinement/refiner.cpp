#include "multilevel/graph/refinement/refiner.hpp"

#include "core/steps.hpp"
#include "graph/cut_tally.hpp"
#include "multilevel/common/degrees.hpp"
#include "multilevel/common/label_propagation.hpp"
#include "multilevel/graph/pairwise/pairwise.hpp"
#include "multilevel/graph/refinement/fm.hpp"
#include "multilevel/graph/refinement/jet.hpp"
#include "multilevel/mapping/communication_cost.hpp"

namespace sluice::multilevel {
namespace {

/// Also drops the nodes without a cut edge from the boundary.
template <class Objective>
Weight cost_of(const Assignment& state, const Objective& objective, Boundary& boundary,
               Threads& threads) {
  const Buffer<NodeId> nodes = boundary.list(threads);
  const auto twice_of = [&](std::size_t begin, std::size_t end) {
    const BlockId* const blocks = state.blocks.data();
    Weight sum = 0;
    for (const NodeId u : std::span(nodes).subspan(begin, end - begin)) {
      BlockId differences = 0;
      state.graph.for_each_neighbor(u, [&, own = blocks[u]](NodeId v, Weight weight) {
        sum += weight * objective.distance(own, blocks[v]);
        differences |= own ^ blocks[v];
      });
      boundary.set(u, differences != 0);
    }
    return sum;
  };
  return parallel_sum(threads, nodes.size(), row_grain(state.graph, nodes.size()), twice_of) / 2;
}

}  // namespace

Quality quality_of(const Assignment& state, const Hierarchy* hierarchy, Threads& threads) {
  return {state.loads.overload(threads),
          tally_cut(state.graph, state.blocks, hierarchy, threads).objective()};
}

void rebalance_level(Assignment& state, const Hierarchy* hierarchy, Threads& threads) {
  if (state.loads.overload(threads) == 0) return;
  Boundary boundary(state.graph.nodes(), threads);
  with_objective(hierarchy, [&](const auto& objective) {
    Jet(state, objective, boundary, threads).run({}, 0);
  });
}

void refine_level(Assignment& state, const Hierarchy* hierarchy, const Preset& preset,
                  std::uint64_t seed, Threads& threads) {
  Boundary boundary(state.graph.nodes(), threads);
  refine_level(state, boundary, hierarchy, preset, seed, threads);
}

void refine_level(Assignment& state, Boundary& boundary, const Hierarchy* hierarchy,
                  const Preset& preset, std::uint64_t seed, Threads& threads) {
  with_objective(hierarchy, [&](const auto& objective) {
    if (preset.jet.max_rounds == 0 && state.loads.overload(threads) > 0) {
      const Phase phase("rebalancing");
      Jet(state, objective, boundary, threads).run({}, 0);
    }
    if (preset.propagation_rounds > 0) {
      const Phase phase("label propagation");
      LabelPropagation(state, objective, boundary, threads).run(preset.propagation_rounds, seed);
    }
    if (preset.jet.max_rounds > 0) {
      const Phase phase("Jet");
      const Weight cost = cost_of(state, objective, boundary, threads);
      Jet(state, objective, boundary, threads).run(preset.jet, cost);
    }
    if (preset.fm.rounds == 0) return;
    const Phase phase("FM");
    const Degrees degrees(state.level, threads);
    if (degrees.typical > preset.fm.max_degree) return;
    if (degrees.skewed && degrees.typical > preset.fm.max_skewed_degree) return;
    if (preset.kway_fm_rounds > 0) {
      const FmSettings wide{.rounds = preset.kway_fm_rounds, .seeds = kManySeeds, .patience = 200};
      Fm(state, objective, wide, boundary, threads).run(seed);
    }
    Fm(state, objective, preset.fm, boundary, threads).run(seed);
  });
  const auto most_entries = EdgeId{state.graph.nodes()} * preset.pairwise.max_degree;
  if (preset.pairwise.rounds == 0 || state.graph.entries() >= most_entries) return;
  const Phase phase("pairwise search");
  refine_pairwise(state, boundary, hierarchy, preset.pairwise, seed, threads);
}

}  // namespace sluice::multilevel
