#include "multilevel/mapping/multisection.hpp"

#include <algorithm>

#include "multilevel/initial/splitting.hpp"
#include "multilevel/refinement/refiner.hpp"

namespace sluice::multilevel {
namespace {

/// The level whose modules hold this many elements, and which has several submodules.
int level_of_module(const Hierarchy& hierarchy, BlockId elements) {
  int level = 0;
  for (BlockId size = hierarchy.widths()[0]; size < elements;) size *= hierarchy.widths()[++level];
  return level;
}

}  // namespace

std::vector<BlockId> map_by_multisection(const Level& level, const Job& job, std::uint64_t seed) {
  const Hierarchy& hierarchy = *job.hierarchy;
  const auto plan = [&](BlockId elements) {
    return Split{hierarchy.widths()[level_of_module(hierarchy, elements)], 0.7};
  };
  const auto solve = [&](const Level& part, std::span<const Weight> limits, BlockId /*elements*/,
                         std::uint64_t part_seed) {
    return partition_kway(part, {limits, nullptr, job.preset, job.context}, part_seed);
  };
  std::vector<BlockId> blocks =
      split_recursively(level, job.limits, {plan, solve}, seed, job.context.threads);
  Assignment state(level, blocks, job.limits);
  refine_level(state, &hierarchy, job.preset, true, seed, job.context.threads);
  return blocks;
}

}  // namespace sluice::multilevel
