// Refinement by minimum cuts between pairs of blocks (Gottesbüren, Hamann, Schlag and Wagner).
#pragma once

#include <span>

#include "multilevel/hypergraph/job.hpp"
#include "multilevel/hypergraph/level.hpp"

namespace sluice::multilevel::hyper {

/// Overloads no block, empties none, and takes none below its floor. Returns the gain.
Weight run_flows(const Level& level, const Job& job, std::span<BlockId> blocks);

}  // namespace sluice::multilevel::hyper
