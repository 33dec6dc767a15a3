// Moves towards a new partition that takes more moves than one repair may make.
#pragma once

#include "streaming/live/repair_job.hpp"

namespace sluice::live {

/// Moves up to `most_moves` nodes to their block in `goal`, if they have one there, and as far as
/// the limits allow. Blocks that are too heavy go first. Each block grows in layers from its
/// border, so that the states on the way are usable too. The layout's index is up to date before
/// and after. Returns whether the moves ran out before the nodes that can move did.
bool pay_instalment(const RepairJob& job, const BlockArray& goal, std::int64_t most_moves,
                    Layout& layout, MoveLog& moved);

}  // namespace sluice::live
