// Simulated annealing of a partition by the exact gains in its communication volume.
#pragma once

#include "multilevel/common/loads.hpp"
#include "multilevel/graph/engine.hpp"
#include "multilevel/graph/kway.hpp"

namespace sluice::multilevel {

/// Keeps the limits, the floors and, if the problem asks for it, the number of pieces. With
/// previous blocks, migration counts too. The result is never worse.
void anneal_volume(Assignment& state, const Job& job, const Problem& problem, std::uint64_t seed);

}  // namespace sluice::multilevel
