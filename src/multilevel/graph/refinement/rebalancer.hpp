#pragma once

#include <algorithm>

#include "containers/node_heap.hpp"
#include "containers/vector.hpp"
#include "multilevel/common/degrees.hpp"
#include "multilevel/graph/refinement/lane_rebalancer.hpp"

namespace sluice::multilevel {

/// Empties overloaded blocks down to their limits. Lanes do that in parallel where there are many
/// nodes to choose from. The rest goes one node at a time, always by the move that loses least for
/// the weight that it carries off: to a neighbouring block with room, or else to the roomiest.
template <class Objective>
class Rebalancer {
 public:
  Rebalancer(Assignment& assignment, const Objective& objective, GainTable<Objective>& table,
             BatchMover<Objective>& mover, Threads& threads)
      : state_(assignment),
        objective_(objective),
        table_(table),
        mover_(mover),
        threads_(threads),
        lanes_(assignment, objective, table, mover, threads) {}

  /// Lanes take over from so many candidates and blocks on. Returns the total gain. The mover
  /// records the moves.
  Weight run(std::size_t least_for_lanes) {
    const Loads& loads = state_.loads;
    Weight gain = 0;
    for (double before = std::numeric_limits<double>::infinity();;) {
      const double overload = loads.overload(threads_);
      if (overload == 0) return gain;
      overloaded_ = tabulate(threads_, loads.blocks(),
                             [&](BlockId b) -> std::uint8_t { return loads.overloaded(b); });
      Buffer<NodeId> nodes =
          table_.collect(GainTable<Objective>::kLoose, GainTable<Objective>::kAnyRisk,
                         [&](NodeId u) { return is_in_overloaded_block(u); });
      if (state_.level.constraints > 1 || nodes.size() + loads.count() < least_for_lanes ||
          overload > kStalled * std::exchange(before, overload)) {
        return gain + finish(std::move(nodes));
      }
      gain += lanes_.run(nodes);
    }
  }

 private:
  /// Lanes have stalled if they leave more than this share of the overload.
  static constexpr double kStalled = 0.75;
  /// Rating a node again after each neighbour's move takes the square of its degree. From this
  /// degree on, that is done only while it has cost less than one sweep over the edges.
  static constexpr EdgeId kHubDegree = 256;

  [[nodiscard]] bool is_hub(NodeId u) const { return state_.graph.degree(u) >= kHubDegree; }

  [[nodiscard]] bool is_in_overloaded_block(NodeId u) const {
    return overloaded_[state_.blocks[u]] != 0;
  }
  [[nodiscard]] Eviction candidate(NodeId u) const { return {state_.loads, u, table_.gain(u)}; }

  Weight finish(Buffer<NodeId> nodes) {
    const Loads& loads = state_.loads;
    remaining_ = std::accumulate(overloaded_.begin(), overloaded_.end(), BlockId{0});
    roomiest_.grow(loads.count());
    roomiest_.clear();
    for (BlockId b = 0, end = loads.blocks(); b < end; ++b) roomiest_.set(b, loads.room(b));
    Buffer<Shift> moves;
    Weight gain = evict(nodes, moves);
    if (remaining_ > 0) {
      nodes = parallel_collect<NodeId>(
          threads_, state_.graph.nodes(), kLightGrain,
          [&](NodeId begin, NodeId end, Buffer<NodeId>& part) {
            for (NodeId u = begin; u < end; ++u) {
              if (!is_in_overloaded_block(u) || state_.level.is_fixed(u) || table_.has_gain(u))
                continue;
              table_.estimate(u, 0);
              part.push_back(u);
            }
          });
      gain += evict(nodes, moves);
    }
    mover_.record(std::move(moves));
    return gain;
  }

  void push(NodeId u) {
    queue_.push_back(candidate(u));
    std::push_heap(queue_.begin(), queue_.end());
  }

  /// Dropping the nodes of relieved blocks in one sweep is far cheaper than popping them.
  void purge() {
    std::erase_if(queue_, [&](Eviction c) { return !is_in_overloaded_block(c.node); });
    std::make_heap(queue_.begin(), queue_.end());
  }

