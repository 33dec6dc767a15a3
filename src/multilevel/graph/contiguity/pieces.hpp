// The connected pieces of blocks, by a concurrent union-find (Anderson and Woll).
#pragma once

#include <span>

#include "core/threads.hpp"
#include "multilevel/common/coarsening/clustering.hpp"

namespace sluice::multilevel {

/// Edges of weight 0 connect too.
Clustering find_pieces(const Graph& graph, std::span<const BlockId> blocks, Threads& threads);

}  // namespace sluice::multilevel
