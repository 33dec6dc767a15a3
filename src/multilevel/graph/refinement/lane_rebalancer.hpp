#pragma once

#include <algorithm>
#include <array>

#include "multilevel/graph/refinement/batch_mover.hpp"
#include "multilevel/graph/refinement/eviction.hpp"

namespace sluice::multilevel {

/// Unloads all overloaded blocks at once, for one weight a node. Each block's candidates are dealt
/// to one or more lanes. In a round, each lane offers its cheapest nodes until they cover its share
/// of the excess, and each target then admits what it has room for.
template <class Objective>
class LaneRebalancer {
 public:
  LaneRebalancer(Assignment& state, const Objective& objective, const GainTable<Objective>& table,
                 BatchMover<Objective>& mover, Threads& threads)
      : state_(state),
        loads_(state.loads),
        objective_(objective),
        table_(table),
        mover_(mover),
        threads_(threads),
        workers_(threads) {}

  /// The nodes are loose, and in overloaded blocks. Some overload may remain. Returns the gain.
  Weight run(std::span<const NodeId> nodes) {
    deal(nodes);
    const std::size_t grain = 1 + kCandidatesPerTask * lanes_.size() / (nodes.size() + 1);
    Weight gain = 0;
    for (int round = 0; round < kMostRounds; ++round) {
      ++salt_;
      roomy_ = parallel_collect<BlockId>(threads_, loads_.blocks(), kLightGrain,
                                         [&](BlockId begin, BlockId end, Buffer<BlockId>& part) {
                                           for (BlockId b = begin; b < end; ++b) {
                                             if (loads_.room(b) > 0) part.push_back(b);
                                           }
                                         });
      Buffer<Shift> moves =
          parallel_collect<Shift>(threads_, lanes_.size(), grain,
                                  [&](std::size_t begin, std::size_t end, Buffer<Shift>& part) {
                                    for (std::size_t i = begin; i < end; ++i)
                                      offer(lanes_[i], part);
                                  });
      if (moves.empty()) break;
      moves = admit(moves);
      state_.loads.move_all(moves, threads_);
      gain += mover_.commit(std::move(moves));
    }
    return gain;
  }

 private:
  /// Longer lanes choose better, and lengthen the span.
  static constexpr NodeId kCandidatesPerLane = 1 << 9;
  static constexpr std::size_t kCandidatesPerTask = 1 << 7;
  /// A lane has no part in an excess unless that gives it about so many nodes to move.
  static constexpr Weight kLeastMovesOfLane = 4;
  /// A lane doesn't see the nodes that its moves loosen, so it offers only one in so many.
  static constexpr NodeId kCandidatesPerOffer = 3;
  static constexpr int kMostRounds = 6;
  /// A lane's spare block is the roomiest of so many.
  static constexpr int kSpareSamples = 8;

  struct Lane {
    BlockId block;
    NodeId rank;   ///< Among its block's.
    NodeId peers;  ///< The number of those.
    NodeId first;  ///< Its place in the candidates: a heap, and then the last round's offers.
    NodeId heaped;
    NodeId offered;
    NodeId offers_left;
  };

  struct Worker {
    explicit Worker(const Objective& shared) : objective(shared) {}
    Objective objective;
    ConnectionCounter counter;
    /// What the lane has sent to the blocks. Those that share a place only seem fuller.
    std::array<Weight, 128> sent{};
  };

  void deal(std::span<const NodeId> nodes) {
    const Grouping by_block = group_by(
        threads_,
        tabulate(threads_, nodes.size(),
                 [&](std::size_t i) { return static_cast<NodeId>(state_.blocks[nodes[i]]); }),
        static_cast<NodeId>(loads_.count()));
    lanes_ = parallel_collect<Lane>(
        threads_, loads_.blocks(), kLightGrain,
        [&](BlockId begin, BlockId end, Buffer<Lane>& part) {
          for (BlockId b = begin; b < end; ++b) {
            const auto count = static_cast<NodeId>(by_block.of(b).size());
            const NodeId peers =
                count / kCandidatesPerLane + (count % kCandidatesPerLane != 0 ? 1 : 0);
            for (NodeId rank = 0, first = by_block.starts[b]; rank < peers; ++rank) {
              const NodeId size = (count - rank - 1) / peers + 1;
              const NodeId most =
                  std::min(size / kCandidatesPerOffer + 1, (loads_.size(b) - 1) / peers);
              part.push_back({b, rank, peers, std::exchange(first, first + size), size, 0, most});
            }
          }
        });
    candidates_.resize(nodes.size());
    const auto fill = [&](std::size_t i) {
      const Lane& lane = lanes_[i];
      Eviction* const heap = candidates_.data() + lane.first;
      for (NodeId j = 0; j < lane.heaped; ++j) {
        const NodeId u = nodes[by_block.of(lane.block)[lane.rank + j * lane.peers]];
        heap[j] = {loads_, u, table_.gain(u)};
      }
      std::make_heap(heap, heap + lane.heaped);
    };
    parallel_for(threads_, lanes_.size(), fill,
                 1 + kCandidatesPerLane * lanes_.size() / (nodes.size() + 1));
  }

