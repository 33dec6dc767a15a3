#pragma once

#include "core/threads.hpp"
#include "graph/hierarchy.hpp"
#include "multilevel/common/loads.hpp"

// Moves that never split a piece of a block, and never start a new one.
namespace sluice::multilevel {

/// Passes overload from block to neighbouring block until it finds room, or gives up. The overload
/// never grows.
void diffuse_overload(Assignment& state, const Hierarchy* hierarchy, Threads& threads);

/// Greedy passes of moves that gain and fit.
void smooth_borders(Assignment& state, const Hierarchy* hierarchy, Threads& threads);

}  // namespace sluice::multilevel
