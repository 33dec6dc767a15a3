#pragma once

#include "core/threads.hpp"
#include "signed_clustering/clustering.hpp"

namespace sluice::signed_clustering {

/// What is left to decide after exact reductions (Lange, Karrenbauer and Andres): an optimal
/// clustering of graph() lifts to an optimal one of the input.
/// - An edge that outweighs all the others at one of its ends together is never cut.
/// - An edge between two components of the positive edges always is.
class Kernel {
 public:
  Kernel(const Graph& input, Threads& threads);

  /// Without isolated nodes, and with unit node weights.
  [[nodiscard]] const Graph& graph() const { return graph_; }
  /// What the input's cut has beyond the kernel's.
  [[nodiscard]] Weight settled_cut() const { return settled_cut_; }
  [[nodiscard]] Clustering lift(const Clustering& clustering) const;

 private:
  void contract_dominant_edges(Threads& threads);
  void drop_settled_edges();

  Graph graph_;
  /// For each node of the input its node here or, from graph_.nodes() on, its finished cluster.
  std::vector<NodeId> places_;
  Weight settled_cut_ = 0;
};

}  // namespace sluice::signed_clustering
