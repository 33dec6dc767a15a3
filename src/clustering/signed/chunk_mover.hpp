// Single moves of the nodes of one chunk, while other threads work on other chunks.
#pragma once

#include "clustering/signed/chunks.hpp"
#include "core/random.hpp"

namespace sluice::signed_clustering {

/// What the chunks of a graph share.
struct MoverState {
  MoverState(const Graph& level, std::span<const BlockId> start, Threads& threads);

  const Graph& graph;
  /// Each node's label as the other chunks see it, and then each node's as its own chunk does.
  Buffer<BlockId> labels;
  Buffer<Weight> least_losses;
};

/// Moves nodes between clusters, old or new. It keeps a lower bound on each node's loss, so that a
/// search passes over the settled majority without reading its edges.
///
/// A new cluster gets a random name, which needs no agreement between threads. A name that is in
/// use far away does no harm, since `canonical` parts the two.
class ChunkMover {
 public:
  struct Move {
    BlockId target;  ///< kNoBlock if there is no move.
    Weight loss;     ///< The rise of the cut.
  };

  ChunkMover(MoverState& state, NodeId begin, NodeId end, RowScratch& scratch);

  [[nodiscard]] const Adjacency& rows() const { return rows_; }
  [[nodiscard]] NodeId begin() const { return begin_; }
  [[nodiscard]] NodeId end() const { return begin_ + size_; }
  [[nodiscard]] bool holds(NodeId u) const { return u - begin_ < size_; }
  [[nodiscard]] BlockId label(NodeId u) const { return latest_[u]; }
  /// No move of u loses less, but for leaving a neighbour that has joined it when it was alone,
  /// which that neighbour can undo. A negative bound says only that a move may gain.
  [[nodiscard]] Weight least_loss(NodeId u) const { return least_losses_[u]; }

  /// The best place for u but its own, if that loses at most `allowed_loss`. Ties are broken at
  /// random. O(degree).
  Move best_move(NodeId u, Weight allowed_loss, Random& random);
  /// Makes the move that best_move has just found for u.
  void apply(NodeId u, Move move);
  /// Moves u to any cluster.
  void place(NodeId u, BlockId cluster);
  /// Has the cache load what best_move will read of the nodes that follow order[turn].
  void prefetch(std::span<const NodeId> order, std::size_t turn) const;

  /// Shows the moves to the other chunks, while none of those moves a node. `is_shared` says that
  /// they may be publishing too.
  void publish(bool is_shared);

 private:
  Move rate(NodeId u, Weight allowed_loss, Random& random, RowScratch& scratch);

  Adjacency rows_;
  BlockId* published_;
  BlockId* latest_;
  Weight* least_losses_;
  RowScratch& scratch_;
  NodeId begin_;
  NodeId size_;
};

/// The nodes to visit among so many are listed first, so that the cache can load their edges.
inline constexpr NodeId kLookahead = 512;

}  // namespace sluice::signed_clustering
