// Lowers the number of blocks that each block touches, and so its messages.
#pragma once

#include "core/threads.hpp"
#include "graph/hierarchy.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// Ends weak contacts between two blocks by giving one side's nodes to a third block, after Karypis
/// and Kumar. The blocks with the most neighbours count most. Limits and floors are kept, and so is
/// the number of pieces if it `keeps_pieces`.
void shed_neighbors(Assignment& state, const Hierarchy* hierarchy, bool keeps_pieces,
                    Threads& threads);

/// The most blocks that one block touches.
NodeId most_neighbors(const Assignment& state);

}  // namespace sluice::multilevel
