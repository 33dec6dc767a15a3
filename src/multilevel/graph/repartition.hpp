#pragma once

#include "multilevel/graph/kway.hpp"

namespace sluice::multilevel {

/// Minimises the objective plus a price on the node weight that leaves the block it had `before`,
/// as Problem describes.
///
/// Each block gets a fixed, weightless anchor, tied to its previous nodes (Çatalyürek et al.), so
/// that the plain engine weighs migration in every move. With a hierarchy, moving weight also
/// costs in proportion to the distance.
Vector<BlockId> repartition(const Level& level, const Job& job, std::span<const BlockId> before,
                            double migration_cost, std::uint64_t seed);

/// Where the nodes are now. Both are borrowed.
struct Homes {
  std::span<const BlockId> blocks;  ///< Below the number of blocks, or kNoBlock.
  std::span<const Weight> stakes;   ///< What each node's leaving counts.
};

/// A partition from scratch or an improved old one, whichever has the lower sum of its cut and a
/// price on the stakes that move. `price` is that of one stake, in cuts from scratch.
Vector<BlockId> partition_near(const Level& level, const Job& job, const Homes& homes, double price,
                               std::uint64_t seed);

/// Lowers that sum for complete `blocks`. Here `price` is in edge weight.
void improve_near(const Level& level, const Job& job, const Homes& homes, double price,
                  std::uint64_t seed, Vector<BlockId>& blocks);

}  // namespace sluice::multilevel