  [[nodiscard]] Weight share_of_excess(const Lane& lane) const {
    const Weight excess = -loads_.room(lane.block);
    if (excess <= 0) return 0;
    const Weight mean = loads_.load(lane.block) / loads_.size(lane.block) + 1;
    const Weight active = std::clamp<Weight>(excess / mean / kLeastMovesOfLane, 1, lane.peers);
    const Weight turn = static_cast<Weight>((lane.rank + salt_) % lane.peers);
    return turn < active ? (excess + turn) / active : 0;
  }

  /// Priorities in the heap are optimistic, and are checked when they come up.
  void offer(Lane& lane, Buffer<Shift>& offers) {
    Weight wanted = share_of_excess(lane);
    if (wanted == 0 || roomy_.empty()) return;
    Eviction* const heap = candidates_.data() + lane.first;
    for (const Eviction old : std::span(heap + lane.heaped, std::exchange(lane.offered, 0))) {
      if (state_.blocks[old.node] != lane.block) continue;
      heap[lane.heaped++] = old;
      std::push_heap(heap, heap + lane.heaped);
      ++lane.offers_left;
    }
    Worker& worker = workers_.local(objective_);
    worker.sent.fill(0);
    const auto sent = [&](BlockId b) -> Weight& { return worker.sent[b % worker.sent.size()]; };
    const auto room = [&](BlockId b) { return loads_.room(b) - sent(b); };
    Random random(mix(salt_, lane.first));
    BlockId spare = lane.block;
    while (wanted > 0 && lane.heaped > 0 && lane.offers_left > 0) {
      std::pop_heap(heap, heap + lane.heaped);
      Eviction& top = heap[lane.heaped - 1];
      if (lane.heaped > 1) state_.graph.prefetch_row(heap->node);
      const NodeId u = top.node;
      const Weight weight = state_.graph.weight(u);
      const auto fits = [&](BlockId b) { return weight <= room(b); };
      const auto find_spare = [&] {
        for (int sample = fits(spare) ? kSpareSamples : 0; sample < kSpareSamples; ++sample) {
          const BlockId other = roomy_[random.below(roomy_.size())];
          if (room(other) > room(spare)) spare = other;
        }
        return fits(spare) ? spare : kNoBlock;
      };
      const Move<Weight> move = weight == 0 ? Move<Weight>()
                                            : rate_eviction(state_, worker.objective,
                                                            worker.counter, u, fits, find_spare);
      if (move.to == kNoBlock) {
        top = heap[--lane.heaped + lane.offered];
        continue;
      }
      top = {loads_, u, static_cast<double>(move.gain)};
      if (lane.heaped > 1 && top.priority < heap->priority) {
        std::push_heap(heap, heap + lane.heaped);
        continue;
      }
      --lane.heaped;
      ++lane.offered;
      --lane.offers_left;
      wanted -= weight;
      sent(move.to) += weight;
      offers.push_back({u, lane.block, move.to});
    }
  }

  Buffer<Shift> admit(std::span<const Shift> offers) {
    const Grouping by_target =
        group_by(threads_,
                 tabulate(threads_, offers.size(),
                          [&](std::size_t i) { return static_cast<NodeId>(offers[i].to); }),
                 static_cast<NodeId>(loads_.count()));
    const std::size_t grain =
        1 + kLightGrain / 2 * loads_.count() / (offers.size() + loads_.count());
    return parallel_collect<Shift>(threads_, loads_.blocks(), grain,
                                   [&](BlockId begin, BlockId end, Buffer<Shift>& part) {
                                     for (BlockId b = begin; b < end; ++b) {
                                       Weight room = loads_.room(b);
                                       for (const NodeId i : by_target.of(b)) {
                                         const Weight weight = state_.graph.weight(offers[i].node);
                                         if (weight > room) continue;
                                         room -= weight;
                                         part.push_back(offers[i]);
                                       }
                                     }
                                   });
  }

  Assignment& state_;
  const Loads& loads_;
  Objective objective_;
  const GainTable<Objective>& table_;
  BatchMover<Objective>& mover_;
  Threads& threads_;
  PerThread<Worker> workers_;
  std::uint64_t salt_ = 0;
  Buffer<Lane> lanes_;
  Buffer<Eviction> candidates_;
  Buffer<BlockId> roomy_;  ///< The blocks with any room.
};

}  // namespace sluice::multilevel
