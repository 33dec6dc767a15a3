#include "multilevel/graph/shape/shaping.hpp"

#include "core/steps.hpp"
#include "multilevel/graph/contiguity/contiguity.hpp"
#include "multilevel/graph/contiguity/recut.hpp"
#include "multilevel/graph/refinement/block_lists.hpp"
#include "multilevel/graph/shape/floors.hpp"
#include "multilevel/graph/shape/neighbors.hpp"
#include "multilevel/graph/volume/annealing.hpp"

namespace sluice::multilevel {
namespace {

/// Refinement may take a block below its floor while it restores the limits.
void refine_above_floors(Assignment& state, const Job& job, std::uint64_t seed) {
  Threads& threads = job.context.threads;
  const auto rating = [&] {
    const Quality quality = quality_of(state, job.hierarchy, threads);
    return Rating{
        .overload = quality.overload, .shortfall = state.loads.shortfall(), .cost = quality.cost};
  };
  const Rating before = rating();
  const Snapshot unrefined(state.blocks, threads);
  refine_level(state, job.hierarchy, job.preset, seed, threads);
  if (state.loads.shortfall() <= before.shortfall) return;
  raise_light_blocks(state, job.hierarchy, false, threads);
  if (rating() > before) unrefined.restore(state, threads);
}

}  // namespace

void shape_blocks(const Level& level, const Job& job, const Problem& problem, std::uint64_t seed,
                  std::span<BlockId> blocks) {
  if (problem.contiguous) make_contiguous(level, job, seed, blocks);
  if (problem.floors.empty() && problem.volume == nullptr && !problem.few_neighbors) return;
  const Phase phase("shaping");
  Threads& threads = job.context.threads;
  Assignment state(level, blocks, job.limits, threads);
  state.loads.set_floors(problem.floors);
  const Weight shortfall = state.loads.shortfall();
  raise_light_blocks(state, job.hierarchy, problem.contiguous, threads);
  if (problem.contiguous) recut_light_blocks(state, seed, threads);
  if (problem.floors_bind && state.loads.shortfall() > 0) {
    if (problem.contiguous) raise_light_blocks(state, job.hierarchy, false, threads);
    force_floors(state, problem.floors, job.hierarchy, threads);
  }
  if (state.loads.shortfall() < shortfall && !problem.contiguous && problem.previous.empty()) {
    refine_above_floors(state, job, seed);
  }
  if (problem.volume != nullptr) anneal_volume(state, job, problem, seed);
  if (problem.few_neighbors) shed_neighbors(state, job.hierarchy, problem.contiguous, threads);
}

}  // namespace sluice::multilevel
