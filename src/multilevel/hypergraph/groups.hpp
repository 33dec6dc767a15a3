// Large neighbourhood search: groups of adjacent blocks become problems of their own. Each group
// keeps the better of its old and new blocks, where a new start of the whole wins or loses as one.
#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "multilevel/hypergraph/job.hpp"
#include "multilevel/hypergraph/level.hpp"

namespace sluice::multilevel::hyper {

/// Changes a partition, but only for one that is no worse.
using Improver = void (*)(const Level&, const Job&, std::uint64_t seed, Vector<BlockId>&);

/// Draws disjoint groups of up to `size` blocks, and improves each, in parallel.
void improve_groups(const Level& level, const Job& job, BlockId size, std::uint64_t seed,
                    Improver improve, std::span<BlockId> blocks);

}  // namespace sluice::multilevel::hyper
