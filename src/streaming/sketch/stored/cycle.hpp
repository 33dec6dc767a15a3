// Semi-external multilevel partitioning: coarsens stored rows until a level fits the memory, has
// the engine partition that, and refines each level around the cut on the way back.
#pragma once

#include "graph/cut_tally.hpp"
#include "streaming/sketch/stored/contraction.hpp"
#include "streaming/sketch/stored/job.hpp"

namespace sluice::sketch {

struct StoredResult {
  Solution solution;
  CutTally tally;
  double overload = 0;
  BlockId empty_blocks = 0;
  /// Of the graph that the engine partitioned.
  NodeId coarsest_nodes = 0;
  EdgeId coarsest_edges = 0;

  [[nodiscard]] bool is_worse_than(const StoredResult& other) const {
    return std::tuple(overload, empty_blocks, tally.objective()) >
           std::tuple(other.overload, other.empty_blocks, other.tally.objective());
  }
};

/// Throws StorageFull if the coarse levels find no room.
StoredResult partition_stored(const StoredLevel& level, const StoredJob& job, std::uint64_t seed);

/// The same for nodes that have blocks already, or kNoBlock. Moving all of them counts as much as
/// `price` times the cut.
StoredResult repartition_stored(const StoredLevel& level, const StoredJob& job, std::uint64_t seed,
                                BlockArray homes, double price);

/// A further round of refinement. It is nearly always better than its start.
StoredResult improve_stored(const StoredLevel& level, const StoredJob& job, std::uint64_t seed,
                            Solution start);

/// For blocks that were found in another way: only fills those below their floor.
StoredResult adopt_blocks(const StoredLevel& level, const StoredJob& job, BlockArray blocks);

}  // namespace sluice::sketch
