#pragma once

#include <span>

#include "containers/parallel.hpp"
#include "graph/graph.hpp"

namespace sluice::multilevel {

inline std::span<const NodeId> as_labels(std::span<const BlockId> blocks) {
  return {reinterpret_cast<const NodeId*>(blocks.data()), blocks.size()};
}

/// The nodes of each label, ascending, for callers without threads. Labels lie below `count`.
struct Members : Grouping {
  Members(std::span<const NodeId> label_of, NodeId count);
  Members(std::span<const BlockId> block_of, BlockId count)
      : Members(as_labels(block_of), static_cast<NodeId>(count)) {}
};

/// A compact graph has narrow edge weights, and no `adjacency`.
enum class Storing { kPlain, kCompact };

/// The graph of the clusters. Weights add up, whatever their sign, and an edge whose sum is 0 is
/// kept. Edges within a cluster vanish.
Graph contract(const Graph& graph, std::span<const NodeId> cluster_of, NodeId clusters,
               Threads& threads, Storing storing = Storing::kPlain);

}  // namespace sluice::multilevel
