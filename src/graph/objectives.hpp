#pragma once

#include <span>
#include <vector>

#include "graph/graph.hpp"
#include "graph/hierarchy.hpp"
#include "graph/hypergraph.hpp"

// The objectives of a complete assignment in memory, counted from scratch.
namespace sluice {

Weight edge_cut(const Graph& graph, std::span<const BlockId> blocks);

/// The sum of weight times distance over the edges, each counted once.
Weight communication_cost(const Graph& graph, std::span<const BlockId> blocks,
                          const Hierarchy& hierarchy);

Weight net_cost(const Hypergraph& hypergraph, std::span<const BlockId> blocks, BlockId block_count,
                NetObjective objective);

/// `nodes` is Graph::adjacency or Hypergraph::by_node.
std::vector<Weight> block_weights(const Adjacency& nodes, std::span<const BlockId> blocks,
                                  BlockId block_count);

}  // namespace sluice
