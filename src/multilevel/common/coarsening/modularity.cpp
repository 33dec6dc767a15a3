#include "multilevel/common/coarsening/modularity.hpp"

#include <numeric>

namespace sluice::multilevel {

Buffer<NodeId> move_by_modularity(const Graph& graph, std::span<const ClusterWeight> weights,
                                  const JoinRule& rule, int rounds) {
  Buffer<NodeId> labels(graph.nodes());
  std::iota(labels.begin(), labels.end(), NodeId{0});
  Vector<ClusterWeight> clusters(weights.begin(), weights.end());
  RatingMap ratings(graph.nodes());
  for (int round = 0; round < rounds; ++round) {
    bool moved = false;
    for (NodeId u = rule.pinned; u < graph.nodes(); ++u) {
      graph.for_each_neighbor(u, [&](NodeId v, Weight weight) { ratings.add(labels[v], weight); });
      const NodeId old = labels[u];
      labels[u] = rule.move(weights[u], old, u, ratings, clusters);
      moved |= labels[u] != old;
    }
    if (!moved) break;
  }
  return labels;
}

}  // namespace sluice::multilevel
