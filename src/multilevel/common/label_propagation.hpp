#pragma once

#include <algorithm>
#include <numeric>

#include "containers/vector.hpp"
#include "core/random.hpp"
#include "core/threads.hpp"
#include "multilevel/common/boundary.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/common/objective.hpp"
#include "multilevel/common/propagation_chunk.hpp"
#include "multilevel/common/visit_order.hpp"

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
  LabelPropagation(Assignment& assignment, const Objective& objective, Boundary& boundary,
                   Threads& threads)
      : state_(assignment),
        objective_(objective),
        boundary_(boundary),
        threads_(threads),
        workers_(threads),
        serial_(assignment.graph.entries() < kSerialEntries),
        chunk_size_(std::clamp<NodeId>(assignment.graph.nodes() / 256, 256, kMaxChunk)) {}

  /// Stops early once a round moves next to nothing. Returns the number of moves.
  std::size_t run(int rounds, std::uint64_t seed) {
    std::size_t total = 0;
    Boundary stirred(0, threads_);
    for (int round = 0; round < rounds; ++round) {
      active_ = round == 0 ? &boundary_ : &stirred;
      run_round(mix(seed, round));
      const Buffer<NodeId> moved = std::exchange(moved_, {});
      total += moved.size();
      boundary_.add_around(state_.graph, moved, threads_);
      if (moved.size() <= state_.graph.nodes() / 2000 || round + 1 == rounds) break;
      // Only the neighbours of moved nodes have reason to move.
      stirred = Boundary(state_.graph.nodes(), threads_, false);
      stirred.add_around(state_.graph, moved, threads_);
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

  void run_round(std::uint64_t seed) {
    Vector<NodeId> chunks((std::size_t{state_.graph.nodes()} + chunk_size_ - 1) / chunk_size_);
    std::iota(chunks.begin(), chunks.end(), 0);
    Random(seed).shuffle(chunks);
    const auto apply = [&](NodeId u, BlockId to) {
      state_.move(u, to);
      moved_.push_back(u);
    };
    if (serial_) {
      Worker worker(objective_);
      const DirectView view{state_};
      for (const NodeId chunk : chunks) visit(worker, view, chunk, seed, apply);
      return;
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
  }

  [[nodiscard]] NodeId end_of(NodeId chunk) const {
    return static_cast<NodeId>(
        std::min<std::size_t>(state_.graph.nodes(), (std::size_t{chunk} + 1) * chunk_size_));
  }

  template <class View, class Apply>
  void visit(Worker& worker, const View& view, NodeId chunk, std::uint64_t seed,
             const Apply& apply) {
    const Graph& graph = state_.graph;
    const std::size_t blocks = state_.loads.count();
    const auto block_of = view.block_reader();
    Random random(mix(seed, chunk));
    const NodeId begin = chunk * chunk_size_;
    const auto degree_of = [&](NodeId i) { return graph.degree(begin + i); };
    const auto is_due = [&](NodeId i) {
      return active_->contains(begin + i) && !state_.level.is_fixed(begin + i);
    };
    for (const NodeId i :
         worker.order.of(end_of(chunk) - begin, degree_of, is_due, serial_ ? &random : nullptr)) {
      const NodeId u = begin + i;
      const BlockId from = block_of(u);
      if (!state_.loads.can_spare(u, from)) continue;
      const Weight weight = graph.weight(u);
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

  Assignment& state_;
  Objective objective_;
  Boundary& boundary_;
  Threads& threads_;
  PerThread<Worker> workers_;
  bool serial_;
  NodeId chunk_size_;
  const Boundary* active_ = nullptr;
  Buffer<NodeId> moved_;  ///< In this round.
};

}  // namespace sluice::multilevel
