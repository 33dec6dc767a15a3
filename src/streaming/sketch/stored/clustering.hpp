// Size-capped label propagation in passes over stored rows, in six bytes a node.
#pragma once

#include "multilevel/common/coarsening/clustering.hpp"
#include "streaming/sketch/stored/level.hpp"

namespace sluice::sketch {

struct ClusterRules {
  double growth;  ///< A cluster holds at most so many nodes of the mean weight.
  /// While there are more clusters than this, lone nodes merge if they favour the same cluster or
  /// have no neighbour (two-hop clustering).
  NodeId two_hop_above;
  /// Whether they then merge whatever they favour.
  bool blind = false;
  /// If set, nodes without a neighbour merge only with those that have the same block here.
  const BlockArray* homes = nullptr;
  bool is_confined = false;  ///< Whether that holds for all nodes.
};

/// The nodes that are fixed to a block form one cluster. Clusters are numbered in the order of the
/// nodes that began them.
multilevel::Clustering cluster_stored(const StoredLevel& level, BlockId blocks,
                                      const ClusterRules& rules, std::uint64_t seed,
                                      Threads& threads);

}  // namespace sluice::sketch
