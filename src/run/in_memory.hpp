#pragma once

#include "run/multilevel.hpp"
#include "streaming/common/partitioner.hpp"

// Multilevel partitioning as a whole run: of a graph that is in memory, or of a collected stream.
namespace sluice {

/// Fills the assignment, sets the objective in `result`, and returns the block weights.
Vector<Weight> partition_in_memory(const Graph& graph, const NodeExtras& extras,
                                   const StreamTask& task, const Settings& settings,
                                   Result& result);
Vector<Weight> partition_in_memory(const Hypergraph& hypergraph, const NodeExtras& extras,
                                   const StreamTask& task, const Settings& settings,
                                   Result& result);

/// Collects the stream, and partitions it when the pass ends. `settings` must outlive it.
std::unique_ptr<Partitioner> start_multilevel(const StreamTask& task, const Settings& settings);

/// Refuses, before any work, options that don't go together.
void require_multilevel_can_run(const Shape& shape, const Settings& settings);

/// Whether multilevel keeps a large graph in compact rows.
bool packs_input(const Settings& settings);

}  // namespace sluice