  /// Priorities in the queue are optimistic, and are checked when they come up.
  Weight evict(std::span<const NodeId> nodes, Buffer<Shift>& moves) {
    queue_.clear();
    for (const NodeId u : nodes) queue_.push_back(candidate(u));
    std::make_heap(queue_.begin(), queue_.end());
    hub_budget_ = static_cast<std::int64_t>(state_.graph.entries());
    Weight total = 0;
    for (BlockId at_last_purge = remaining_; remaining_ > 0 && !queue_.empty();) {
      if (remaining_ <= at_last_purge - at_last_purge / 3 - 1) {
        at_last_purge = remaining_;
        purge();
        continue;
      }
      std::pop_heap(queue_.begin(), queue_.end());
      const float promised = queue_.back().priority;
      const NodeId u = queue_.back().node;
      queue_.pop_back();
      if (!queue_.empty()) state_.graph.prefetch_row(queue_.front().node);
      const BlockId from = state_.blocks[u];
      if (overloaded_[from] == 0 || promised != candidate(u).priority) continue;
      if (!state_.loads.can_spare_node(from) || state_.loads.overload_change(u, from, -1) == 0) {
        continue;
      }
      if (state_.graph.weight(u) > roomiest_.top_key()) continue;
      hub_budget_ -= is_hub(u) ? static_cast<std::int64_t>(state_.graph.degree(u)) : 0;
      const Move<Weight> move = rate_eviction(
          state_, objective_, counter_, u, [&](BlockId b) { return state_.loads.fits(u, b); },
          [&] { return distant_target(u, from); });
      if (move.to == kNoBlock) continue;
      table_.estimate(u, static_cast<float>(move.gain));
      if (candidate(u).priority < promised) {
        push(u);
        continue;
      }
      moves.push_back({u, from, move.to});
      total += move.gain;
      apply(u, from, move.to);
    }
    return total;
  }

  /// The roomiest block, or if another weight forbids that, the nearest by number that takes u.
  [[nodiscard]] BlockId distant_target(NodeId u, BlockId from) const {
    const Loads& loads = state_.loads;
    const auto roomiest = static_cast<BlockId>(roomiest_.top());
    if (roomiest != from && loads.fits(u, roomiest)) return roomiest;
    for (BlockId step = 1; step <= loads.blocks(); ++step) {
      for (const BlockId b : {from - step, from + step}) {
        if (b >= 0 && b < loads.blocks() && loads.fits(u, b)) return b;
      }
    }
    return kNoBlock;
  }

  void apply(NodeId u, BlockId from, BlockId to) {
    state_.move(u, to);
    roomiest_.set(from, state_.loads.room(from));
    roomiest_.set(to, state_.loads.room(to));
    if (!state_.loads.overloaded(from)) {
      overloaded_[from] = 0;
      --remaining_;
    }
    const Weight distance = objective_.distance(from, to);
    const bool in_clique = is_in_large_clique(state_.graph, u);
    state_.graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      if (state_.blocks[v] != from || overloaded_[from] == 0 || state_.level.is_fixed(v) ||
          (hub_budget_ < 0 && is_hub(v))) {
        return table_.invalidate(v);
      }
      // In a clique, each move would have every member rated again: the cube of its size in all.
      if (in_clique && state_.graph.degree(v) >= kLargeClique && table_.has_gain(v)) {
        return table_.invalidate(v);
      }
      // Following u now gains more by twice this edge.
      const float before = table_.has_gain(v) ? table_.gain(v) : 0;
      table_.estimate(v, before + 2 * static_cast<float>(weight * distance));
      push(v);
    });
  }

  Assignment& state_;
  Objective objective_;
  GainTable<Objective>& table_;
  BatchMover<Objective>& mover_;
  Threads& threads_;
  LaneRebalancer<Objective> lanes_;
  ConnectionCounter counter_;
  Buffer<std::uint8_t> overloaded_;
  BlockId remaining_ = 0;  ///< The number of overloaded blocks.
  std::int64_t hub_budget_ = 0;
  NodeHeap<Weight> roomiest_;
  Vector<Eviction> queue_;
};

}  // namespace sluice::multilevel
