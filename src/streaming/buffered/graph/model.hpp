#pragma once

#include "containers/vector.hpp"
#include "graph/graph.hpp"

namespace sluice::buffered {

/// What a real edge of weight 1 weighs in a score, so that guesses about ghosts can weigh less.
inline constexpr Weight kEdgeUnit = 8;

/// The batch's graph, or one contracted from it.
struct ModelLevel {
  Graph graph;
  /// Empty, or for each node: kNoBlock if it is new, its block from the pass before, or k plus the
  /// block that it is fixed in. No cluster spans two groups.
  Vector<BlockId> groups{};
  /// Empty, or each node's edge weight to ghosts.
  Vector<float> open_edges{};
  Buffer<NodeId> coarse_node{};  ///< Empty on the coarsest level.
};

/// All that can be said of a batch without knowing where the batch before it went, so that it can
/// be built while that one is partitioned. Rows are the batch's nodes, in order.
struct Model {
  Buffer<NodeId> ids;
  AdjacencyArrays inner;  ///< Edges to earlier rows.
  AdjacencyArrays back;   ///< Edges to the nodes of earlier batches.
  AdjacencyArrays ahead;  ///< Edges to ghosts: the nodes of later batches.

  AdjacencyArrays finest;          ///< Behind levels[0]: inner and ghost edges, at both ends.
  Vector<ModelLevel> levels;       ///< From the finest.
  Weight edge_factor = kEdgeUnit;  ///< Turns the levels' edge weights into those of a score.
  int shift = 0;                   ///< See `scaled`.
  Weight cluster_cap = 0;

  NodeId id_bound = 0;      ///< Every id is below it.
  Weight total = 0;         ///< The node weight that the limits apply to.
  bool has_hubs = false;    ///< Whether the degrees of the batch are very uneven.
  bool growing = false;     ///< Whether that is only the weight seen so far.
  double ghost_weight = 0;  ///< The node weight that an open edge of weight 1 is expected to draw.
  double penalty = 0;       ///< Fennel's alpha * gamma, for scores.

  [[nodiscard]] NodeId nodes() const { return static_cast<NodeId>(ids.size()); }
  /// An edge's weight, with as many low bits dropped as it takes for no score to overflow.
  [[nodiscard]] Weight scaled(Weight weight) const { return weight >> shift; }
};

}  // namespace sluice::buffered
