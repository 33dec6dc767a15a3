#include "multilevel/graph/shape/shaping.hpp"

#include <algorithm>
#include <numeric>

#include "multilevel/graph/contiguity/contiguity.hpp"
#include "multilevel/graph/contiguity/recut.hpp"
#include "multilevel/graph/instance.hpp"
#include "multilevel/graph/refinement/repair.hpp"
#include "multilevel/graph/shape/floors.hpp"
#include "multilevel/graph/shape/neighbors.hpp"
#include "multilevel/graph/volume/annealing.hpp"

namespace sluice::multilevel {
namespace {

/// For weights so awkward that no single move helps: if no block is more than a little above its
/// floor, none can be far below it, and for limits there are swaps and bin packing.
void pack_above_floors(const Level& level, const Job& job, std::span<const Weight> floors,
                       Assignment& state) {
  const Weight surplus =
      level.graph.total_node_weight() - std::reduce(floors.begin(), floors.end());
  const Weight each = (surplus + std::ssize(floors) - 1) / std::ssize(floors);
  for (const Weight spare : {surplus, 2 * each, each}) {
    if (state.loads.shortfall() == 0) return;
    Vector<Weight> limits(job.limits.begin(), job.limits.end());
    for (std::size_t b = 0; b < floors.size(); ++b) {
      Weight& limit = limits[b * level.constraints];
      limit = floors[b] + std::min(spare, limit - floors[b]);
    }
    Vector<BlockId> trial(state.blocks.begin(), state.blocks.end());
    Assignment tight(level, trial, limits);
    force_balance(tight, job.hierarchy, job.context.threads);
    Assignment packed(level, trial, job.limits);
    packed.loads.set_floors(floors);
    fill_empty_blocks(packed);
    raise_light_blocks(packed, job.hierarchy, false);
    if (packed.loads.overload() > state.loads.overload() ||
        packed.loads.shortfall() >= state.loads.shortfall() ||
        !is_valid(level, job.limits, trial)) {
      continue;
    }
    for (NodeId u = 0; u < level.nodes(); ++u) state.move(u, trial[u]);
  }
}

}  // namespace

void shape_blocks(const Level& level, const Job& job, const Problem& problem, std::uint64_t seed,
                  std::span<BlockId> blocks) {
  if (problem.contiguous) make_contiguous(level, job, seed, blocks);
  if (problem.floors.empty() && problem.volume == nullptr && !problem.few_neighbors) return;
  Assignment state(level, blocks, job.limits);
  state.loads.set_floors(problem.floors);
  const Weight shortfall = state.loads.shortfall();
  raise_light_blocks(state, job.hierarchy, problem.contiguous);
  if (problem.contiguous) recut_light_blocks(state, seed);
  if (problem.floors_bind && state.loads.shortfall() > 0) {
    if (problem.contiguous) raise_light_blocks(state, job.hierarchy, false);
    pack_above_floors(level, job, problem.floors, state);
  }
  if (state.loads.shortfall() < shortfall && !problem.contiguous && problem.previous.empty()) {
    refine_level(state, job.hierarchy, job.preset, seed, job.context.threads);
  }
  if (problem.volume != nullptr) anneal_volume(state, job, problem, seed);
  if (problem.few_neighbors) shed_neighbors(state, job.hierarchy, problem.contiguous);
}

}  // namespace sluice::multilevel
