// What repartitioning adds to the stored levels: where each node is now, and what its leaving
// counts.
#pragma once

#include "multilevel/graph/kway.hpp"
#include "streaming/sketch/stored/contraction.hpp"

namespace sluice::sketch {

/// What a node's move counts. Even a weightless one has some data to send.
inline Weight stake_of(Weight weight) { return std::max<Weight>(weight, 1); }

/// About the sum of all stakes, and never 0.
inline double total_stake(Weight total_weight, NodeId nodes) {
  return static_cast<double>(std::max<Weight>({total_weight, nodes, 1}));
}

struct StoredHomes {
  BlockArray blocks;      ///< A node may have none.
  Buffer<Weight> stakes;  ///< Empty on the finest level.

  [[nodiscard]] Weight stake(const Graph& nodes, NodeId u) const {
    return stakes.empty() ? stake_of(nodes.weight(u)) : stakes[u];
  }
};

/// A cluster's home is the block that holds most of it, and its stake is the lead of that block
/// over all others. That is the majority vote of Boyer and Moore, which needs no table.
StoredHomes contract_homes(const StoredHomes& fine, const Graph& nodes, const ClusterMap& map,
                           NodeId clusters, BlockId blocks);

/// multilevel::partition_near for a level that has been loaded.
Vector<BlockId> partition_near(const multilevel::Level& level, const multilevel::Job& job,
                               const StoredHomes& homes, double price, std::uint64_t seed);

/// Takes back the moves of suspects that gain no more edge weight than `price` for each stake.
void return_home(StoredAssignment& state, const StoredHomes& homes, double price);

}  // namespace sluice::sketch
