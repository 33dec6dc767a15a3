#pragma once

#include <algorithm>

#include "containers/vector.hpp"
#include "graph/node_pieces.hpp"
#include "multilevel/common/loads.hpp"

// What label propagation sees while it walks through one chunk of consecutive nodes.
namespace sluice::multilevel {

inline constexpr NodeId kMaxChunk = NodePieces::kMostNodes;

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
    size_ = end - begin;
    blocks_.resize(kMaxChunk);
    std::copy_n(state.blocks.begin() + begin, size_, blocks_.begin());
    changes_.assign(kSlots, 0);
  }

  [[nodiscard]] auto block_reader() const {
    return [all = state_->blocks.data(), own = blocks_.data(), begin = begin_,
            size = size_](NodeId u) {
      // Masks instead of a branch: whether a neighbour is in the chunk can't be predicted.
      const BlockId inside = -static_cast<BlockId>(u - begin < size);
      return (own[(u - begin) % kMaxChunk] & inside) | (all[u] & ~inside);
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
  NodeId size_ = 0;
  Vector<BlockId> blocks_;
  Vector<Weight> changes_;
};

}  // namespace sluice::multilevel
