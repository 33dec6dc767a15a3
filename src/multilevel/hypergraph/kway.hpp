// The k-way multilevel cycles on a hypergraph: from nothing, and from a partition.
#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "multilevel/common/rating.hpp"
#include "multilevel/hypergraph/engine.hpp"
#include "multilevel/hypergraph/job.hpp"
#include "multilevel/hypergraph/level.hpp"

namespace sluice::multilevel::hyper {

Rating rating_of(const Level& level, const Job& job, std::span<const BlockId> blocks);

/// Rebalances and fills light blocks, then runs FM and, if asked, the preset's flows.
void refine_level(const Level& level, const Job& job, std::uint64_t seed, std::span<BlockId> blocks,
                  bool with_flows = false);

/// Restores the limits where node weights are awkward, and fills empty and light blocks.
void repair(const Level& level, const Job& job, std::uint64_t seed, std::span<BlockId> blocks);

Vector<BlockId> solve_afresh(const Level& level, const Job& job, std::uint64_t seed);

/// Where nodes far outnumber nets, replaces `blocks` if a partition by whole nets is better.
void try_tiling(const Level& level, const Job& job, std::uint64_t seed, Vector<BlockId>& blocks);

/// A cycle's result is kept only if it is no worse. Fixed nodes must be in place.
void run_v_cycles(const Level& level, const Job& job, int cycles, std::uint64_t seed,
                  Vector<BlockId>& blocks);

/// A V-cycle that contracts nothing which `mate` cuts, and so can adopt its better borders.
void combine(const Level& level, const Job& job, std::span<const BlockId> mate, std::uint64_t seed,
             Vector<BlockId>& blocks);

}  // namespace sluice::multilevel::hyper
