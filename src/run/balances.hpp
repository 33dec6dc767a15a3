// The bounds on each weight of the blocks, from the settings.
#pragma once

#include "graph/balance.hpp"
#include "run/settings.hpp"

namespace sluice {

/// The number of blocks that the lists imply, or kUnknown.
std::int64_t blocks_in_lists(const Settings& settings, std::int64_t weights);

/// One for each of a node's `weights`, or just one if they all have the same. If their number is
/// kUnknown, it is what the lists imply.
Vector<Balance> balances_of(const Settings& settings, BlockId blocks, std::int64_t weights);

}  // namespace sluice
