#pragma once

#include "graph/goal.hpp"
#include "multilevel/graph/engine.hpp"

namespace sluice::multilevel {

/// The further weights of an input, each with its limits. It borrows the weights.
class Constraints {
 public:
  /// Refuses weights that are not one for each node.
  Constraints(std::span<const Buffer<Weight>> weights, const Goal& goal, NodeId nodes);
  Constraints(const Constraints&) = delete;
  Constraints& operator=(const Constraints&) = delete;

  [[nodiscard]] std::span<const Constraint> all() const { return all_; }

 private:
  Vector<Vector<Weight>> limits_;
  Vector<Constraint> all_;
};

}  // namespace sluice::multilevel
