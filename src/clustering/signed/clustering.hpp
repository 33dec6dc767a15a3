#pragma once

#include <span>

#include "containers/vector.hpp"
#include "core/threads.hpp"
#include "graph/graph.hpp"

// Signed clustering: edge weights may be negative, and their magnitudes sum to at most
// kMaxWeightSum. There are fewer than 2^31 nodes. Node weights play no part.
namespace sluice::signed_clustering {

/// A cluster for each node, named by any number that is not negative.
using Labels = Vector<BlockId>;

/// In canonical form: each cluster is connected by its positive edges, and clusters are numbered
/// from 0 in the order of their first nodes. So equal clusterings have equal labels.
struct Clustering {
  Labels labels;
  BlockId clusters = 0;
  Weight cut = 0;  ///< The sum of the weights between clusters: the lower, the better.

  [[nodiscard]] Weight fitness() const { return cut; }
};

Labels singletons(NodeId nodes);

/// Numbers the clusters, given the first node of each node's cluster. It leaves `cut` at 0.
Clustering numbered(std::span<const NodeId> roots, Threads& threads);

/// Splits the clusters that positive edges don't hold together, which never raises the cut.
Clustering canonical(const Graph& graph, std::span<const BlockId> labels, Threads& threads);

/// The parts that neither labelling cuts, in canonical form but without their `cut`.
Clustering common_parts(const Graph& graph, std::span<const BlockId> first,
                        std::span<const BlockId> second, Threads& threads);

/// The sum of the negative weights: no cut is lower.
Weight lower_bound(const Graph& graph);

}  // namespace sluice::signed_clustering
