// Brings light blocks up to their floors.
#pragma once

#include "graph/hierarchy.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// A light block grows by the nodes that lose least. Where its neighbours have nothing to spare,
/// they pass the need on towards the nearest block that has. As a last resort it takes distant
/// nodes, unless it `keeps_pieces`. Neither the shortfall nor the overload grows.
void raise_light_blocks(Assignment& state, const Hierarchy* hierarchy, bool keeps_pieces);

}  // namespace sluice::multilevel
