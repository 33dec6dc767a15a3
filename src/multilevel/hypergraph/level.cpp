#include "multilevel/hypergraph/level.hpp"

#include <algorithm>
#include <bit>

#include "core/random.hpp"

namespace sluice::multilevel::hyper {
namespace {

Graph nodes_alone(const Hypergraph& hypergraph) {
  AdjacencyArrays arrays;
  arrays.offsets.assign(std::size_t{hypergraph.nodes()} + 1, 0);
  if (const Weight* weights = hypergraph.by_node().row_weights) {
    arrays.row_weights.assign(weights, weights + hypergraph.nodes());
  }
  return Graph(std::move(arrays));
}

AdjacencyArrays contract_nets(const Hypergraph& hypergraph, std::span<const NodeId> cluster_of,
                              NodeId clusters, Remnants remnants) {
  struct Slot {
    NodeId net = kNoNode;
    std::uint32_t check = 0;
  };
  Vector<Slot> table(std::bit_ceil(std::size_t{hypergraph.nets()} * 3 / 2 + 1));
  const std::size_t mask = table.size() - 1;
  Vector<NodeId> latest_net(clusters, kNoNode);
  AdjacencyArrays nets;
  nets.offsets.reserve(std::size_t{hypergraph.nets()} + 1);
  nets.row_weights.reserve(hypergraph.nets());
  nets.targets.resize(hypergraph.pins());
  for (NodeId net = 0; net < hypergraph.nets(); ++net) {
    NodeId* const pins = nets.targets.data() + nets.offsets.back();
    std::size_t size = 0;
    bool whole = true;
    for (const NodeId pin : hypergraph.pins_of(net)) {
      const NodeId cluster = cluster_of[pin];
      if (cluster == kNoNode) {
        whole = false;
        continue;
      }
      pins[size] = cluster;
      size += std::exchange(latest_net[cluster], net) != net ? 1 : 0;
    }
    const Weight weight = hypergraph.net_weight(net);
    if (size < 2 || weight == 0 || (!whole && remnants == Remnants::kDrop)) continue;

    std::uint64_t hash = 0;
    for (std::size_t i = 0; i < size; ++i) hash += mix(pins[i] + 1);
    const auto check = static_cast<std::uint32_t>(hash >> 32);
    const auto is_same = [&](NodeId other) {
      const std::span<const NodeId> row = nets.view().row(other);
      return row.size() == size &&
             std::ranges::all_of(row, [&](NodeId pin) { return latest_net[pin] == net; });
    };
    std::size_t place = hash & mask;
    while (table[place].net != kNoNode &&
           (table[place].check != check || !is_same(table[place].net))) {
      place = (place + 1) & mask;
    }
    if (table[place].net != kNoNode) {
      nets.row_weights[table[place].net] += weight;
    } else {
      table[place] = {nets.rows(), check};
      nets.offsets.push_back(nets.offsets.back() + size);
      nets.row_weights.push_back(weight);
    }
  }
  nets.targets.resize(nets.offsets.back());
  nets.targets.shrink_to_fit();
  return nets;
}

}  // namespace

Level::Level(const Hypergraph& of, Vector<BlockId> fixed)
    : hypergraph(of), bare{nodes_alone(of), std::move(fixed)} {}

Level contract(const Level& level, std::span<const NodeId> cluster_of, NodeId clusters,
               Remnants remnants) {
  Buffer<Weight> weights(clusters, 0);
  Vector<BlockId> fixed(level.bare.fixed.empty() ? 0 : clusters, kNoBlock);
  Vector<BlockId> communities(level.communities.empty() ? 0 : clusters);
  for (NodeId u = 0; u < level.nodes(); ++u) {
    const NodeId cluster = cluster_of[u];
    if (cluster == kNoNode) continue;
    weights[cluster] += level.hypergraph.weight(u);
    if (level.is_fixed(u)) fixed[cluster] = level.bare.fixed[u];
    if (!communities.empty()) communities[cluster] = level.communities[u];
  }
  Level coarse(
      Hypergraph::from_nets(contract_nets(level.hypergraph, cluster_of, clusters, remnants),
                            clusters, std::move(weights)),
      std::move(fixed));
  coarse.communities = std::move(communities);
  const std::size_t extras = level.bare.constraints - 1;
  coarse.bare.constraints = level.bare.constraints;
  coarse.bare.extra_weights.assign(clusters * extras, 0);
  for (NodeId u = 0; u < level.nodes() && extras > 0; ++u) {
    for (std::size_t c = 0; c < extras && cluster_of[u] != kNoNode; ++c) {
      coarse.bare.extra_weights[cluster_of[u] * extras + c] += level.bare.weight(u, c + 1);
    }
  }
  return coarse;
}

}  // namespace sluice::multilevel::hyper
