#pragma once

#include <vector>

#include "core/random.hpp"
#include "local_clustering/model.hpp"

namespace sluice::local {

/// A cluster of a model that keeps its cut and volume up to date as nodes come and go.
class ModelCluster {
 public:
  /// The seed alone.
  explicit ModelCluster(const Model& model);

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const Membership& members() const { return members_; }
  [[nodiscard]] Weight volume() const { return volume_; }
  [[nodiscard]] Conductance conductance() const { return model_->conductance(cut_, volume_); }
  [[nodiscard]] Conductance conductance_after_flip(NodeId u) const;

  /// Moves u to the other side.
  void flip(NodeId u);
  void assign(const Membership& members);

 private:
  [[nodiscard]] Weight cut_change(NodeId u) const;
  [[nodiscard]] Weight volume_change(NodeId u) const {
    return members_[u] ? -model_->degrees[u] : model_->degrees[u];
  }

  const Model* model_;
  Membership members_;
  std::vector<Weight> joining_cost_;       ///< Graph model: edge weight outside less that inside.
  std::vector<std::uint8_t> pins_inside_;  ///< Hypergraph model, by net.
  Weight cut_ = 0;
  Weight volume_ = 0;
};

/// The best of the clusters that consist of the ball's first so many nodes.
ModelCluster best_prefix(const Model& model);

/// Label propagation on conductance: flips nodes in random order while that lowers it, and on a
/// tie with probability one half.
void propagate_labels(ModelCluster& cluster, Random& random);

}  // namespace sluice::local
