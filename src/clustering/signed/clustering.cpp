// The canonical form of a clustering, by parallel connected components.
#include "clustering/signed/clustering.hpp"

#include <algorithm>
#include <numeric>

#include "clustering/signed/chunks.hpp"
#include "clustering/signed/shared_sets.hpp"
#include "core/steps.hpp"

namespace sluice::signed_clustering {
namespace {

/// The first node of each node's component, by the positive edges whose ends are together(u, v).
/// As in Afforest (Sutton, Ben-Nun and Barak), one edge of each node settles nearly everything, and
/// the others are then passed over at a glance.
template <class Together>
Buffer<NodeId> component_roots(const Graph& graph, const Chunks& chunks, Threads& threads,
                               const Together& together) {
  const Adjacency& rows = graph.adjacency();
  SharedSets first_edges(graph.nodes(), threads);
  chunks.for_each_node([&](NodeId u) {
    for (EdgeId e = rows.offsets[u]; e < rows.offsets[u + 1]; ++e) {
      const NodeId v = rows.targets[e];
      if (rows.target_weight(e) > 0 && together(u, v)) return first_edges.join(u, v);
    }
  });
  SharedSets sets(first_edges.roots(threads));
  chunks.for_each_node([&](NodeId u) {
    NodeId root = sets.find(u);
    graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      const bool is_news = (sets.parent(v) != root) & (weight > 0);
      if (!is_news || !together(u, v)) return;
      sets.join(root, v);
      root = sets.find(root);
    });
  });
  return sets.roots(threads);
}

}  // namespace

Clustering numbered(std::span<const NodeId> roots, Threads& threads) {
  const auto nodes = static_cast<NodeId>(roots.size());
  Buffer<BlockId> numbers =
      tabulate(threads, nodes, [&](NodeId u) -> BlockId { return roots[u] == u ? 1 : 0; });
  Clustering result{Labels(nodes), exclusive_sums<BlockId>(threads, numbers)};
  parallel_for(threads, nodes, [&](NodeId u) { result.labels[u] = numbers[roots[u]]; });
  return result;
}

Labels singletons(NodeId nodes) {
  Labels labels(nodes);
  std::iota(labels.begin(), labels.end(), 0);
  return labels;
}

Clustering canonical(const Graph& graph, std::span<const BlockId> labels, Threads& threads) {
  const Phase phase("splitting");
  const Chunks chunks(graph, threads);
  const auto together = [labels](NodeId u, NodeId v) { return labels[u] == labels[v]; };
  Clustering result = numbered(component_roots(graph, chunks, threads, together), threads);
  const Weight twice_cut = chunks.sum([&, cluster_of = result.labels.data()](NodeId u) {
    Weight cut = 0;
    graph.for_each_neighbor(u, [&, own = cluster_of[u]](NodeId v, Weight weight) {
      cut += weight & -static_cast<Weight>(cluster_of[v] != own);
    });
    return cut;
  });
  result.cut = twice_cut / 2;
  return result;
}

Clustering common_parts(const Graph& graph, std::span<const BlockId> first,
                        std::span<const BlockId> second, Threads& threads) {
  const Phase phase("splitting");
  const auto together = [first, second](NodeId u, NodeId v) {
    return first[u] == first[v] && second[u] == second[v];
  };
  return numbered(component_roots(graph, Chunks(graph, threads), threads, together), threads);
}

Weight lower_bound(const Graph& graph) {
  const Weight* const weights = graph.adjacency().target_weights;
  if (weights == nullptr) return 0;
  Weight twice = 0;
  Threads().for_ranges(graph.entries(), kLightGrain, [&](EdgeId begin, EdgeId end) {
    twice = std::accumulate(weights + begin, weights + end, twice, [](Weight sum, Weight weight) {
      return sum + std::min<Weight>(weight, 0);
    });
  });
  return twice / 2;
}

}  // namespace sluice::signed_clustering
