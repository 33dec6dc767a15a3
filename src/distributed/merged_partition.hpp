#pragma once

#include "distributed/band_refiner.hpp"
#include "distributed/spread_graph.hpp"

namespace sluice::distributed {

struct MergeSettings {
  double root_budget = 0;  ///< The sketch_size that rank 0 partitions.
  double kept_size = 0;    ///< Levels up to this size are kept, and refined on the way back.
  multilevel::Preset preset;
  BandSettings band;
};

/// Collective: merges the graph across ranks until it fits the budget, has rank 0 partition it, and
/// brings the blocks back. There is no tally. The rows of a graph above `kept_size` are released.
Blocks partition_merged(const Task& task, SpreadGraph& graph, const MergeSettings& settings);

}  // namespace sluice::distributed
