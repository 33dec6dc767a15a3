#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <utility>

#include "containers/buffer.hpp"
#include "core/types.hpp"

namespace sluice::multilevel::hyper {

/// Numbers the nodes, nets or blocks that one task meets, in the order in which it meets them. It
/// is a hash table, so its memory follows the task and not the level.
class LocalIds {
 public:
  /// With room for so many keys. It grows if there are more.
  explicit LocalIds(std::size_t keys = 0)
      : cells_(std::bit_ceil(std::max(kFewestCells, keys * kCellsPerKey))),
        shift_(64 - std::countr_zero(cells_.size())),
        full_(1 + capacity()) {}

  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(next_ - first_); }

  /// A new key gets the size before the call.
  [[gnu::always_inline]] NodeId insert(NodeId key) {
    if (next_ == full_) [[unlikely]] {
      grow();
    }
    Cell& cell = cells_[place_of(key)];
    const bool is_new = cell.stamp < first_;
    const NodeId stamp = is_new ? static_cast<NodeId>(next_) : cell.stamp;
    cell = {key, stamp};
    next_ += is_new ? 1 : 0;
    return static_cast<NodeId>(stamp - first_);
  }

  /// Whether the key is new.
  [[gnu::always_inline]] bool add(NodeId key) {
    const NodeId before = size();
    return insert(key) == before;
  }

  /// kNoNode for a key that was not inserted.
  [[nodiscard]] NodeId find(NodeId key) const {
    const Cell& cell = cells_[place_of(key)];
    return cell.stamp < first_ ? kNoNode : static_cast<NodeId>(cell.stamp - first_);
  }

  /// Takes constant time: the stamps in the table merely become too old.
  void clear() {
    if (next_ + capacity() >= kNoNode) [[unlikely]] {
      cells_.assign(cells_.size(), {});
      next_ = 1;
    }
    first_ = next_;
    full_ = first_ + capacity();
  }

 private:
  struct Cell {
    NodeId key = 0;
    NodeId stamp = 0;
  };

  static constexpr std::size_t kFewestCells = 512;
  /// A sparse table keeps collisions, and so mispredicted branches, rare.
  static constexpr std::size_t kCellsPerKey = 4;

  [[nodiscard]] std::size_t capacity() const { return cells_.size() / kCellsPerKey; }

  [[nodiscard, gnu::always_inline]] std::size_t place_of(NodeId key) const {
    std::size_t place = key * 0x9e3779b97f4a7c15ULL >> shift_;
    // One branch for both tests, since only their conjunction can be predicted.
    while ((static_cast<int>(cells_[place].stamp >= first_) &
            static_cast<int>(cells_[place].key != key)) != 0)
      [[unlikely]] { place = (place + 1) & (cells_.size() - 1); }
    return place;
  }

  [[gnu::noinline]] void grow() {
    const Buffer<Cell> old = std::exchange(cells_, Buffer<Cell>(2 * cells_.size()));
    const std::size_t age = std::exchange(first_, 1) - 1;
    next_ -= age;
    full_ = first_ + capacity();
    --shift_;
    for (const auto [key, stamp] : old) {
      if (stamp > age) cells_[place_of(key)] = {key, static_cast<NodeId>(stamp - age)};
    }
  }

  Buffer<Cell> cells_;
  std::size_t shift_;
  std::size_t first_ = 1;  ///< The stamp of id 0. A cell with a lower one is free.
  std::size_t next_ = 1;
  std::size_t full_;
};

}  // namespace sluice::multilevel::hyper
