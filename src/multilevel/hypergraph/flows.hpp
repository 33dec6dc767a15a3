// Refinement by minimum cuts between pairs of blocks (Gottesbüren, Hamann, Schlag and Wagner). The
// pairs of a wave are solved at once and may share blocks, so each cut is checked as it is applied
// (Gottesbüren, Heuer and Sanders).
#pragma once

#include "multilevel/hypergraph/gain_cache.hpp"
#include "multilevel/hypergraph/presets.hpp"

namespace sluice::multilevel::hyper {

/// Overloads no block, empties none, and takes none below its floor. Returns the gain.
Weight run_flows(GainCache& cache, const FlowSettings& settings);

}  // namespace sluice::multilevel::hyper
