#pragma once

#include <span>

#include "containers/vector.hpp"
#include "multilevel/common/level.hpp"

// Limits for the steps on the way to a partition, derived from the final ones.
namespace sluice::multilevel {

/// Leaves each block at least the slack that a coarse level's heavy nodes need in order to move:
/// so many `nodes` of the mean weight.
Vector<Weight> coarse_limits(const Level& level, std::span<const Weight> limits, double nodes = 1);

/// Limits for groups of consecutive blocks, group g beginning at starts[g]. Each gets its share of
/// the level's weight and the fraction `slack` of its spare capacity, or of what the others have
/// above their floors. Later splits use the rest.
Vector<Weight> group_limits(const Level& level, std::span<const Weight> limits,
                            std::span<const BlockId> starts, double slack);

}  // namespace sluice::multilevel
