#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "core/threads.hpp"
#include "multilevel/common/connections.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/hypergraph/block_sums.hpp"
#include "multilevel/hypergraph/level.hpp"
#include "multilevel/hypergraph/pin_counts.hpp"

namespace sluice::multilevel::hyper {

/// A k-way assignment with the gains of its moves, which any number of tasks may read at once.
///
/// A free node's affinity to a block is the weight of its nets that have a quorum of their other
/// pins there: one pin for km1, all of them for cut-net. For both, a move gains the affinity to its
/// target less that to its source. Nets too large for that to be cheap are left out.
class GainCache {
 public:
  using Affinity = BlockSums<Weight>::Entry;

  struct Move {
    BlockId to = kNoBlock;
    Weight gain = 0;  ///< Without a target: that of a move to a block with no affinity.
  };

  /// What a move does to one of the node's nets.
  struct Crossing {
    NodeId net;
    BlockId from;
    BlockId to;
    /// By how much the net's other pins in those blocks exceed the quorum.
    std::int32_t left;
    std::int32_t met;

    /// A pin sees one pin fewer in its own block than the others do, so either of two counts tips.
    [[nodiscard]] bool matters() const { return left == -1 || left == 0 || met == -1 || met == 0; }
    [[nodiscard]] Weight gain(Weight weight) const {
      return (met >= 0 ? weight : 0) - (left >= 0 ? weight : 0);
    }
    /// Whether a pin in block `own` loses affinity to the source, or wins some to the target.
    [[nodiscard]] bool lowers(BlockId own) const { return left == (own == from ? 0 : -1); }
    [[nodiscard]] bool raises(BlockId own) const { return met == (own == to ? 0 : -1); }
  };

  /// Borrows everything.
  GainCache(const Level& level, std::span<BlockId> blocks, std::span<const Weight> limits,
            NetObjective objective, Threads& threads, std::span<const Weight> floors = {});

  [[nodiscard]] const Level& level() const { return level_; }
  [[nodiscard]] Threads& threads() const { return threads_; }
  [[nodiscard]] NetObjective objective() const {
    return cut_net_ ? NetObjective::kCutNet : NetObjective::kConnectivity;
  }
  [[nodiscard]] const Loads& loads() const { return state_.loads; }
  [[nodiscard]] std::span<const BlockId> blocks() const { return state_.blocks; }
  [[nodiscard]] BlockId block(NodeId u) const { return state_.blocks[u]; }
  [[nodiscard]] std::span<const Weight> floors() const { return floors_; }
  [[nodiscard]] const PinCounts& pin_counts() const { return pin_counts_; }
  /// To the other blocks, in their order. For cut-net, one of 0 marks a block as adjacent.
  [[nodiscard]] std::span<const Affinity> affinities(NodeId u) const {
    return shards_[u >> shard_bits_][row_of(u)];
  }
  [[nodiscard]] Weight affinity(NodeId u, BlockId other) const {
    return shards_[u >> shard_bits_].sum(row_of(u), other);
  }
  [[nodiscard]] Weight own_affinity(NodeId u) const { return own_affinities_[u]; }
  /// `left` and `met` count the net's pins in the two blocks, without the one that moves.
  [[nodiscard]] Crossing crossing(NodeId net, BlockId from, BlockId to, NodeId left,
                                  NodeId met) const {
    return {net, from, to, static_cast<std::int32_t>(left - quorum(net)),
            static_cast<std::int32_t>(met - quorum(net))};
  }

  /// Whether u's block keeps a node without it, and loses no weight that its floor needs.
  [[nodiscard]] bool can_leave(NodeId u) const {
    const BlockId from = block(u);
    return loads().can_spare_node(from) &&
           (floors_.empty() ||
            level_.hypergraph.weight(u) <= std::max<Weight>(0, loads().load(from) - floors_[from]));
  }
  /// Ranks the moves that shift weight: heavy nodes first, whether they gain or lose.
  [[nodiscard]] double gain_for_weight(NodeId u, Weight gain) const {
    const double weight = loads().scaled_weight(u);
    return gain > 0 ? static_cast<double>(gain) * weight : static_cast<double>(gain) / weight;
  }
  /// The free nodes of cut nets.
  [[nodiscard]] Buffer<NodeId> boundary() const;
  /// The objective, over the nets that are not left out. O(nets).
  [[nodiscard]] Weight cost() const;

  /// The best move to an adjacent block with room. Ties go to the roomier block.
  [[nodiscard]] Move best_move(NodeId u) const {
    return best_move_among(u, [&](BlockId b) { return loads().fits(u, b); });
  }

  /// The same among the adjacent blocks that `accepts` lets the node into.
  template <class Accepts>
  [[nodiscard]] Move best_move_among(NodeId u, const Accepts& accepts) const {
    Move best{kNoBlock, 0};
    Weight best_room = -kMaxWeightSum;
    for (const auto [b, sum] : affinities(u)) {
      if (sum < best.gain) continue;
      const Weight room = loads().room(b);
      if ((sum == best.gain && room <= best_room) || !accepts(b)) continue;
      best = {b, sum};
      best_room = room;
    }
    return {best.to, best.gain - own_affinity(u)};
  }

  /// Updates the affinities at once. No shift may be waiting.
  void move(NodeId u, BlockId to);
  /// The free nodes for which the latest move raised a gain, perhaps more than once.
  [[nodiscard]] std::span<const NodeId> raised() const { return raised_; }

  /// A move that updates only the loads and the pin counts, in O(degree). Returns its exact gain.
  Weight shift(NodeId u, BlockId to);
  /// The number of shifts that wait for `settle`.
  [[nodiscard]] std::size_t shifts() const { return shifts_.size(); }
  /// Takes back all but the first so many of them.
  void keep_shifts(std::size_t count);
  /// Brings the affinities up to date with the shifts, in parallel.
  void settle();

 private:
  struct Shift {
    NodeId node;
    BlockId from;
    std::size_t first_crossing;
  };

  /// Of one affinity. Without a block, all of the node's are to be computed anew.
  struct Change {
    NodeId node;
    BlockId block;
    Weight weight;
  };

  struct Scratch {
    ConnectionCounter counter;
    Buffer<Affinity> row;
  };

  [[nodiscard]] NodeId quorum(NodeId net) const {
    return cut_net_ ? static_cast<NodeId>(level_.hypergraph.by_net().degree(net) - 1) : 1;
  }
  [[nodiscard]] NodeId row_of(NodeId u) const { return u & ((NodeId{1} << shard_bits_) - 1); }
  void compute(NodeId u, Scratch& scratch);
  void add_changes(const Crossing& crossing, Buffer<Change>& changes) const;
  void apply(const Change& change);
  void apply_all(std::span<const Change> changes);

  const Level& level_;
  Threads& threads_;
  Assignment state_;
  std::span<const Weight> floors_;
  bool cut_net_;
  PinCounts pin_counts_;
  /// Each run of 2^shard_bits_ nodes has its rows in a store of its own, which one task changes.
  int shard_bits_;
  Vector<BlockSums<Weight>> shards_;
  Buffer<Weight> own_affinities_;
  Buffer<Shift> shifts_;
  Buffer<Crossing> crossings_;
  Buffer<std::uint8_t> has_shifted_;
  Buffer<Change> changes_;
  Buffer<NodeId> raised_;
  PerThread<Scratch> scratch_;
};

}  // namespace sluice::multilevel::hyper
