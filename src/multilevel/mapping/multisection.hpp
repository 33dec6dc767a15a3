// Multi-section along a hierarchy, and the way into mapping for other parts.
#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "multilevel/graph/kway.hpp"
#include "multilevel/mapping/integrated.hpp"
#include "multilevel/mapping/mapping_presets.hpp"

namespace sluice::multilevel {

/// Splits the graph among the top modules, each part among its submodules and so on, with parts
/// placed in the order of their numbers. Each split is a multilevel partition by edge cut.
Vector<BlockId> multisect(const Level& level, const Job& job, const MappingPreset& mapping,
                          std::uint64_t seed);

/// Improves a mapping by exchanging the places of whole blocks, as far as the preset does that.
void reorder_blocks(const Level& level, const Job& job, std::span<BlockId> blocks);

/// A mapping if the job has a hierarchy, else a partition.
inline Vector<BlockId> solve_afresh(const Level& level, const Job& job, std::uint64_t seed) {
  return job.hierarchy != nullptr ? map_integrated(level, job, mapping_preset_for(job.preset), seed)
                                  : partition_kway(level, job, seed);
}

}  // namespace sluice::multilevel
