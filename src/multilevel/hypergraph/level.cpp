#include "multilevel/hypergraph/level.hpp"

#include <utility>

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

}  // namespace

Level::Level(const Hypergraph& of, Vector<BlockId> fixed)
    : hypergraph(of), bare{nodes_alone(of), std::move(fixed)} {}

}  // namespace sluice::multilevel::hyper
