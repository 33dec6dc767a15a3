// Finds the label that each of sixteen nodes is most strongly connected to, with a node in each
// lane of a vector. Comparing all pairs of a short row so takes fewer steps than a hash table does,
// and no branch that depends on the labels.
#pragma once

#include <array>
#include <span>

#include "core/vector_width.hpp"
#include "graph/adjacency.hpp"

namespace sluice::multilevel {

/// Weights are summed as floats, in the order of the entries, so all vector widths agree.
struct alignas(64) LabelVote {
  static constexpr std::size_t kLanes = 16;
  static constexpr EdgeId kLongestRow = 32;
  template <class T>
  using Lanes = std::array<T, kLanes>;

  /// `batch` names at most kLanes of the rows, whose targets have the labels label_of[target]. The
  /// closer their lengths, the less work is wasted.
  void count(const Adjacency& rows, std::span<const NodeId> batch, const NodeId* label_of) {
    counter(*this, rows, batch, label_of);
  }
  using Counter = void (*)(LabelVote&, const Adjacency&, std::span<const NodeId>, const NodeId*);
  static Counter counter_for(VectorWidth width);

  // To be set before.
  Lanes<NodeId> own{};
  Lanes<NodeId> salt{};  ///< Of equally strong labels, the greatest label ^ salt wins.
  // The outcome.
  Lanes<NodeId> best{};     ///< Another than `own`, if its strength is positive.
  Lanes<float> strength{};  ///< Or else 0.
  Lanes<float> inside{};    ///< The strength of `own`.
  // For each entry of the rows.
  std::array<Lanes<NodeId>, kLongestRow> labels{};
  std::array<Lanes<float>, kLongestRow> weights{};
  std::array<Lanes<float>, kLongestRow> sums{};  ///< The strength of its label; 0 for `own`.

  Counter counter = counter_for(widest_vectors());
};

}  // namespace sluice::multilevel
