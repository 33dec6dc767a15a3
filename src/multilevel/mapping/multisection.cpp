#include "multilevel/mapping/multisection.hpp"

#include <algorithm>
#include <utility>

#include "multilevel/graph/initial/splitting.hpp"
#include "multilevel/graph/refinement/refiner.hpp"
#include "multilevel/mapping/module_split.hpp"
#include "multilevel/mapping/swap_search.hpp"

namespace sluice::multilevel {
namespace {

/// The level whose modules hold this many elements, and which has several submodules.
int level_of_module(const Hierarchy& hierarchy, BlockId elements) {
  int level = 0;
  for (BlockId size = hierarchy.widths()[0]; size < elements;) size *= hierarchy.widths()[++level];
  return level;
}

/// The effort goes where the distances are long. The top split has few blocks, so that many
/// starts on its coarsest graph cost little.
Preset preset_for(Preset preset, const Hierarchy& hierarchy, BlockId elements) {
  const Weight distance = hierarchy.distances()[level_of_module(hierarchy, elements)];
  const Weight top = hierarchy.distances()[level_of_module(hierarchy, hierarchy.blocks())];
  preset.cycles = 0;
  preset.population = 1;
  if (elements == hierarchy.blocks() || distance > top / 4) {
    preset.initial_attempts *= 4;
    return preset;
  }
  preset.pairwise.rounds = std::min(preset.pairwise.rounds, 1);
  preset.pairwise.depth = std::min(preset.pairwise.depth, 3);
  if (distance <= top / 40) {
    preset.pairwise.rounds = 0;
    preset.fm.rounds = 0;
  }
  return preset;
}

/// Whether there are places to spare for nodes that take one each, and nearer places cost less.
bool has_spare_elements(const Level& level, const Job& job) {
  const Hierarchy& hierarchy = *job.hierarchy;
  Weight reached = 0;
  for (int i = 0; i < hierarchy.levels(); ++i) {
    if (hierarchy.widths()[i] == 1) continue;
    if (hierarchy.distances()[i] < std::exchange(reached, hierarchy.distances()[i])) return false;
  }
  return level.nodes() < static_cast<NodeId>(hierarchy.blocks()) && level.constraints == 1 &&
         !level.graph.has_node_weights();
}

}  // namespace

void reorder_blocks(const Level& level, const Job& job, std::span<BlockId> blocks) {
  if (job.preset.swap_distance == 0) return;
  Assignment state(level, blocks, job.limits);
  swap_blocks(state, *job.hierarchy, job.preset.swap_distance, job.context.threads);
}

Vector<BlockId> map_by_multisection(const Level& level, const Job& job, std::uint64_t seed) {
  const Hierarchy& hierarchy = *job.hierarchy;
  // The upper cuts cost most, so they get nearly all the slack.
  constexpr double kSlack = 0.9;
  const bool spare = has_spare_elements(level, job);
  const auto plan = [&](BlockId elements) {
    return Split{hierarchy.widths()[level_of_module(hierarchy, elements)], spare ? 1 : kSlack};
  };
  const auto solve = [&](const Level& part, std::span<const Weight> limits, BlockId elements,
                         std::uint64_t part_seed) {
    const Preset preset = preset_for(job.preset, hierarchy, elements);
    const Job step{limits, nullptr, preset, job.context};
    return spare ? pack_into_modules(part, step, part_seed)
                 : fill_modules(part, step, elements / part.blocks_of(limits), part_seed);
  };
  Vector<BlockId> blocks =
      split_recursively(level, job.limits, {plan, solve}, seed, job.context.threads);
  Assignment state(level, blocks, job.limits);
  if (job.preset.swap_distance > 0) {
    swap_blocks(state, hierarchy, job.preset.swap_distance, job.context.threads);
  }
  refine_level(state, &hierarchy, job.preset, seed, job.context.threads);
  // A tournament ends with a V-cycle of its own, which without the tournament gains little.
  const int cycles = job.preset.cycles - (job.preset.population > 1 ? 1 : 0);
  run_v_cycles(level, job, cycles, seed, blocks);
  return blocks;
}

}  // namespace sluice::multilevel
