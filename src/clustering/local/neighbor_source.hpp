#pragma once

#include <functional>

#include "containers/vector.hpp"
#include "graph/graph.hpp"

namespace sluice::local {

/// A graph that is read one node at a time.
struct NeighborSource {
  NodeId nodes = 0;
  /// Replaces the list by the node's neighbours: all below `nodes`, in any order, maybe repeated.
  std::function<void(NodeId node, Vector<NodeId>& neighbors)> fetch;
  /// A user's callback is called from the calling thread only, and checked for symmetry.
  bool is_callback = false;
  /// What the user calls node 0, for messages.
  std::int64_t base = 0;

  static NeighborSource of(const Graph& graph) {
    return {graph.nodes(), [graph](NodeId node, Vector<NodeId>& neighbors) {
              const auto row = graph.adjacency().row(node);
              neighbors.assign(row.begin(), row.end());
            }};
  }
};

}  // namespace sluice::local
