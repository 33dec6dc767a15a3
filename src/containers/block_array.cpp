#include "containers/block_array.hpp"

#include <algorithm>
#include <cstring>

namespace sluice {

BlockArray::BlockArray(std::span<const BlockId> values, BlockId blocks) : BlockArray(blocks) {
  grow(static_cast<NodeId>(values.size()));
  for (NodeId u = 0; u < size_; ++u) set(u, values[u]);
}

BlockArray::BlockArray(const BlockArray& other) : width_(other.width_) {
  grow(other.size_);
  if (size_ > 0) std::memcpy(data_.get(), other.data_.get(), std::size_t{size_} * width_);
}

BlockArray BlockArray::with_capacity(std::size_t nodes) const {
  BlockArray copy;
  copy.width_ = width_;
  copy.size_ = size_;
  copy.capacity_ = std::max<std::size_t>(nodes, size_);
  copy.data_ = {allocate_zeros(copy.bytes()), {copy.bytes()}};
  if (size_ > 0) std::memcpy(copy.data_.get(), data_.get(), std::size_t{size_} * width_);
  return copy;
}

void BlockArray::grow(NodeId nodes) {
  if (nodes > capacity_)
    *this = with_capacity(std::max<std::size_t>(nodes, capacity_ + capacity_ / 2));
  size_ = std::max(size_, nodes);
}

}  // namespace sluice
