// Chains of moves and swaps that meet limits and floors under any number of weights, found by the
// breakout method (Morris).
#pragma once

#include <span>

#include "graph/hierarchy.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// Lowers the overload, and then the shortfall below `floors`, which may be empty. On the way a
/// block may break a bound, and must then pass that on. If the search finds nothing better within
/// a linear amount of work, nothing changes. No block becomes empty.
void exchange_in_chains(Assignment& state, std::span<const Weight> floors,
                        const Hierarchy* hierarchy);

}  // namespace sluice::multilevel
