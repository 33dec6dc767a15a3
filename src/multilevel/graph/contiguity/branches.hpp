#pragma once

#include <span>

#include "containers/parallel.hpp"
#include "containers/vector.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// Finds what must go with a node so that the piece it leaves stays connected.
class BranchFinder {
 public:
  BranchFinder(const Assignment& state, Threads& threads)
      : state_(state), marks_(filled(threads, state.graph.nodes(), kUnseen)) {}

  /// u and the branches that hang on it. Nothing if one of those is fixed, or if searches of
  /// `budget` edges can't show that the rest holds together.
  std::span<const NodeId> load_of(NodeId u, std::size_t budget = kUsualBudget);
  /// Whether the rest is sure to hold together without u.
  bool can_leave(NodeId u) { return load_of(u).size() == 1; }

  /// The edges looked at so far.
  [[nodiscard]] EdgeId work() const { return work_; }

 private:
  static constexpr std::size_t kUsualBudget = 4000;
  enum Mark : std::uint8_t { kUnseen, kNeighbor, kSearching, kTrunk, kBranch };

  /// Searches from one of u's neighbours, and marks all that it reached.
  Mark search_from(NodeId start, std::size_t budget);

  const Assignment& state_;
  Buffer<Mark> marks_;
  Vector<NodeId> seen_;
  Vector<NodeId> load_;
  std::size_t unreached_ = 0;  ///< Neighbours of u in its block that no search has met.
  EdgeId work_ = 0;
  bool has_trunk_ = false;
};

}  // namespace sluice::multilevel
