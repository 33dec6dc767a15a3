// Cuts a graph's nodes into ranges that take about equally long to visit, wherever its hubs are.
#pragma once

#include <algorithm>

#include "graph/graph.hpp"

namespace sluice {

class NodePieces {
 public:
  /// A node takes about as much time as so many entries.
  static constexpr EdgeId kEntriesPerNode = 8;
  /// In entries. Smaller pieces shorten the span, and larger ones save on their upkeep.
  static constexpr EdgeId kSmallest = 1 << 11;
  static constexpr EdgeId kLargest = 1 << 13;
  static constexpr NodeId kMostNodes = kLargest / kEntriesPerNode;

  explicit NodePieces(const Graph& graph)
      : graph_(graph),
        total_(graph.entries() + kEntriesPerNode * graph.nodes()),
        size_(std::clamp(total_ / kEnough, kSmallest, kLargest)) {}

  [[nodiscard]] std::size_t count() const { return (total_ + size_ - 1) / size_; }

  /// The first node of a piece, or nodes() after the last. A piece may be empty. O(log n).
  [[nodiscard]] NodeId start(std::size_t piece) const {
    NodeId low = 0;
    for (NodeId high = graph_.nodes(); low < high;) {
      const NodeId middle = low + (high - low) / 2;
      const bool is_before = graph_.first_entry(middle) + kEntriesPerNode * middle < piece * size_;
      is_before ? low = middle + 1 : high = middle;
    }
    return low;
  }

  /// Runs body(piece, begin, end) for all of them in parallel.
  template <class Body>
  void for_each(Threads& threads, const Body& body) const {
    threads.for_each(count(), [&](std::size_t i) { body(i, start(i), start(i + 1)); });
  }

 private:
  static constexpr EdgeId kEnough = 2048;

  const Graph& graph_;
  EdgeId total_;
  EdgeId size_;
};

}  // namespace sluice
