#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "core/context.hpp"
#include "graph/hierarchy.hpp"
#include "multilevel/common/best_of.hpp"
#include "multilevel/common/level.hpp"
#include "multilevel/common/presets.hpp"
#include "multilevel/graph/refinement/refiner.hpp"

namespace sluice::multilevel {

/// What stays the same through all levels and cycles of a run.
struct Job {
  std::span<const Weight> limits;  ///< Laid out as Level describes.
  const Hierarchy* hierarchy;
  const Preset& preset;
  Context& context;
  bool contiguous = false;  ///< Whether each level is to leave its blocks connected, if it can.
};

inline Quality rate(const Level& level, const Job& job, std::span<BlockId> blocks) {
  return quality_of(Assignment(level, blocks, job.limits, job.context.threads), job.hierarchy,
                    job.context.threads);
}

/// A partition from scratch, followed by the preset's V-cycles. It starts from the edge cut,
/// whatever the objective.
Vector<BlockId> partition_kway(const Level& level, const Job& job, std::uint64_t seed);

/// A V-cycle from the better parent that contracts no edge cut by either, so that refinement can
/// adopt whole regions from the other (Sanders and Schulz). The child is no worse than `better`.
Solution combine(const Level& level, const Job& job, Solution better,
                 std::span<const BlockId> other, std::uint64_t seed);

/// V-cycles. The result of each is kept unless it is worse.
void run_v_cycles(const Level& level, const Job& job, int cycles, std::uint64_t seed,
                  std::span<BlockId> blocks);

}  // namespace sluice::multilevel
