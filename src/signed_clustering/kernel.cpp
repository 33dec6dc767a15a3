#include "signed_clustering/kernel.hpp"

#include <cstdlib>
#include <numeric>

#include "multilevel/coarsening/clustering.hpp"
#include "multilevel/coarsening/contraction.hpp"
#include "signed_clustering/disjoint_sets.hpp"

namespace sluice::signed_clustering {
namespace {

/// Joining the other end of such an edge never hurts, wherever all other nodes are. So all these
/// edges can be contracted at once: let each node follow its neighbour, from the roots outwards.
Labels join_along_dominant_edges(const Graph& graph) {
  DisjointSets sets(graph.nodes());
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    Weight total = 0;
    Weight heaviest = 0;
    NodeId partner = u;
    graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      total += std::abs(weight);
      if (weight > heaviest) {
        heaviest = weight;
        partner = v;
      }
    });
    if (heaviest >= total - heaviest) sets.join(u, partner);
  }
  return std::move(sets).labels();
}

}  // namespace

Kernel::Kernel(const Graph& input, Threads& threads) : graph_(input), places_(input.nodes()) {
  std::iota(places_.begin(), places_.end(), 0);
  contract_dominant_edges(threads);
  drop_settled_edges();
}

void Kernel::contract_dominant_edges(Threads& threads) {
  for (;;) {
    const auto [group_of, groups] =
        multilevel::number_clusters(join_along_dominant_edges(graph_), graph_.nodes());
    // A round costs a pass over the graph, which a few nodes fewer don't repay.
    if (graph_.nodes() - groups <= graph_.nodes() / 32) return;
    graph_ = multilevel::contract(graph_, group_of, groups, threads);
    for (NodeId& place : places_) place = group_of[place];
  }
}

void Kernel::drop_settled_edges() {
  const Clustering components = canonical(graph_, Labels(graph_.nodes(), 0));
  settled_cut_ = components.cut;
  std::vector<NodeId> sizes(components.clusters, 0);
  for (const BlockId component : components.labels) ++sizes[component];
  const auto is_open = [&](NodeId u) { return sizes[components.labels[u]] > 1; };

  std::vector<NodeId> renamed(graph_.nodes());
  NodeId next = 0;
  for (const bool open : {true, false}) {
    for (NodeId u = 0; u < graph_.nodes(); ++u) {
      if (is_open(u) == open) renamed[u] = next++;
    }
  }
  AdjacencyArrays arrays;
  arrays.targets.reserve(graph_.entries());
  arrays.target_weights.reserve(graph_.entries());
  for (NodeId u = 0; u < graph_.nodes(); ++u) {
    if (!is_open(u)) continue;
    graph_.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      if (weight != 0 && components.labels[v] == components.labels[u]) {
        arrays.add(renamed[v], weight);
      }
    });
    arrays.end_row();
  }
  graph_ = Graph(std::move(arrays));
  for (NodeId& place : places_) place = renamed[place];
}

Clustering Kernel::lift(const Clustering& clustering) const {
  Labels labels(places_.begin(), places_.end());
  for (BlockId& label : labels) {
    if (static_cast<NodeId>(label) < graph_.nodes()) label = clustering.labels[label];
  }
  const auto [cluster_of, clusters] = multilevel::number_clusters(labels, labels.size());
  return {Labels(cluster_of.begin(), cluster_of.end()), static_cast<BlockId>(clusters),
          clustering.cut + settled_cut_};
}

}  // namespace sluice::signed_clustering
