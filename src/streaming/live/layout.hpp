// The nodes of a live graph, and a way to put them in blocks.
#pragma once

#include "containers/block_array.hpp"
#include "streaming/live/paged_graph.hpp"

namespace sluice::live {

struct Nodes {
  NodeId bound = 0;  ///< Above every id that has ever had a node.
  NodeId count = 0;
  Weight total_weight = 0;
  Buffer<Weight> weights;  ///< Empty while all are 1.

  [[nodiscard]] Weight weight(NodeId u) const { return weights.empty() ? 1 : weights[u]; }
};

/// The cut and the nodes at it, counted page by page, so that a change costs only its own pages.
class CutIndex {
 public:
  /// For a page with a node that has moved, or a neighbour of one.
  void invalidate(NodeId page) noexcept {
    if (page < pages_.size()) pages_[page].revision = kStale;
  }
  /// Counts the pages again that have changed or were invalidated.
  void update(const PagedGraph& graph, const BlockArray& blocks, Threads& threads);

  [[nodiscard]] Weight cut() const { return cut_; }
  /// It covers the graph's pages.
  [[nodiscard]] const NodeSet& border() const { return border_; }

 private:
  static constexpr std::uint64_t kStale = ~std::uint64_t{0};
  struct Page {
    std::uint64_t revision = 0;
    Weight cut = 0;  ///< Of the edges to lower ids.
  };

  Vector<Page> pages_;
  NodeSet border_;
  Weight cut_ = 0;
};

struct Layout {
  explicit Layout(BlockId count) : blocks(count), empty_blocks(count) {
    long_fill(loads, count);
    long_fill(sizes, count);
  }

  [[nodiscard]] BlockId count() const { return static_cast<BlockId>(loads.size()); }

  void add(NodeId u, Weight weight, BlockId b) noexcept {
    blocks.set(u, b);
    loads[b] += weight;
    empty_blocks -= sizes[b]++ == 0 ? 1 : 0;
  }
  void take(NodeId u, Weight weight) noexcept {
    const BlockId b = blocks[u];
    blocks.set(u, kNoBlock);
    loads[b] -= weight;
    empty_blocks += --sizes[b] == 0 ? 1 : 0;
  }
  void move(NodeId u, Weight weight, BlockId to) noexcept {
    take(u, weight);
    add(u, weight, to);
  }

  BlockArray blocks;  ///< An id without a node has none.
  Vector<Weight> loads;
  Vector<NodeId> sizes;
  BlockId empty_blocks;
  CutIndex index;
};

}  // namespace sluice::live
