// Partitions by whole nets, for hypergraphs whose nodes lie in a few large nets each, such as the
// entries of a matrix in its rows and columns. All of a node's neighbours rate alike there, so
// heavy-edge clusters mix rows with columns and hide every good cut. This carries the medium-grain
// method of Pelt and Bisseling over to any hypergraph.
#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "core/threads.hpp"
#include "multilevel/common/presets.hpp"
#include "multilevel/hypergraph/level.hpp"
#include "multilevel/hypergraph/presets.hpp"

namespace sluice::multilevel::hyper {

/// Like `bisect`, but each node first joins one of its nets, preferably a small one.
Vector<BlockId> bisect_by_nets(const Level& level, std::span<const Weight> limits,
                               const BisectionSettings& settings, std::uint64_t seed,
                               Threads& threads, const ClusterSettings& clusters);

}  // namespace sluice::multilevel::hyper
