// Balances connected blocks where no node can leave its block alone, as in trees and road networks.
#pragma once

#include <cstdint>

#include "core/threads.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// Unites an overloaded block with a neighbour, and parts them again at an edge of a spanning tree,
/// as in the recombination of DeFord, Duchin and Solomon. What the neighbour then has too much goes
/// on in the same way. Connected blocks stay so, and the overload never grows.
void recut_overloaded_blocks(Assignment& state, std::uint64_t seed, Threads& threads);

/// The same for blocks below their floors.
void recut_light_blocks(Assignment& state, std::uint64_t seed, Threads& threads);

}  // namespace sluice::multilevel
