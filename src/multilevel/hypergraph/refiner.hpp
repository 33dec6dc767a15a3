#pragma once

#include <cstdint>

#include "multilevel/hypergraph/gain_cache.hpp"
#include "multilevel/hypergraph/presets.hpp"

namespace sluice::multilevel::hyper {

/// Moves nodes out of overloaded blocks into blocks with room, the cheapest for their weight first.
void rebalance(GainCache& cache);

/// Parallel localised k-way FM (Sanders and Schulz; Akhremtsev, Heuer, Sanders and Schlag).
/// Overloads no block, empties none, and takes none below its floor.
void run_fm(GainCache& cache, const Preset& preset, std::uint64_t seed);

}  // namespace sluice::multilevel::hyper
