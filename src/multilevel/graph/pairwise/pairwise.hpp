#pragma once

#include <cstdint>

#include "core/threads.hpp"
#include "graph/hierarchy.hpp"
#include "multilevel/common/boundary.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/common/presets.hpp"

namespace sluice::multilevel {

/// Quotient graph refinement (Sanders and Schulz): two-way FM, and flows if the settings ask, on
/// the border of each pair of neighbouring blocks. A wave of borders is searched in parallel, and
/// later rounds return only to blocks that changed. Never makes overload or objective worse,
/// except to lower the overload.
void refine_pairwise(Assignment& state, Boundary& boundary, const Hierarchy* hierarchy,
                     const PairwiseSettings& settings, std::uint64_t seed, Threads& threads);

}  // namespace sluice::multilevel
