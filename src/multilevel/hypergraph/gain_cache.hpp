#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/hypergraph/block_sums.hpp"
#include "multilevel/hypergraph/level.hpp"

namespace sluice::multilevel::hyper {

/// A k-way assignment with the gains of its moves.
///
/// A node's affinity to a block is the weight of its nets that have a quorum of their other pins
/// there: one pin for km1, all of them for cut-net. For both, a move gains the affinity to its
/// target less that to its source. Affinities are computed on first use and then kept up to date.
/// Nets too large for that to be cheap are left out.
class GainCache {
 public:
  struct Move {
    BlockId to = kNoBlock;
    Weight gain = 0;  ///< Without a target: that of a move to a block with no affinity.
  };

  /// Borrows everything.
  GainCache(const Level& level, std::span<BlockId> blocks, std::span<const Weight> limits,
            NetObjective objective, std::span<const Weight> floors = {});

  [[nodiscard]] const Level& level() const { return level_; }
  [[nodiscard]] const Loads& loads() const { return state_.loads; }
  [[nodiscard]] BlockId block(NodeId u) const { return state_.blocks[u]; }
  [[nodiscard]] std::span<const Weight> floors() const { return floors_; }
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
  [[nodiscard]] Vector<NodeId> boundary() const;
  /// The objective, over the nets that are not left out. O(nets).
  [[nodiscard]] Weight cost() const;

  /// The best move to an adjacent block with room. Ties go to the roomier block.
  Move best_move(NodeId u) {
    return best_move_among(u, [&](BlockId b) { return loads().fits(u, b); });
  }

  /// The same among the adjacent blocks that `accepts` lets the node into.
  template <class Accepts>
  Move best_move_among(NodeId u, const Accepts& accepts) {
    if (known_[u] == 0) compute(u);
    const BlockId from = block(u);
    Move best{kNoBlock, 0};
    Weight own = 0;
    Weight best_room = -kMaxWeightSum;
    for (const auto [b, sum] : affinities_[u]) {
      if (b == from) {
        own = sum;
      } else if (sum >= best.gain) {
        const Weight room = loads().room(b);
        if ((sum == best.gain && room <= best_room) || !accepts(b)) continue;
        best = {b, sum};
        best_room = room;
      }
    }
    return {best.to, best.gain - own};
  }

  void move(NodeId u, BlockId to);
  /// The free nodes for which the latest move raised a gain, perhaps more than once.
  [[nodiscard]] std::span<const NodeId> raised() const { return raised_; }

 private:
  [[nodiscard]] bool counts(NodeId net) const {
    const std::size_t size = level_.hypergraph.pins_of(net).size();
    return size >= 2 && size <= max_net_size_ && level_.hypergraph.net_weight(net) != 0;
  }
  [[nodiscard]] NodeId quorum(NodeId net) const {
    return cut_net_ ? static_cast<NodeId>(level_.hypergraph.pins_of(net).size() - 1) : 1;
  }
  void compute(NodeId u);

  const Level& level_;
  Assignment state_;
  std::span<const Weight> floors_;
  bool cut_net_;
  std::size_t max_net_size_;
  BlockSums<NodeId> pin_counts_;
  BlockSums<Weight> affinities_;
  Vector<std::uint8_t> known_;
  Vector<NodeId> raised_;
};

}  // namespace sluice::multilevel::hyper
