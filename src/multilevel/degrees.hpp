#pragma once

#include "graph/graph.hpp"

namespace sluice::multilevel {

/// The mean degree at the end of a random edge: what a local search meets, and pays for.
inline double typical_degree(const Graph& graph) {
  double squares = 0;
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    const auto degree = static_cast<double>(graph.degree(u));
    squares += degree * degree;
  }
  return squares == 0 ? 0 : squares / static_cast<double>(graph.entries());
}

/// Whether the degrees' deviation exceeds their mean, as in a social network and not in a mesh.
inline bool has_skewed_degrees(const Graph& graph) {
  return typical_degree(graph) * graph.nodes() > 2 * static_cast<double>(graph.entries());
}

}  // namespace sluice::multilevel
