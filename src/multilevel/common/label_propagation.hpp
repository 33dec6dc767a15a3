#pragma once

#include <algorithm>
#include <atomic>
#include <numeric>

#include "containers/vector.hpp"
#include "core/random.hpp"
#include "core/threads.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/common/objective.hpp"
#include "multilevel/common/propagation_chunk.hpp"

namespace sluice::multilevel {

/// Size-constrained label propagation (Raghavan et al.; Meyerhenke, Sanders and Schulz): each free
/// node in turn takes the block that the objective likes best among those with room for it.
///
/// Chunks of consecutive nodes are visited in random order. On a large graph a wave of chunks runs
/// in parallel, each seeing only its own moves, which are then applied in order where they still
/// fit. Two neighbours may so move on stale information, and the objective may rarely get worse.
template <class Objective>
class LabelPropagation {
 public:
  /// `serial` makes every move see all earlier ones, at any size.
  LabelPropagation(Assignment& assignment, const Objective& objective, Threads& threads,
                   bool serial = false)
      : state_(assignment),
        objective_(objective),
        threads_(threads),
        workers_(threads),
        serial_(serial || assignment.graph.entries() < kSerialEntries),
        chunk_size_(std::clamp<NodeId>(assignment.graph.nodes() / 256, 256, kMaxChunk)),
        active_(assignment.graph.nodes(), 1),
        moved_(assignment.graph.nodes(), 0) {}

  /// Stops early once a round moves next to nothing. Returns the number of moves.
  std::size_t run(int rounds, std::uint64_t seed) {
    std::size_t total = 0;
    for (int round = 0; round < rounds; ++round) {
      const std::size_t moves = run_round(mix(seed, round));
      total += moves;
      if (moves <= active_.size() / 2000 || round + 1 == rounds) break;
      activate(moves);
    }
    return total;
  }

 private:
  static constexpr EdgeId kSerialEntries = 1 << 16;
  static constexpr std::size_t kWaves = 16;

  struct Worker {
    explicit Worker(const Objective& shared) : objective(shared) {}
    Objective objective;
    ConnectionCounter counter;
    VisitOrder order;
    ChunkView view;
  };

  std::size_t run_round(std::uint64_t seed) {
    Vector<NodeId> chunks((active_.size() + chunk_size_ - 1) / chunk_size_);
    std::iota(chunks.begin(), chunks.end(), 0);
    Random(seed).shuffle(chunks);
    std::size_t moves = 0;
    const auto apply = [&](NodeId u, BlockId to) {
      state_.move(u, to);
      moved_[u] = 1;
      ++moves;
    };
    if (serial_) {
      Worker worker(objective_);
      const DirectView view{state_};
      for (const NodeId chunk : chunks) visit(worker, view, chunk, seed, apply);
      return moves;
    }
    Vector<Vector<Placement>> wishes((chunks.size() + kWaves - 1) / kWaves);
    for (std::size_t first = 0; first < chunks.size(); first += wishes.size()) {
      const std::size_t count = std::min(wishes.size(), chunks.size() - first);
      threads_.for_each(count, [&](std::size_t i) {
        Worker& worker = workers_.local(objective_);
        const NodeId chunk = chunks[first + i];
        worker.view.open(state_, chunk * chunk_size_, end_of(chunk));
        Vector<Placement> mine = std::move(wishes[i]);
        mine.clear();
        visit(worker, worker.view, chunk, seed, [&](NodeId u, BlockId to) {
          worker.view.move(u, to);
          mine.push_back({u, to});
        });
        wishes[i] = std::move(mine);
      });
      for (std::size_t i = 0; i < count; ++i) {
        for (const auto [u, to] : wishes[i]) {
          if (state_.loads.fits(u, to) && state_.loads.can_spare(u, state_.blocks[u])) {
            apply(u, to);
          }
        }
      }
    }
    return moves;
  }

  [[nodiscard]] NodeId end_of(NodeId chunk) const {
    return static_cast<NodeId>(std::min(active_.size(), (std::size_t{chunk} + 1) * chunk_size_));
  }

  template <class View, class Apply>
  void visit(Worker& worker, const View& view, NodeId chunk, std::uint64_t seed,
             const Apply& apply) {
    const Graph& graph = state_.graph;
    const std::size_t blocks = state_.loads.count();
    const auto block_of = view.block_reader();
    Random random(mix(seed, chunk));
    const std::span<const NodeId> order =
        worker.order.of(state_.level, active_, chunk * chunk_size_, end_of(chunk), serial_, random);
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (!serial_) prefetch_ahead(state_, order, i);
      const NodeId u = order[i];
      const BlockId from = block_of(u);
      if (!state_.loads.can_spare(u, from)) continue;
      const Weight weight = graph.weight(u);
      if (worker.objective.stays(u, [&] { return view.load(from) - weight; })) continue;
      const std::uint64_t bits = random.next();
      const auto move = best_move(
          worker.objective, u, from, worker.counter.of(graph, u, blocks, block_of),
          static_cast<std::uint32_t>(bits),
          [&](BlockId b) { return view.load(b) - (b == from ? weight : 0); },
          [&](BlockId b) { return view.fits(u, b); });
      if (move.to == kNoBlock) continue;
      if (move.gain > 0 || (move.gain == 0 && (bits >> 63) != 0)) apply(u, move.to);
    }
  }

  /// Only the neighbours of moved nodes have reason to move.
  void activate(std::size_t moves) {
    const bool everyone = moves > active_.size() / 4;
    std::fill(active_.begin(), active_.end(), everyone ? 1 : 0);
    if (!everyone) {
      threads_.for_ranges(state_.graph.nodes(), 1 << 14, [&](NodeId begin, NodeId end) {
        for (NodeId u = begin; u < end; ++u) {
          if (moved_[u] == 0) continue;
          for (const NodeId v : state_.graph.neighbors(u)) {
            std::atomic_ref(active_[v]).store(1, std::memory_order_relaxed);
          }
        }
      });
    }
    std::fill(moved_.begin(), moved_.end(), 0);
  }

  Assignment& state_;
  Objective objective_;
  Threads& threads_;
  PerThread<Worker> workers_;
  bool serial_;
  NodeId chunk_size_;
  Vector<std::uint8_t> active_;
  Vector<std::uint8_t> moved_;
};

}  // namespace sluice::multilevel
