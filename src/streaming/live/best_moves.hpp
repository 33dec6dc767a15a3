#pragma once

#include "multilevel/common/level.hpp"

namespace sluice::live {

/// If more than `most` nodes have another block in `goal` than in `start`, it takes moves back
/// until they don't, and returns true. It keeps those that unload heavy blocks, and then the
/// sequence of greedy moves that gains most beyond `price` for each stake.
bool keep_best_moves(const multilevel::Level& level, std::span<const Weight> limits,
                     std::span<const BlockId> start, double price, std::int64_t most,
                     Vector<BlockId>& goal);

}  // namespace sluice::live
