#pragma once

#include <span>
#include <utility>

#include "containers/buffer.hpp"
#include "core/threads.hpp"
#include "graph/hypergraph.hpp"

namespace sluice::multilevel::hyper {

/// For each net, the blocks that it touches and its pins in each, in no order. A net that is left
/// out, being trivial or very large, touches none. A row has room for a block a pin, so none grows.
class PinCounts {
 public:
  struct Entry {
    BlockId block;
    NodeId pins;
  };

  /// Borrows the hypergraph.
  PinCounts(const Hypergraph& hypergraph, std::span<const BlockId> blocks, std::size_t block_count,
            Threads& threads);

  [[nodiscard]] std::span<const Entry> operator[](NodeId net) const {
    return {entries_.data() + offsets_[net], sizes_[net]};
  }

  /// The net's pins in each of two blocks.
  [[nodiscard]] std::pair<NodeId, NodeId> in(NodeId net, BlockId first, BlockId second) const {
    std::pair<NodeId, NodeId> counts;
    for (const auto [block, pins] : (*this)[net]) {
      counts.first += block == first ? pins : 0;
      counts.second += block == second ? pins : 0;
    }
    return counts;
  }

  /// Moves a pin, and returns the other pins in the two blocks.
  std::pair<NodeId, NodeId> move(NodeId net, BlockId from, BlockId to) {
    Entry* const row = entries_.data() + offsets_[net];
    Entry* source = row;
    while (source->block != from) ++source;
    const NodeId left = --source->pins;
    if (left == 0) *source = row[--sizes_[net]];
    return {left, add_pin(row, sizes_[net], to)};
  }

 private:
  /// Returns the count before.
  static NodeId add_pin(Entry* row, NodeId& size, BlockId block) {
    for (Entry& entry : std::span(row, size)) {
      if (entry.block == block) return entry.pins++;
    }
    row[size++] = {block, 1};
    return 0;
  }

  const EdgeId* offsets_;
  Buffer<NodeId> sizes_;
  Buffer<Entry> entries_;
};

}  // namespace sluice::multilevel::hyper
