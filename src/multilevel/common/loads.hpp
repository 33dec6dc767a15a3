#pragma once

#include <span>

#include "containers/vector.hpp"
#include "core/threads.hpp"
#include "multilevel/common/level.hpp"

namespace sluice::multilevel {

/// A move that can be made or undone without a look at the node's block.
struct Shift {
  NodeId node;
  BlockId from;
  BlockId to;
};

/// What each block weighs and may weigh, under every balance constraint. Borrows the level.
class Loads {
 public:
  /// Blocks of a partition, none of which may lose its last node. `limits` is borrowed.
  Loads(const Level& level, std::span<const BlockId> blocks, std::span<const Weight> limits);
  Loads(const Level& level, std::span<const BlockId> blocks, std::span<const Weight> limits,
        Threads& threads);
  /// The same with empty blocks, which `place` fills.
  Loads(const Level& level, std::span<const Weight> limits);
  /// Clusters, which may become empty and share one limit: kMaxWeightSum for none. Only the first
  /// constraint counts.
  Loads(const Level& level, std::span<const BlockId> blocks, std::size_t count, Weight limit);

  [[nodiscard]] BlockId blocks() const { return static_cast<BlockId>(count()); }
  [[nodiscard]] std::size_t count() const { return loads_.size() / constraints_; }
  [[nodiscard]] Weight load(BlockId b, std::size_t c = 0) const { return loads_[at(b) + c]; }
  [[nodiscard]] Weight limit(BlockId b, std::size_t c = 0) const {
    return limits_.empty() ? shared_limit_ : limits_[at(b) + c];
  }
  [[nodiscard]] Weight room(BlockId b, std::size_t c = 0) const { return limit(b, c) - load(b, c); }
  /// The number of nodes. Kept for the blocks of a partition only.
  [[nodiscard]] NodeId size(BlockId b) const { return sizes_[b]; }
  [[nodiscard]] bool can_spare_node(BlockId b) const { return sizes_.empty() || sizes_[b] > 1; }
  /// What the level's least_fill asks of the block.
  [[nodiscard]] Weight floor(BlockId b) const { return floors_.empty() ? 0 : floors_[b]; }
  /// Puts exact floors, or none, in place of those.
  void set_floors(std::span<const Weight> floors) { floors_.assign(floors.begin(), floors.end()); }
  /// The weight that is missing below the floors, over all blocks. O(k).
  [[nodiscard]] Weight shortfall() const;
  /// Whether u's block keeps a node and its floor without it.
  [[nodiscard]] bool can_spare(NodeId u, BlockId b) const {
    return can_spare_node(b) &&
           (floors_.empty() || load(b) - level_->graph.weight(u) >= floors_[b]);
  }

  void prefetch(BlockId b) const { __builtin_prefetch(loads_.data() + at(b)); }

  [[nodiscard]] bool fits(NodeId u, BlockId b) const {
    if (level_->graph.weight(u) > room(b)) return false;
    for (std::size_t c = 1; c < constraints_; ++c) {
      const Weight weight = level_->weight(u, c);
      if (weight > 0 && weight > room(b, c)) return false;
    }
    return true;
  }

  [[nodiscard]] bool overloaded(BlockId b) const {
    for (std::size_t c = 0; c < constraints_; ++c) {
      if (room(b, c) < 0) return true;
    }
    return false;
  }

  void place(NodeId u, BlockId b) {
    for (std::size_t c = 0; c < constraints_; ++c) loads_[at(b) + c] += level_->weight(u, c);
    ++sizes_[b];
  }

  void move(NodeId u, BlockId from, BlockId to) {
    for (std::size_t c = 0; c < constraints_; ++c) {
      const Weight weight = level_->weight(u, c);
      loads_[at(from) + c] -= weight;
      loads_[at(to) + c] += weight;
    }
    if (sizes_.empty()) return;
    --sizes_[from];
    ++sizes_[to];
  }

  /// For the blocks of a partition only, as is the next.
  void move_all(std::span<const Shift> moves, Threads& threads);
  /// Makes the moves at once, but for those that would leave a block empty or below its floor,
  /// which it removes from the list.
  void move_what_can_be_spared(Buffer<Shift>& moves, Threads& threads);

  /// Converts a constraint's weights into those of the first, so that their totals agree.
  [[nodiscard]] double scale(std::size_t c) const { return c == 0 ? 1 : scales_[c - 1]; }
  /// A node's scaled weights, summed.
  [[nodiscard]] double scaled_weight(NodeId u) const {
    auto sum = static_cast<double>(level_->graph.weight(u));
    for (std::size_t c = 1; c < constraints_; ++c) {
      sum += scale(c) * static_cast<double>(level_->weight(u, c));
    }
    return sum;
  }
  /// The scaled weight above the limits, over all blocks: 0 exactly if all hold. O(k).
  [[nodiscard]] double overload() const { return overload(0, blocks()); }
  [[nodiscard]] double overload(BlockId begin, BlockId end) const;
  [[nodiscard]] double overload(Threads& threads) const;
  /// By how much the block's overload grows if u joins it (sign 1) or leaves it (sign -1).
  [[nodiscard]] double overload_change(NodeId u, BlockId b, int sign) const;

 private:
  /// For each i below `count`, changes(i, add) calls add(node, block, 1 or -1).
  template <class Changes>
  void add_all(std::size_t count, Threads& threads, const Changes& changes);

  /// Cluster ids use all 32 bits.
  [[nodiscard]] std::size_t at(BlockId b) const { return static_cast<NodeId>(b) * constraints_; }

  const Level* level_;
  std::size_t constraints_ = 1;
  std::span<const Weight> limits_;
  Weight shared_limit_ = 0;
  Vector<Weight> loads_;
  Vector<NodeId> sizes_;
  Vector<Weight> floors_;  ///< Empty if there are none.
  Vector<double> scales_;
};

/// The weight that is missing below `floors`, which may be empty. O(k).
Weight shortfall(const Loads& loads, std::span<const Weight> floors);

/// A level's nodes in their blocks: what every refiner works on. Borrows the level and the blocks.
struct Assignment {
  Assignment(const Level& of, std::span<BlockId> labels, std::span<const Weight> limits)
      : level(of), graph(of.graph), blocks(labels), loads(of, labels, limits) {}
  Assignment(const Level& of, std::span<BlockId> labels, std::span<const Weight> limits,
             Threads& threads)
      : level(of), graph(of.graph), blocks(labels), loads(of, labels, limits, threads) {}
  Assignment(const Level& of, std::span<BlockId> labels, std::size_t clusters, Weight limit)
      : level(of), graph(of.graph), blocks(labels), loads(of, labels, clusters, limit) {}

  void move(NodeId u, BlockId to) {
    loads.move(u, blocks[u], to);
    blocks[u] = to;
  }

  const Level& level;
  const Graph& graph;
  std::span<BlockId> blocks;
  Loads loads;
};

/// A node with a block: where it goes or, in a log of moves to undo, where it was.
struct Placement {
  NodeId node;
  BlockId block;
};

}  // namespace sluice::multilevel
