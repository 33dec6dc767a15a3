// How long the multilevel engines look for a partition.
#pragma once

#include "graph/result.hpp"
#include "multilevel/graph/engine.hpp"
#include "multilevel/hypergraph/engine.hpp"
#include "run/memory_needs.hpp"
#include "run/settings.hpp"

namespace sluice {

/// Whether the search goes on after the first partition.
bool evolves(const Settings& settings);

/// The need of such a search, whose first partition needs `first`: with the population and the
/// offspring in the making, as it would plan them for the budget's room.
MemoryNeed search_need(const Demand& demand, MemoryNeed first);

/// Refuses the options that a search can't honour.
void require_evolution_can_run(const Settings& settings);

/// Improves `start`, or begins afresh if that is empty. With `time-limit` or `generations` it then
/// evolves the result, and from there on a cancellation only ends the search.
Vector<BlockId> search(const Graph& graph, const multilevel::Problem& problem,
                       const multilevel::Preset& preset, Vector<BlockId> start, std::uint64_t seed,
                       const Settings& settings, Context& context, Result& result);
Vector<BlockId> search(const Hypergraph& graph, const multilevel::hyper::Problem& problem,
                       const multilevel::hyper::Preset& preset, Vector<BlockId> start,
                       std::uint64_t seed, const Settings& settings, Context& context,
                       Result& result);

}  // namespace sluice
