// Gives the stray pieces of blocks to their neighbours.
#pragma once

#include "core/threads.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// Joins each piece but its block's heaviest to the neighbouring piece that it has most edges to.
/// Pieces that hold a fixed node stay. With `within_limits`, so do those that would overload a
/// block. Only the stray pieces are visited serially.
void absorb_stray_pieces(Assignment& state, bool within_limits, Threads& threads);

}  // namespace sluice::multilevel
