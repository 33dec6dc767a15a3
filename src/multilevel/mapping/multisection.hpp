#pragma once

#include "multilevel/graph/kway.hpp"

namespace sluice::multilevel {

/// Splits the graph among the top modules, each part among its submodules and so on, with parts
/// placed in the order of their numbers. Then refines all blocks together by communication cost.
Vector<BlockId> map_by_multisection(const Level& level, const Job& job, std::uint64_t seed);

/// Improves a mapping by exchanging the places of whole blocks, as far as the preset does that.
void reorder_blocks(const Level& level, const Job& job, std::span<BlockId> blocks);

/// A mapping if the job has a hierarchy, else a partition.
inline Vector<BlockId> solve_afresh(const Level& level, const Job& job, std::uint64_t seed) {
  return job.hierarchy != nullptr ? map_by_multisection(level, job, seed)
                                  : partition_kway(level, job, seed);
}

}  // namespace sluice::multilevel
