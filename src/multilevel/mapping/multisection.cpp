// Multi-section: one partition for each module, with the effort that its distance deserves.
#include "multilevel/mapping/multisection.hpp"

#include <span>
#include <utility>

#include "multilevel/common/degrees.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/graph/initial/splitting.hpp"
#include "multilevel/graph/refinement/refiner.hpp"
#include "multilevel/graph/shape/floors.hpp"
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

/// The effort goes where the distances are long.
const StepEffort& effort_for(const MappingPreset& mapping, const Hierarchy& hierarchy,
                             BlockId elements) {
  // The top distance over these bounds the far and the near ones. Higher spends more time below.
  constexpr Weight kFarDivisor = 4;
  constexpr Weight kNearDivisor = 40;
  const Weight distance = hierarchy.distances()[level_of_module(hierarchy, elements)];
  const Weight top = hierarchy.distances()[level_of_module(hierarchy, hierarchy.blocks())];
  if (elements == hierarchy.blocks() || distance > top / kFarDivisor) return mapping.far;
  return distance <= top / kNearDivisor ? mapping.near : mapping.middle;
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

/// A light module could only be split into light blocks, and filling those afterwards would move
/// nodes across dearer borders.
void raise_light_modules(const Level& part, const Job& step, std::uint64_t seed,
                         std::span<BlockId> modules) {
  Assignment state(part, modules, step.limits);
  if (state.loads.shortfall() == 0) return;
  raise_light_blocks(state, nullptr, false, step.context.threads);
  refine_level(state, nullptr, step.preset, seed, step.context.threads);
}

}  // namespace

void reorder_blocks(const Level& level, const Job& job, std::span<BlockId> blocks) {
  if (job.preset.swap_distance == 0) return;
  Assignment state(level, blocks, job.limits);
  swap_blocks(state, *job.hierarchy, job.preset.swap_distance, job.context.threads);
}

Vector<BlockId> multisect(const Level& level, const Job& job, const MappingPreset& mapping,
                          std::uint64_t seed) {
  const Hierarchy& hierarchy = *job.hierarchy;
  // The upper cuts cost most, so they get nearly all the slack.
  constexpr double kSlack = 0.9;
  const bool spare = has_spare_elements(level, job);
  // A preset without pairwise searches gains them for meshes and roads only.
  const bool skips_pairwise =
      job.preset.pairwise.rounds == 0 && Degrees(level, job.context.threads).skewed;
  const auto plan = [&](BlockId elements) {
    return Split{hierarchy.widths()[level_of_module(hierarchy, elements)], spare ? 1 : kSlack};
  };
  const auto solve = [&](const Level& part, std::span<const Weight> limits, BlockId elements,
                         std::uint64_t part_seed) {
    Preset preset = with_effort(job.preset, effort_for(mapping, hierarchy, elements));
    if (skips_pairwise) preset.pairwise.rounds = 0;
    const Job step{limits, nullptr, preset, job.context};
    if (spare) return pack_into_modules(part, step, part_seed);
    Vector<BlockId> modules =
        fill_modules(part, step, elements / part.blocks_of(limits), part_seed);
    raise_light_modules(part, step, part_seed, modules);
    return modules;
  };
  return split_recursively(level, job.limits, {plan, solve}, seed, job.context.threads);
}

}  // namespace sluice::multilevel
