#include "multilevel/hypergraph/communities.hpp"

#include <algorithm>
#include <numeric>

#include "core/random.hpp"
#include "multilevel/common/coarsening/clustering.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/common/coarsening/modularity.hpp"

namespace sluice::multilevel::hyper {
namespace {

/// Above 1, it makes communities smaller than plain modularity would, which cuts less.
constexpr double kResolution = 8;

/// A larger net says nothing about which of its pins belong together.
constexpr std::size_t kLargestCommunityNet = 500;

/// The nodes, then the nets of three pins or more; a net of two is an edge. A vertex weighs its
/// volume, which contraction then keeps.
Graph incidence_graph(const Hypergraph& hypergraph) {
  const NodeId nodes = hypergraph.nodes();
  // Where nets are few and large, they would otherwise outweigh the small ones.
  const bool by_size = has_few_nets(hypergraph);
  const auto strength = [&](NodeId u, NodeId net) {
    const auto weight = static_cast<double>(hypergraph.net_weight(net));
    return by_size ? weight * static_cast<double>(hypergraph.nets_of(u).size()) /
                         static_cast<double>(hypergraph.pins_of(net).size())
                   : weight;
  };
  double total = 1;
  for (NodeId u = 0; u < nodes; ++u) {
    for (const NodeId net : hypergraph.nets_of(u)) total += strength(u, net);
  }
  const double scale = 0x1p52 / total;
  AdjacencyArrays arrays;
  arrays.targets.reserve(2 * hypergraph.pins());
  arrays.target_weights.reserve(2 * hypergraph.pins());
  Weight volume = 0;
  const auto add = [&](NodeId target, double weight) {
    arrays.targets.push_back(target);
    volume += arrays.target_weights.emplace_back(static_cast<Weight>(scale * weight));
  };
  Vector<NodeId> vertex_of(hypergraph.nets(), kNoNode);
  NodeId vertices = nodes;
  for (NodeId net = 0; net < hypergraph.nets(); ++net) {
    const std::size_t size = hypergraph.pins_of(net).size();
    if (size > 2 && size <= kLargestCommunityNet) vertex_of[net] = vertices++;
  }
  for (NodeId u = 0; u < nodes; ++u) {
    for (const NodeId net : hypergraph.nets_of(u)) {
      const std::span<const NodeId> pins = hypergraph.by_net().quiet_row(net);
      if (vertex_of[net] != kNoNode) {
        add(vertex_of[net], strength(u, net));
      } else if (pins.size() == 2) {
        add(pins[0] ^ pins[1] ^ u, (strength(pins[0], net) + strength(pins[1], net)) / 2);
      }
    }
    arrays.end_row(std::exchange(volume, 0));
  }
  for (NodeId net = 0; net < hypergraph.nets(); ++net) {
    if (vertex_of[net] == kNoNode) continue;
    for (const NodeId pin : hypergraph.pins_of(net)) add(pin, strength(pin, net));
    arrays.end_row(std::exchange(volume, 0));
  }
  return Graph(std::move(arrays));
}

Clustering one_level_of_communities(const Graph& graph, int rounds, Random& random) {
  Vector<ClusterWeight> volumes(graph.nodes());
  for (NodeId u = 0; u < graph.nodes(); ++u) volumes[u].mass = static_cast<double>(graph.weight(u));
  // Runs of consecutive vertices in random order are as good as a shuffle, and kinder to the cache.
  Vector<NodeId> runs((graph.nodes() + kModularityRun - 1) / kModularityRun);
  std::iota(runs.begin(), runs.end(), NodeId{0});
  random.shuffle(runs);
  const auto total = static_cast<double>(std::max<Weight>(1, graph.total_node_weight()));
  const Buffer<NodeId> labels = move_by_modularity(
      graph, volumes, {.resolution = kResolution / total}, rounds, graph.nodes() / 100, runs);
  return number_clusters(Vector<BlockId>(labels.begin(), labels.end()), labels.size());
}

}  // namespace

Vector<BlockId> find_communities(const Hypergraph& hypergraph, int rounds, std::uint64_t seed) {
  if (std::int64_t{hypergraph.nodes()} + hypergraph.nets() > INT32_MAX) return {};
  Vector<BlockId> communities(hypergraph.nodes());
  std::iota(communities.begin(), communities.end(), 0);
  Random random(seed);
  Threads serial;
  for (Graph graph = incidence_graph(hypergraph);;) {
    const Clustering clustering = one_level_of_communities(graph, rounds, random);
    for (BlockId& label : communities) label = static_cast<BlockId>(clustering.cluster_of[label]);
    if (clustering.clusters >= graph.nodes() - graph.nodes() / 50) return communities;
    graph = multilevel::contract(graph, clustering.cluster_of, clustering.clusters, serial);
  }
}

}  // namespace sluice::multilevel::hyper
