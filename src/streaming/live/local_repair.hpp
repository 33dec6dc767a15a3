// Repairs a live partition around its changes. The engine refines a band of a few layers, in which
// one fixed node stands for the rest of each block, so the work follows the size of the change.
#pragma once

#include "streaming/live/repair_job.hpp"

namespace sluice::live {

/// Moves at most `most_moves` nodes of the layout, whose index is up to date before and after. Each
/// node is added to `moved` before it moves. Returns false if it has left moves undone.
bool repair_locally(const RepairJob& job, const NodeSet& changed, std::int64_t most_moves,
                    Layout& layout, MoveLog& moved);

}  // namespace sluice::live
