#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include "containers/buffer.hpp"
#include "core/types.hpp"

namespace sluice {

/// Numbers the few nodes that a local search meets, in the order of meeting. Its memory follows
/// their count, so every thread can have one. Unlike RowTable, it grows as needed.
class NodeSlots {
 public:
  NodeSlots() { rebuild(kSmallest); }

  /// kNoNode if the node has none.
  [[nodiscard]] NodeId find(NodeId node) const { return table_[place_of(node)].slot; }

  /// The node must be new.
  NodeId add(NodeId node) {
    const auto slot = static_cast<NodeId>(nodes_.size());
    nodes_.push_back(node);
    table_[place_of(node)] = {node, slot};
    if (nodes_.size() * kPlacesPerNode > table_.size()) rebuild(2 * table_.size());
    return slot;
  }

  /// By slot.
  [[nodiscard]] std::span<const NodeId> nodes() const { return nodes_; }

  void clear() {
    // In this order, no node's search passes a place that has been freed.
    for (; !nodes_.empty(); nodes_.pop_back()) table_[place_of(nodes_.back())] = kFree;
  }

 private:
  struct Entry {
    NodeId node;
    NodeId slot;
  };
  static constexpr Entry kFree{kNoNode, kNoNode};
  /// A collision costs a wrong branch, so the table is kept sparse.
  static constexpr std::size_t kPlacesPerNode = 4;
  static constexpr std::size_t kSmallest = 1 << 11;

  [[nodiscard]] std::size_t place_of(NodeId node) const {
    std::size_t place = node * 0x9e3779b97f4a7c15ULL >> shift_;
    while (std::min(table_[place].node ^ node, ~table_[place].node) != 0) [[unlikely]] {
        place = (place + 1) & (table_.size() - 1);
      }
    return place;
  }

  [[gnu::noinline]] void rebuild(std::size_t size) {
    table_.assign(size, kFree);
    shift_ = std::countl_zero(size) + 1;
    for (NodeId slot = 0; slot < nodes_.size(); ++slot) {
      table_[place_of(nodes_[slot])] = {nodes_[slot], slot};
    }
  }

  Buffer<Entry> table_;
  int shift_ = 0;
  Buffer<NodeId> nodes_;
};

}  // namespace sluice
