#pragma once

#include <algorithm>
#include <cstddef>

#include "containers/node_slots.hpp"
#include "containers/vector.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/common/objective.hpp"

namespace sluice::multilevel {

/// One search's own moves on top of an assignment, with the connections of the nodes that were
/// asked about kept current by delta updates. Memory follows those nodes, and neither n nor k.
class ConnectionCache {
 public:
  struct Edge {
    NodeId node;
    NodeId slot;  ///< Or kNoNode, if it had none when the row's node last moved.
    Weight weight;
  };

  explicit ConnectionCache(const Assignment& state)
      : state_(state),
        constraints_(state.level.constraints),
        has_few_blocks_(state.loads.count() <= kFewBlocks),
        changes_((has_few_blocks_ ? state.loads.count() : 1) * constraints_, 0) {}

  [[nodiscard]] BlockId block(NodeId u) const {
    const NodeId slot = slots_.find(u);
    return *(slot != kNoNode ? &lists_[slot].block : &state_.blocks[u]);
  }
  [[nodiscard]] std::size_t slots() const { return lists_.size(); }
  [[nodiscard]] NodeId node_in(NodeId slot) const { return slots_.nodes()[slot]; }
  [[nodiscard]] BlockId block_in(NodeId slot) const { return lists_[slot].block; }

  [[nodiscard]] Weight load(BlockId b, std::size_t c = 0) const {
    return state_.loads.load(b, c) + changes_[change_of(b) + c];
  }
  [[nodiscard, gnu::always_inline]] bool fits(NodeId u, BlockId b) const {
    if (state_.graph.weight(u) > state_.loads.limit(b) - load(b)) return false;
    for (std::size_t c = 1; c < constraints_; ++c) {
      const Weight weight = state_.level.weight(u, c);
      if (weight > 0 && weight > state_.loads.limit(b, c) - load(b, c)) return false;
    }
    return true;
  }
  [[nodiscard]] bool can_spare(NodeId u, BlockId b) const {
    const Weight rest = load(b) - state_.graph.weight(u);
    return rest >= state_.loads.floor(b) && (rest > 0 || state_.loads.load(b) == 0);
  }

  /// Caches u if need be. Slots are small numbers, given out in the order of asking.
  NodeId slot(NodeId u) {
    const NodeId known = slots_.find(u);
    return known != kNoNode ? known : admit(u);
  }

  /// In no particular order, and without those of weight 0.
  [[nodiscard]] Connections connections(NodeId slot) const {
    return {entries_.data() + lists_[slot].start, lists_[slot].size};
  }

  void move(NodeId slot, BlockId to) {
    const NodeId u = node_in(slot);
    const BlockId from = std::exchange(lists_[slot].block, to);
    give_place_to(from);
    give_place_to(to);
    for (std::size_t c = 0; c < constraints_; ++c) {
      changes_[change_of(from) + c] -= state_.level.weight(u, c);
      changes_[change_of(to) + c] += state_.level.weight(u, c);
    }
    for (Edge& edge : row_of(slot)) {
      if (edge.slot == kNoNode) edge.slot = slots_.find(edge.node);
      if (edge.slot != kNoNode && edge.weight != 0) shift(lists_[edge.slot], from, to, edge.weight);
    }
  }

  /// The edges of a node that has moved. They last until another moves for the first time.
  std::span<Edge> row_of(NodeId slot) {
    if (lists_[slot].row == kNoRow) copy_row(slot);
    return {edges_.data() + lists_[slot].row, lists_[slot].degree};
  }

  /// Forgets the moves and the connections, so that the assignment may change.
  void clear() {
    slots_.clear();
    lists_.clear();
    entries_.clear();
    edges_.clear();
    changed_blocks_.clear();
    changes_.assign(has_few_blocks_ ? changes_.size() : constraints_, 0);
  }

 private:
  /// So many blocks have a place each for the changes to their loads. Of more, only those that have
  /// changed do, after one that stays 0 for all others.
  static constexpr std::size_t kFewBlocks = 512;
  static constexpr std::size_t kNoRow = std::numeric_limits<std::size_t>::max();

  struct List {
    std::size_t start;
    NodeId size;
    NodeId capacity;
    BlockId block;
    std::size_t row = kNoRow;
    std::size_t degree = 0;
  };

  [[nodiscard]] std::size_t change_of(BlockId b) const {
    const auto id = static_cast<NodeId>(b);
    return (has_few_blocks_ ? id : NodeId{changed_blocks_.find(id) + 1}) * constraints_;
  }
  void give_place_to(BlockId b) {
    if (has_few_blocks_ || change_of(b) != 0) return;
    changed_blocks_.add(static_cast<NodeId>(b));
    changes_.resize(changes_.size() + constraints_, 0);
  }

  NodeId admit(NodeId u) {
    const Connections all =
        counter_.of(state_.graph, u, state_.loads.count(), [&](NodeId v) { return block(v); });
    List list{entries_.size(), 0, static_cast<NodeId>(all.size() + 1), state_.blocks[u]};
    entries_.resize(list.start + list.capacity);
    for (const Connection& connection : all) {
      if (connection.weight != 0) entries_[list.start + list.size++] = connection;
    }
    lists_.push_back(list);
    return slots_.add(u);
  }

  void copy_row(NodeId slot) {
    List& list = lists_[slot];
    list.row = edges_.size();
    list.degree = state_.graph.degree(node_in(slot));
    edges_.resize(list.row + list.degree);
    state_.graph.for_each_neighbor(
        node_in(slot), [next = edges_.data() + list.row](NodeId v, Weight weight) mutable {
          *next++ = {v, kNoNode, weight};
        });
  }

  void shift(List& list, BlockId from, BlockId to, Weight weight) {
    add(list, from, -weight);
    add(list, to, weight);
  }

  void add(List& list, BlockId block, Weight weight) {
    Connection* const first = entries_.data() + list.start;
    for (Connection* entry = first; entry != first + list.size; ++entry) {
      if (entry->block != block) continue;
      if ((entry->weight += weight) == 0) *entry = first[--list.size];
      return;
    }
    if (list.size == list.capacity) relocate(list);
    entries_[list.start + list.size++] = {block, weight};
  }

  [[gnu::noinline]] void relocate(List& list) {
    const std::size_t start = entries_.size();
    list.capacity *= 2;
    entries_.resize(start + list.capacity);
    std::copy_n(entries_.data() + list.start, list.size, entries_.data() + start);
    list.start = start;
  }

  const Assignment& state_;
  std::size_t constraints_;
  bool has_few_blocks_;
  NodeSlots changed_blocks_;
  Buffer<Weight> changes_;  ///< To the blocks' loads.
  NodeSlots slots_;
  Buffer<List> lists_;
  Buffer<Connection> entries_;
  Buffer<Edge> edges_;
  ConnectionCounter counter_;
};

}  // namespace sluice::multilevel
