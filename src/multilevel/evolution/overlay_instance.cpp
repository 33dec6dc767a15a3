#include "multilevel/evolution/overlay_instance.hpp"

#include <algorithm>
#include <utility>

#include "containers/disjoint_sets.hpp"
#include "multilevel/common/coarsening/clustering.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/hypergraph/contraction.hpp"

namespace sluice::multilevel::evolution {
namespace {

bool are_together(Parents parents, NodeId u, NodeId v) {
  return std::ranges::all_of(parents, [&](const auto& blocks) { return blocks[u] == blocks[v]; });
}

}  // namespace

OverlayInstance<Graph> contract_overlay(const Graph& graph, Parents parents, Threads& threads) {
  DisjointSets sets(graph.nodes());
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) {
      if (v < u && are_together(parents, u, v)) sets.join(u, v);
    }
  }
  Clustering cells = number_clusters(sets.labels(), graph.nodes());
  return {contract(graph, cells.cluster_of, cells.clusters, threads), std::move(cells.cluster_of)};
}

OverlayInstance<Hypergraph> contract_overlay(const Hypergraph& hypergraph, Parents parents,
                                             Threads& threads) {
  DisjointSets sets(hypergraph.nodes());
  for (NodeId net = 0; net < hypergraph.nets(); ++net) {
    const std::span<const NodeId> pins = hypergraph.pins_of(net);
    if (std::ranges::all_of(pins, [&](NodeId u) { return are_together(parents, u, pins[0]); })) {
      for (const NodeId u : pins) sets.join(u, pins[0]);
    }
  }
  Clustering cells = number_clusters(sets.labels(), hypergraph.nodes());
  return {hyper::contract(hyper::Level(hypergraph), cells.cluster_of, cells.clusters, threads)
              .hypergraph,
          std::move(cells.cluster_of)};
}

}  // namespace sluice::multilevel::evolution
