#pragma once

#include <cstdint>
#include <span>

#include "containers/buffer.hpp"
#include "core/threads.hpp"
#include "graph/graph.hpp"

namespace sluice::multilevel {

/// Clusters numbered from 0, in about the order of their nodes.
struct Clustering {
  Buffer<NodeId> cluster_of;
  NodeId clusters = 0;
};

struct ClusteringRules {
  Weight max_weight = kMaxWeightSum;  ///< No cluster of several nodes weighs more.
  int rounds = 2;
  /// If given, only nodes of the same group share a cluster.
  std::span<const BlockId> groups{};
  /// If given, a node whose entry is not kNoBlock stays in its own cluster. Others may join it.
  std::span<const BlockId> frozen{};
  /// While there are more clusters than this, lone nodes merge if they favour the same cluster or
  /// have no neighbour (two-hop clustering).
  NodeId two_hop_above = kNoNode;
  NodeId enough = 0;  ///< No further round starts with so few clusters.
};

/// Size-capped label propagation.
Clustering cluster(const Graph& graph, const ClusteringRules& rules, std::uint64_t seed,
                   Threads& threads);

/// Renumbers labels in the order of their first nodes. They lie below `range` when read as
/// unsigned.
Clustering number_clusters(std::span<const BlockId> labels, std::size_t range);

}  // namespace sluice::multilevel
