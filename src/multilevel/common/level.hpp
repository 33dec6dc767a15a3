#pragma once

#include <span>

#include "containers/vector.hpp"
#include "graph/graph.hpp"

namespace sluice::multilevel {

/// A higher least_fill would leave refinement no room. Floors above it are met in a last step.
inline constexpr double kMostFill = 0.97;

/// A graph with what travels with its nodes through contraction and splitting.
struct Level {
  Graph graph;
  Vector<BlockId> fixed{};  ///< Empty, or each node's block, kNoBlock for a free node.
  /// Balance constraints, the graph's node weights being the first. Limits that go with a Level
  /// hold this many values for each block in turn.
  std::size_t constraints = 1;
  Vector<Weight> extra_weights{};  ///< constraints - 1 values for each node in turn.
  /// No move leaves a block with less than this fraction of its share of the first weight.
  double least_fill = 0;

  [[nodiscard]] NodeId nodes() const { return graph.nodes(); }
  [[nodiscard]] bool is_fixed(NodeId u) const { return !fixed.empty() && fixed[u] != kNoBlock; }

  [[nodiscard]] Weight weight(NodeId u, std::size_t constraint) const {
    return constraint == 0 ? graph.weight(u)
                           : extra_weights[u * (constraints - 1) + constraint - 1];
  }

  [[nodiscard]] Weight total_weight(std::size_t constraint) const {
    if (constraint == 0) return graph.total_node_weight();
    Weight total = 0;
    for (NodeId u = 0; u < nodes(); ++u) total += weight(u, constraint);
    return total;
  }

  [[nodiscard]] BlockId blocks_of(std::span<const Weight> limits) const {
    return static_cast<BlockId>(limits.size() / constraints);
  }
};

}  // namespace sluice::multilevel
