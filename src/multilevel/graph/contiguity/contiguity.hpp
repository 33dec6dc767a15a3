#pragma once

#include "multilevel/graph/kway.hpp"

namespace sluice::multilevel {

/// Gives stray pieces to their neighbours, and passes on the overload that this makes, as far as
/// the blocks stay connected.
void connect_blocks(Assignment& state, const Hierarchy* hierarchy, std::uint64_t seed,
                    Threads& threads);

/// Makes every block connected, or leaves as few pieces as it can. Balance comes first: the
/// overload never grows.
void make_contiguous(const Level& level, const Job& job, std::uint64_t seed,
                     std::span<BlockId> blocks);

}  // namespace sluice::multilevel
