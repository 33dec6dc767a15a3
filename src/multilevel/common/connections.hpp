#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>

#include "containers/buffer.hpp"
#include "graph/graph.hpp"

namespace sluice::multilevel {

/// The weight of a node's edges into one block or cluster.
struct Connection {
  BlockId block;
  Weight weight;
};
using Connections = std::span<const Connection>;

/// Sums edge weights by block, for one node or cluster at a time. Unlike RatingMap it is a hash
/// table sized by the degree, so it stays in the cache when there are as many labels as nodes.
class ConnectionCounter {
 public:
  /// Sums what edges(add) passes to add(block, weight), which names at most `most` blocks. They
  /// come in the order of their first edge, and last until the next call.
  template <class Edges>
  [[gnu::always_inline]] Connections sum(std::size_t most, const Edges& edges) {
    const std::size_t capacity = std::bit_ceil(4 * std::max<std::size_t>(most, 16));
    if (capacity > table_.size()) grow(capacity);
    const std::size_t size = std::min(table_.size(), 8 * capacity);
    const int shift = 64 - std::countr_zero(size);
    Connection* const table = table_.data();
    std::size_t* const used = used_.data();
    std::size_t count = 0;
    edges([&](BlockId block, Weight weight) __attribute__((always_inline)) {
      std::size_t slot = static_cast<NodeId>(block) * 0x9e3779b97f4a7c15ULL >> shift;
      // Only a collision branches; whether the block is new can't be predicted.
      while (std::min(static_cast<NodeId>(table[slot].block ^ block),
                      static_cast<NodeId>(~table[slot].block)) != 0)
        [[unlikely]] { slot = (slot + 1) & (size - 1); }
      used[count] = slot;
      count += table[slot].block == kNoBlock ? 1 : 0;
      table[slot].block = block;
      table[slot].weight += weight;
    });
    return collect(count);
  }

  /// The same for blocks below `range`, without hashing. It takes memory for all of them.
  template <class Edges>
  [[gnu::always_inline]] Connections sum_below(std::size_t range, const Edges& edges) {
    if (range >= sums_.size() || range > table_.size()) grow_directly(range);
    Connection* const table = table_.data();
    std::size_t* const used = used_.data();
    std::size_t count = 0;
    edges([&](BlockId block, Weight weight) __attribute__((always_inline)) {
      Connection& entry = table[static_cast<NodeId>(block)];
      used[count] = static_cast<NodeId>(block);
      count += static_cast<NodeId>(entry.block) >> 31;
      entry.block = block;
      entry.weight += weight;
    });
    return collect(count);
  }

  /// The connections of u, where block_of(v) is below `blocks`.
  template <class BlockOf>
  [[gnu::always_inline]] Connections of(const Graph& graph, NodeId u, std::size_t blocks,
                                        const BlockOf& block_of) {
    return sum(std::min<std::size_t>(graph.degree(u), blocks), [&](const auto& add) {
      graph.for_each_neighbor(u, [&](NodeId v, Weight weight) { add(block_of(v), weight); });
    });
  }

 private:
  [[gnu::always_inline]] Connections collect(std::size_t count) {
    Connection* const table = table_.data();
    const std::size_t* const used = used_.data();
    Connection* const sums = sums_.data();
    for (std::size_t i = 0; i < count; ++i) {
      Connection& entry = table[used[i]];
      sums[i].block = entry.block;
      sums[i].weight = entry.weight;
      entry = {kNoBlock, 0};
    }
    return {sums, count};
  }

  [[gnu::noinline]] void grow_directly(std::size_t range) {
    if (range > table_.size()) grow(std::bit_ceil(range));
    used_.resize(std::max(used_.size(), range + 1));
    sums_.resize(std::max(sums_.size(), range + 1));
  }

  [[gnu::noinline]] void grow(std::size_t capacity) {
    table_.clear();
    long_fill(table_, std::max<std::size_t>(capacity, 512), {kNoBlock, 0});
    used_.resize(table_.size() / 4 + 1);
    sums_.resize(table_.size() / 4);
  }

  Vector<Connection> table_;
  Buffer<std::size_t> used_;
  Buffer<Connection> sums_;
};

}  // namespace sluice::multilevel
