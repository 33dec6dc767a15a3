// The streaming algorithms, set up from the settings. One that can't honour an option for this
// input refuses before any work.
#pragma once

#include "run/algorithm_table.hpp"
#include "streaming/live/settings.hpp"

namespace sluice {

/// Starts any row of the table that partitions.
std::unique_ptr<Partitioner> start_partitioner(const Algorithm& algorithm, const StreamTask& task,
                                               const Settings& settings);

OnePassSettings one_pass_settings(const Settings& settings, Rule rule, const Goal& goal);

std::unique_ptr<Partitioner> start_graph_buffered(const StreamTask& task, const Settings& settings);
std::unique_ptr<Partitioner> start_hypergraph_buffered(const StreamTask& task,
                                                       const Settings& settings);
std::unique_ptr<Partitioner> start_sketch(const StreamTask& task, const Settings& settings);
std::unique_ptr<Partitioner> start_live(const StreamTask& task, const Settings& settings);

live::Terms live_terms(const Shape& shape, const Settings& settings);
live::Resources live_resources(const Settings& settings);

}  // namespace sluice
