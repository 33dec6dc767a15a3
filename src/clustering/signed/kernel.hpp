#pragma once

#include "clustering/signed/clustering.hpp"
#include "core/threads.hpp"

namespace sluice::signed_clustering {

/// The graph itself, or a copy in which parallel edges are added up, since they may cancel.
Graph without_parallel_edges(const Graph& graph, Threads& threads);

/// What is left to decide after exact reductions (Lange, Karrenbauer and Andres): an optimal
/// clustering of graph() lifts to an optimal one of the input.
/// - A node without a positive edge is a finished cluster.
/// - A positive edge that outweighs all the others at one of its ends together is never cut.
class Kernel {
 public:
  Kernel(const Graph& input, Threads& threads);

  [[nodiscard]] const Graph& graph() const { return graph_; }
  /// What the input's cut has beyond the kernel's.
  [[nodiscard]] Weight settled_cut() const { return settled_cut_; }
  [[nodiscard]] Clustering lift(const Clustering& clustering, Threads& threads) const;

 private:
  /// One round of both rules. False, with nothing changed, if it would not repay its cost.
  bool reduce(Threads& threads);

  Graph graph_;
  /// For each node of the input its node here or, from graph_.nodes() on, its finished cluster.
  Buffer<NodeId> places_;
  Weight settled_cut_ = 0;
};

}  // namespace sluice::signed_clustering
