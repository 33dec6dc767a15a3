#pragma once

#include "containers/vector.hpp"
#include "graph/hypergraph.hpp"
#include "multilevel/common/level.hpp"

namespace sluice::multilevel::hyper {

/// A hypergraph with what travels with its nodes through contraction and splitting.
struct Level {
  /// `fixed` is empty, or holds each node's block, kNoBlock for a free node.
  explicit Level(const Hypergraph& of, Vector<BlockId> fixed = {});

  [[nodiscard]] NodeId nodes() const { return hypergraph.nodes(); }
  [[nodiscard]] bool is_fixed(NodeId u) const { return bare.is_fixed(u); }

  Hypergraph hypergraph;
  /// The same nodes as a graph without edges. Balance doesn't depend on what joins the nodes, so
  /// loads, limits and repairs are the graph engine's.
  multilevel::Level bare;
  Vector<BlockId> communities;  ///< If given, no cluster spans two.
};

}  // namespace sluice::multilevel::hyper
