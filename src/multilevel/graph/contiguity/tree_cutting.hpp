// Connected blocks from a spanning tree of the whole graph, after Kundu and Misra.
#pragma once

#include <cstdint>

#include "core/threads.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// For a tree with equal limits, one weight a node and none fixed, this finds connected blocks
/// within the limits whenever they exist. It changes nothing, and returns false, if it finds none.
bool cut_spanning_tree(Assignment& state, std::uint64_t seed, Threads& threads);

}  // namespace sluice::multilevel
