#pragma once

#include <cstdint>
#include <optional>

#include "core/threads.hpp"
#include "multilevel/common/cycle.hpp"
#include "multilevel/hypergraph/level.hpp"
#include "multilevel/hypergraph/presets.hpp"

namespace sluice::multilevel::hyper {

/// Clusters by heavy-edge rating and contracts, to no fewer than nodes / `shrink` nodes. Gives
/// nothing once the level has about `target` nodes, or no longer shrinks. No cluster spans two of
/// `blocks`, if any, or two communities. The fixed nodes of a block merge, with no free node.
std::optional<Coarser<Level>> coarsen(const Level& level, std::span<const BlockId> blocks,
                                      std::size_t target, double shrink, std::uint64_t seed,
                                      Threads& threads, const ClusterSettings& settings = {});

}  // namespace sluice::multilevel::hyper
