// The least weights of blocks: which can be met, what they ask of the steps on the way, and the
// moves that fill a light block.
#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "multilevel/common/level.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/hypergraph/gain_cache.hpp"
#include "multilevel/hypergraph/job.hpp"

namespace sluice::multilevel::hyper {

/// The floors, lowered if the limits, heavy nodes or fixed nodes plainly put them out of reach.
Vector<Weight> attainable_floors(const multilevel::Level& level, std::span<const Weight> limits,
                                 std::span<const Weight> floors);

/// Leaves each block the slack that a coarse level's heavy nodes need in order to move.
Vector<Weight> coarse_floors(const multilevel::Level& level, std::span<const Weight> limits,
                             std::span<const Weight> floors);

/// Moves nodes into the blocks below their floors, the cheapest for their weight first. Every move
/// keeps the limits and lessens the shortfall.
void fill_light_blocks(GainCache& cache);

/// Meets floors that bind by exchanges that ignore the nets, and then mends the cut.
void force_floors(const Level& level, const Job& job, std::uint64_t seed,
                  std::span<BlockId> blocks);

}  // namespace sluice::multilevel::hyper
