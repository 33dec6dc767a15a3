#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "core/allocation.hpp"
#include "core/types.hpp"

namespace sluice {

/// A block for each node, in the narrowest type that holds them. An element is a *label*: the
/// block plus one, so that 0 means none and fresh pages need no writing.
class BlockArray {
 public:
  explicit BlockArray(BlockId blocks = 0) : width_(bytes_per_node(blocks)) {}
  BlockArray(std::span<const BlockId> values, BlockId blocks);
  BlockArray(const BlockArray& other);
  BlockArray& operator=(const BlockArray& other) { return *this = BlockArray(other); }
  BlockArray(BlockArray&&) noexcept = default;
  BlockArray& operator=(BlockArray&&) noexcept = default;

  static int bytes_per_node(BlockId blocks) { return blocks < 256 ? 1 : (blocks < 65536 ? 2 : 4); }

  [[nodiscard]] NodeId size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const { return capacity_ * width_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  /// A copy that can grow to so many nodes, or to its own size, without an allocation.
  [[nodiscard]] BlockArray with_capacity(std::size_t nodes) const;
  /// New nodes have no block. Amortised O(1) for each.
  void grow(NodeId nodes);

  /// Calls use(labels) with a pointer of the elements' type: for loops that must be fast.
  template <class Use>
  decltype(auto) with_labels(Use&& use) const {
    if (width_ == 1) return use(static_cast<std::uint8_t*>(data_.get()));
    if (width_ == 2) return use(static_cast<std::uint16_t*>(data_.get()));
    return use(static_cast<std::uint32_t*>(data_.get()));
  }

  /// kNoBlock if the node has none.
  [[nodiscard]] BlockId operator[](NodeId u) const {
    return with_labels([u](const auto* labels) { return static_cast<BlockId>(labels[u]) - 1; });
  }

  void set(NodeId u, BlockId block) {
    with_labels([=]<class Label>(Label* labels) { labels[u] = static_cast<Label>(block + 1); });
  }

 private:
  struct Free {
    void operator()(void* data) const { release_bytes(data, bytes); }
    std::size_t bytes;
  };
  std::unique_ptr<void, Free> data_;
  int width_;
  NodeId size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace sluice
