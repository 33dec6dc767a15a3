#pragma once

#include "containers/vector.hpp"
#include "core/threads.hpp"
#include "graph/graph.hpp"
#include "graph/hierarchy.hpp"
#include "graph/result.hpp"

namespace sluice {

/// Sums the cut, and with a hierarchy the traffic at each level, from edges that come once each.
class CutTally {
 public:
  /// `hierarchy` may be null.
  explicit CutTally(const Hierarchy* hierarchy)
      : hierarchy_(hierarchy), traffic_(hierarchy != nullptr ? hierarchy->levels() + 1 : 0, 0) {}

  void add(BlockId a, BlockId b, Weight weight) {
    cut_ += weight & -static_cast<Weight>(a != b);
    if (hierarchy_ != nullptr) traffic_[hierarchy_->level(a, b) + 1] += weight;
  }
  /// Without a hierarchy only: edges that are known to be cut.
  void add_cut(Weight weight) { cut_ += weight; }
  void merge(const CutTally& other);

  /// The communication cost with a hierarchy, else the cut. Refuses a cost above kMaxWeightSum.
  [[nodiscard]] Weight objective() const;
  /// Sets "cut", and with a hierarchy "cost" and "traffic".
  void report(Result& result) const;

 private:
  const Hierarchy* hierarchy_;
  Weight cut_ = 0;
  Vector<Weight> traffic_;  ///< The first is for edges that are not cut.
};

/// Of a complete assignment in memory.
CutTally tally_cut(const Graph& graph, std::span<const BlockId> blocks, const Hierarchy* hierarchy,
                   Threads& threads);

/// Refuses a graph whose communication cost could pass kMaxWeightSum.
void require_cost_fits(Weight total_edge_weight, const Hierarchy& hierarchy);

}  // namespace sluice
