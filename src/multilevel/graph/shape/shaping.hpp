// The last steps of a run, which give a balanced partition the shape that the problem asks for.
#pragma once

#include "multilevel/graph/engine.hpp"
#include "multilevel/graph/kway.hpp"

namespace sluice::multilevel {

/// Connects the blocks, fills light ones, lowers the volume and sheds neighbours, in that order.
/// No step adds to the overload.
void shape_blocks(const Level& level, const Job& job, const Problem& problem, std::uint64_t seed,
                  std::span<BlockId> blocks);

}  // namespace sluice::multilevel
