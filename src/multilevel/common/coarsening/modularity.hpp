// Louvain's local moves on modularity, with a cap on a cluster's weight.
#pragma once

#include <span>

#include "containers/rating_map.hpp"
#include "containers/vector.hpp"
#include "graph/graph.hpp"

namespace sluice::multilevel {

/// What a cluster, or a node, brings to a cluster.
struct ClusterWeight {
  Weight weight = 0;
  /// Grows with the nodes and their edges. Whole numbers, so that taking one out undoes adding it.
  double mass = 0;

  void add(const ClusterWeight& other) { *this = {weight + other.weight, mass + other.mass}; }
  void remove(const ClusterWeight& other) { *this = {weight - other.weight, mass - other.mass}; }
};

/// When things belong together. Joining gains the edge weight between them, less `resolution`
/// times the product of their masses: modularity, with a cap on the weight.
struct JoinRule {
  double resolution = 0;
  Weight max_weight = 0;
  NodeId pinned = 0;  ///< The first clusters neither move nor take anything in.

  /// Moves `item` from `current` to the cluster that gains most, or to `home` if that is empty and
  /// none gains. Returns that cluster, and clears the ratings.
  NodeId move(const ClusterWeight& item, NodeId current, NodeId home, RatingMap& ratings,
              Vector<ClusterWeight>& clusters) const {
    clusters[current].remove(item);
    const double price = resolution * item.mass;
    NodeId best = current;
    double best_gain = static_cast<double>(ratings[current]) - price * clusters[current].mass;
    if (best_gain < 0 && clusters[home].mass == 0) {
      best = home;
      best_gain = 0;
    }
    for (const auto& [cluster, sum] : ratings) {
      const ClusterWeight& other = clusters[cluster];
      const double gain = static_cast<double>(sum) - price * other.mass;
      if (gain > best_gain && other.weight + item.weight <= max_weight && cluster >= pinned) {
        best = cluster;
        best_gain = gain;
      }
    }
    ratings.clear();
    clusters[best].add(item);
    return best;
  }
};

/// Louvain's local moves (Blondel et al.), from single nodes of these weights. Each round visits
/// the nodes in order, and one that moves none is the last. Returns each node's cluster.
Buffer<NodeId> move_by_modularity(const Graph& graph, std::span<const ClusterWeight> weights,
                                  const JoinRule& rule, int rounds);

}  // namespace sluice::multilevel
