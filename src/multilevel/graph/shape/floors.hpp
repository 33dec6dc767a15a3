// Brings light blocks up to their floors.
#pragma once

#include <span>

#include "core/threads.hpp"
#include "graph/hierarchy.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// A light block grows by the nodes that lose least. Where its neighbours have nothing to spare,
/// they pass the need on towards the nearest block that has. As a last resort it takes distant
/// nodes, unless it `keeps_pieces`. Neither the shortfall nor the overload grows.
void raise_light_blocks(Assignment& state, const Hierarchy* hierarchy, bool keeps_pieces,
                        Threads& threads);

/// The last resort for floors that bind, where weights are so awkward that no single move helps.
/// `floors` are the state's own. The overload never grows.
void force_floors(Assignment& state, std::span<const Weight> floors, const Hierarchy* hierarchy,
                  Threads& threads);

}  // namespace sluice::multilevel
