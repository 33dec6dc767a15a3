// A page's private view of the labels, for work that moves its nodes while other pages are worked
// on.
#pragma once

#include <array>
#include <bit>
#include <span>

#include "graph/compact_rows.hpp"
#include "multilevel/common/objective.hpp"

namespace sluice::sketch {

/// The labels of a page's nodes, which may be changed here, and of their neighbours. Fetching those
/// in a loop of their own lets the cache misses overlap.
class PageLabels {
 public:
  /// labels[u] is u's label plus `offset`.
  template <class Label>
  void open(const RowPage& page, const Label* labels, NodeId offset) {
    rows_ = page.rows.view();
    first_ = page.first;
    labels_.resize(rows_.rows + rows_.entries());
    places_.resize(rows_.entries());
    for (NodeId row = 0; row < rows_.rows; ++row) {
      labels_[row] = static_cast<BlockId>(labels[first_ + row] - offset);
    }
  }

  /// Fetches the labels that the rows from `begin` up to `end` name.
  template <class Label>
  void fetch(NodeId begin, NodeId end, const Label* labels, NodeId offset) {
    const NodeId count = rows_.rows;
    const NodeId first = first_;
    const NodeId* const targets = rows_.targets;
    BlockId* const outside = labels_.data() + count;
    NodeId* const places = places_.data();
    const auto stop = static_cast<NodeId>(rows_.offsets[end]);
    for (auto e = static_cast<NodeId>(rows_.offsets[begin]); e < stop; ++e) {
      const NodeId v = targets[e];
      outside[e] = static_cast<BlockId>(labels[v] - offset);
      places[e] = multilevel::select(v - first < count, v - first, count + e);
    }
  }

  /// Has the cache load table[label] for the labels of all entries, which have been fetched.
  template <class Value>
  void prefetch(const Value* table) const {
    for (std::size_t i = rows_.rows; i < labels_.size(); ++i) {
      __builtin_prefetch(table + static_cast<NodeId>(labels_[i]), 0, 2);
    }
  }

  BlockId& operator[](NodeId row) { return labels_[row]; }

  /// Of a fetched row, or of its first `most` entries. The labels lie below `range`.
  [[gnu::always_inline]] multilevel::Connections connections(NodeId row, std::size_t range,
                                                             EdgeId most = kNoNode) {
    const EdgeId begin = rows_.offsets[row];
    const EdgeId end = std::min(rows_.offsets[row + 1], begin + most);
    const BlockId* const labels = labels_.data();
    const NodeId* const places = places_.data();
    return counter_.sum(std::min<std::size_t>(end - begin, range), [&](const auto& add) {
      if (const Weight* const weights = rows_.target_weights) {
        for (EdgeId e = begin; e < end; ++e) add(labels[places[e]], weights[e]);
      } else {
        for (EdgeId e = begin; e < end; ++e) add(labels[places[e]], 1);
      }
    });
  }

  /// The same, but nothing if the row names only its own label. It is quick where a row names at
  /// most one other, as most do at the border of two blocks.
  [[gnu::always_inline]] multilevel::Connections border_connections(NodeId row, std::size_t range) {
    const BlockId own = labels_[row];
    const BlockId* const labels = labels_.data();
    const NodeId* const places = places_.data();
    // Of the differences from the own label, the bits that any has and those that all have.
    BlockId any = 0;
    BlockId all = ~0;
    Weight inside = 0;
    Weight total = 0;
    const auto scan = [&](const auto& weight_of) {
      for (EdgeId e = rows_.offsets[row], end = rows_.offsets[row + 1]; e < end; ++e) {
        const BlockId difference = labels[places[e]] ^ own;
        const BlockId is_own = -static_cast<BlockId>(difference == 0);
        any |= difference;
        all &= difference | is_own;
        inside += weight_of(e) & is_own;
        total += weight_of(e);
      }
    };
    const Weight* const weights = rows_.target_weights;
    weights != nullptr ? scan([=](EdgeId e) { return weights[e]; })
                       : scan([](EdgeId /*e*/) { return Weight{1}; });
    if (any == 0) return {};
    if (any != all) return connections(row, range);
    pair_ = {{{own, inside}, {own ^ any, total - inside}}};
    return pair_;
  }

 private:
  Adjacency rows_;
  NodeId first_ = 0;
  Buffer<BlockId> labels_;  ///< Of the rows, and then of the entries.
  Buffer<NodeId> places_;   ///< Where each entry's label is.
  multilevel::ConnectionCounter counter_;
  std::array<multilevel::Connection, 2> pair_{};
};

/// What a page's moves have added to each label's load. Labels that share a slot blur each other's
/// loads. That costs only a better choice, since limits are checked again when the moves are made.
template <class Load>
class LoadChanges {
 public:
  void reset(std::size_t labels) {
    changes_.assign(std::min<std::size_t>(std::bit_ceil(labels), kMostSlots), 0);
    mask_ = static_cast<NodeId>(changes_.size() - 1);
  }
  Load& operator[](BlockId label) { return changes_[static_cast<NodeId>(label) & mask_]; }

 private:
  static constexpr std::size_t kMostSlots = kPageSize;
  Buffer<Load> changes_;
  NodeId mask_ = 0;
};

}  // namespace sluice::sketch
