#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <vector>

#include "core/random.hpp"
#include "multilevel/loads.hpp"

// How label propagation walks through one chunk of consecutive nodes, and what it sees there.
namespace sluice::multilevel {

inline constexpr NodeId kMaxChunk = 1024;

/// A chunk's active free nodes by rising class of degree, and at random within a class: leaves
/// choose first, so that hubs find clusters worth joining.
class VisitOrder {
 public:
  std::span<const NodeId> of(const Level& level, std::span<const std::uint8_t> active, NodeId begin,
                             NodeId end, Random& random) {
    std::array<NodeId, 67> starts{};
    const auto degree_class = [&](NodeId u) { return std::bit_width(level.graph.degree(u)); };
    NodeId count = 0;
    for (NodeId u = begin; u < end; ++u) {
      if (active[u] == 0 || level.is_fixed(u)) continue;
      shuffled_[count] = u;
      std::swap(shuffled_[count], shuffled_[random.below(count + 1)]);
      ++count;
      ++starts[degree_class(u) + 1];
    }
    for (std::size_t i = 1; i < starts.size(); ++i) starts[i] += starts[i - 1];
    for (NodeId i = 0; i < count; ++i) sorted_[starts[degree_class(shuffled_[i])]++] = shuffled_[i];
    return {sorted_.data(), count};
  }

 private:
  std::array<NodeId, kMaxChunk> shuffled_;
  std::array<NodeId, kMaxChunk> sorted_;
};

/// The assignment as it is.
struct DirectView {
  [[nodiscard]] auto block_reader() const {
    return [blocks = state.blocks.data()](NodeId u) { return blocks[u]; };
  }
  [[nodiscard]] Weight load(BlockId b) const { return state.loads.load(b); }
  [[nodiscard]] bool fits(NodeId u, BlockId b) const { return state.loads.fits(u, b); }

  const Assignment& state;
};

/// The assignment as it was when the wave began, plus the moves of one chunk.
class ChunkView {
 public:
  void open(const Assignment& state, NodeId begin, NodeId end) {
    state_ = &state;
    begin_ = begin;
    blocks_.assign(state.blocks.begin() + begin, state.blocks.begin() + end);
    changes_.assign(kSlots, 0);
  }

  [[nodiscard]] auto block_reader() const {
    return [all = state_->blocks.data(), own = blocks_.data(), begin = begin_,
            size = static_cast<NodeId>(blocks_.size())](NodeId u) {
      // Indexing instead of branching: whether a neighbour is in the chunk can't be predicted.
      const bool inside = u - begin < size;
      const std::array<const BlockId*, 2> arrays{all, own};
      return arrays[inside][u - (begin & -static_cast<NodeId>(inside))];
    };
  }

  [[nodiscard]] Weight load(BlockId b) const {
    return std::max<Weight>(0, state_->loads.load(b) + changes_[slot(b)]);
  }
  [[nodiscard]] bool fits(NodeId u, BlockId b) const {
    return state_->graph.weight(u) <= state_->loads.limit(b) - load(b);
  }

  void move(NodeId u, BlockId to) {
    const Weight weight = state_->graph.weight(u);
    changes_[slot(blocks_[u - begin_])] -= weight;
    changes_[slot(to)] += weight;
    blocks_[u - begin_] = to;
  }

 private:
  /// Blocks that share a slot blur each other's loads. That costs only a better choice, since
  /// limits are checked again when the moves are applied.
  static constexpr NodeId kSlots = 4 * kMaxChunk;
  static NodeId slot(BlockId b) { return static_cast<NodeId>(b) % kSlots; }

  const Assignment* state_ = nullptr;
  NodeId begin_ = 0;
  std::vector<BlockId> blocks_;
  std::vector<Weight> changes_;
};

}  // namespace sluice::multilevel
