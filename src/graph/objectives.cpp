#include "graph/objectives.hpp"

#include <algorithm>

namespace sluice {
namespace {

template <class Distance>
Weight sum_over_edges(const Graph& graph, std::span<const BlockId> blocks,
                      const Distance& distance) {
  Weight twice = 0;
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    const BlockId own = blocks[u];
    graph.for_each_neighbor(
        u, [&](NodeId v, Weight weight) { twice += weight * distance(own, blocks[v]); });
  }
  return twice / 2;
}

}  // namespace

Weight edge_cut(const Graph& graph, std::span<const BlockId> blocks) {
  return sum_over_edges(graph, blocks, [](BlockId a, BlockId b) { return Weight{a != b}; });
}

Weight communication_cost(const Graph& graph, std::span<const BlockId> blocks,
                          const Hierarchy& hierarchy) {
  return sum_over_edges(graph, blocks,
                        [&](BlockId a, BlockId b) { return hierarchy.distance(a, b); });
}

Weight net_cost(const Hypergraph& hypergraph, std::span<const BlockId> blocks, BlockId block_count,
                NetObjective objective) {
  std::vector<NodeId> latest_net(block_count, kNoNode);
  Weight cost = 0;
  for (NodeId net = 0; net < hypergraph.nets(); ++net) {
    Weight touched = 0;
    for (const NodeId pin : hypergraph.pins_of(net)) {
      touched += latest_net[blocks[pin]] != net ? 1 : 0;
      latest_net[blocks[pin]] = net;
    }
    if (objective == NetObjective::kCutNet) touched = std::min<Weight>(touched, 2);
    if (touched > 1) cost += (touched - 1) * hypergraph.net_weight(net);
  }
  return cost;
}

std::vector<Weight> block_weights(const Adjacency& nodes, std::span<const BlockId> blocks,
                                  BlockId block_count) {
  std::vector<Weight> weights(block_count, 0);
  for (NodeId u = 0; u < nodes.rows; ++u) weights[blocks[u]] += nodes.weight(u);
  return weights;
}

}  // namespace sluice
