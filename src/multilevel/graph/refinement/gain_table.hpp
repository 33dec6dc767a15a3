#pragma once

#include <array>
#include <atomic>
#include <cmath>

#include "containers/parallel.hpp"
#include "core/random.hpp"
#include "multilevel/common/boundary.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/common/objective.hpp"
#include "multilevel/common/visit_order.hpp"

namespace sluice::multilevel {

/// Each free node's best move if blocks had no limits, rated again only after a neighbour moved.
/// 9 bytes a node, whatever k is. Its gains are rounded, and only guide the choice of moves.
template <class Objective>
class GainTable {
 public:
  /// Kinds of node, as bits. A node of no kind is fixed, or lies deep inside its block.
  enum Kind : std::uint8_t {
    kStale = 1,      ///< To be rated again.
    kLoose = 2,      ///< On the boundary, or held by few edges: cheap to evict.
    kPromising = 4,  ///< Its move loses less than the edges within its block are worth.
  };
  /// Above every risk.
  static constexpr int kAnyRisk = 32;

  GainTable(const Assignment& state, const Objective& objective, const Boundary& boundary,
            Threads& threads)
      : state_(state),
        objective_(objective),
        threads_(threads),
        workers_(threads),
        few_edges_(state.graph.entries() / std::max<NodeId>(1, state.graph.nodes()) / 2),
        kinds_(tabulate(threads, state.graph.nodes(),
                        [&](NodeId u) -> std::uint8_t {
                          if (boundary.contains(u)) return kStale;
                          return state.graph.degree(u) <= few_edges_ ? kUnrated : 0;
                        })),
        targets_(state.graph.nodes()),
        gains_(state.graph.nodes()) {}

  /// kNoBlock if there is no other block next to u; the gain is then that of leaving its block.
  [[nodiscard]] BlockId target(NodeId u) const { return targets_[u]; }
  void set_target(NodeId u, BlockId to) { targets_[u] = to; }
  [[nodiscard]] float gain(NodeId u) const { return gains_[u]; }
  /// Whether the gain means anything: it is not written for nodes that were never loose.
  [[nodiscard]] bool has_gain(NodeId u) const { return (kinds_[u] & kLoose) != 0; }
  [[nodiscard]] bool may_have_cut_edge(NodeId u) const {
    return (kinds_[u] & (kStale | kLoose)) != 0;
  }

  /// The entries of the rows that were rated since the last call.
  EdgeId take_rated_entries() { return rated_entries_.exchange(0); }

  /// Notes a guess at a gain, which holds until the node is rated again.
  void estimate(NodeId u, float gain) {
    gains_[u] = gain;
    kinds_[u] = kStale | kLoose;
  }

  /// Safe to call from several threads. If the change only ties u closer to its block, a node that
  /// isn't promising keeps its gain, which is then too high.
  void invalidate(NodeId u, bool ties_closer = false) {
    const std::atomic_ref kind(kinds_[u]);
    const std::uint8_t old = kind.load(std::memory_order_relaxed);
    const bool keeps = ties_closer && (old & (kLoose | kPromising)) == kLoose;
    if ((old & kStale) == 0 && !keeps) kind.store(old | kStale, std::memory_order_relaxed);
  }

  /// Lists, in ascending order, the nodes of a kind and of at most this risk among those with
  /// wanted(u), which are first rated again if they are stale.
  template <class Wanted>
  Buffer<NodeId> collect(Kind kind, int most_risk, const Wanted& wanted) {
    const int bits = kind | kStale | (kind == kLoose ? kUnrated : 0);
    const Buffer<NodeId> listed = parallel_collect<NodeId>(
        threads_, state_.graph.nodes(), kLightGrain,
        [&](NodeId begin, NodeId end, Buffer<NodeId>& part) {
          std::array<NodeId, kLightGrain> nodes;  // NOLINT(*-member-init)
          std::size_t count = 0;
          const std::size_t marked = list_marked(kinds_.data(), begin, end, bits, nodes.data());
          for (const NodeId u : std::span(nodes).first(marked)) {
            nodes[count] = u;
            count += wanted(u) ? 1 : 0;
          }
          append(part, nodes.data(), count);
        });
    return rate_and_select(listed, kind, most_risk);
  }

 private:
  /// Inside its block, but held by few edges. Only the rebalancer wants it rated.
  static constexpr std::uint8_t kUnrated = 8;
  /// A sum for each of so many blocks stays in the first-level cache.
  static constexpr std::size_t kFewBlocks = 1 << 10;

  struct Worker {
    explicit Worker(const Objective& shared) : objective(shared) {}
    LabelVote vote;
    VisitOrder order;
    AdjacencyArrays rows;
    Objective objective;
    ConnectionCounter counter;
  };

  /// Of a promising node: its move's loss as a share of the edges within its block, in 32nds.
  [[nodiscard]] int risk(NodeId u) const {
    return (kinds_[u] & kPromising) != 0 ? kinds_[u] >> 3 : kAnyRisk;
  }

  Buffer<NodeId> rate_and_select(std::span<const NodeId> listed, Kind kind, int most_risk) {
    ++salt_;
    return parallel_collect<NodeId>(
        threads_, listed.size(), row_grain(state_.graph, listed.size()),
        [&](std::size_t begin, std::size_t end, Buffer<NodeId>& part) {
          const std::span<const NodeId> nodes = listed.subspan(begin, end - begin);
          part.resize(nodes.size());
          std::size_t count = 0;
          for (const NodeId u : nodes) {
            if (state_.level.is_fixed(u)) kinds_[u] = 0;
            part[count] = u;
            count += ((kinds_[u] & kStale) != 0) | (kinds_[u] == kUnrated);
          }
          rate(std::span(part).first(count));
          count = 0;
          for (const NodeId u : nodes) {
            part[count] = u;
            count += ((kinds_[u] & kind) != 0) & (risk(u) <= most_risk);
          }
          part.resize(count);
        });
  }

  void rate(std::span<const NodeId> nodes) {
    if (nodes.empty()) return;
    Worker& worker = workers_.local(objective_);
    state_.graph.gather_rows(nodes, worker.rows);
    const Adjacency rows = worker.rows.view();
    rated_entries_.fetch_add(rows.entries(), std::memory_order_relaxed);
    const std::span<const NodeId> order = worker.order.of(
        rows.rows, [&](NodeId row) { return rows.degree(row); }, [](NodeId) { return true; });
    const std::size_t voters = Objective::kUniform ? worker.order.short_rows() : 0;
    for (std::size_t first = 0; first < voters; first += LabelVote::kLanes) {
      rate_by_vote(worker.vote, nodes, rows,
                   order.subspan(first, std::min(LabelVote::kLanes, voters - first)));
    }
    for (const NodeId row : order.subspan(voters)) rate_by_sums(worker, nodes[row], rows, row);
    worker.rows.release_if_large();
  }

  void rate_by_vote(LabelVote& vote, std::span<const NodeId> nodes, const Adjacency& rows,
                    std::span<const NodeId> batch) {
    const auto* const blocks = reinterpret_cast<const NodeId*>(state_.blocks.data());
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
      vote.own[lane] = blocks[nodes[batch[lane]]];
      vote.salt[lane] = salt_of(nodes[batch[lane]]);
    }
    vote.count(rows, batch, blocks);
    for (std::size_t lane = 0; lane < batch.size(); ++lane) {
      const BlockId to =
          select(vote.strength[lane] > 0, static_cast<BlockId>(vote.best[lane]), kNoBlock);
      note(nodes[batch[lane]], rows.degree(batch[lane]), to,
           vote.strength[lane] - vote.inside[lane], vote.inside[lane]);
    }
  }

  void rate_by_sums(Worker& worker, NodeId u, const Adjacency& rows, NodeId row) {
    const BlockId* const blocks = state_.blocks.data();
    const auto edges = [&](const auto& add) {
      rows.for_each(row, [&](NodeId v, Weight weight) { add(blocks[v], weight); });
    };
    const std::size_t count = state_.loads.count();
    const Connections connections =
        count <= kFewBlocks ? worker.counter.sum_below(count, edges)
                            : worker.counter.sum(std::min(rows.degree(row), count), edges);
    const Move<Weight> move = best_move(
        worker.objective, u, blocks[u], connections, salt_of(u), [](BlockId) { return Weight{0}; },
        [](BlockId) { return true; });
    const bool is_inside = move.to == kNoBlock;
    note(u, rows.degree(row), move.to, static_cast<float>(is_inside ? -move.inside : move.gain),
         is_inside ? 0 : static_cast<float>(move.inside * objective_.distance(blocks[u], move.to)));
  }

  [[nodiscard]] std::uint32_t salt_of(NodeId u) const {
    return static_cast<std::uint32_t>(((salt_ << 32) + u) * 0x9e3779b97f4a7c15ULL >> 32);
  }

  /// `stake` is what the edges within u's block would cost after the move.
  void note(NodeId u, EdgeId degree, BlockId to, float gain, float stake) {
    targets_[u] = to;
    gains_[u] = gain;
    // Counting a loss one unit higher keeps nodes of small degree from wandering.
    const float share =
        std::clamp<float>(kAnyRisk * (1 - gain) / std::max(stake, 1.0F), 0, kAnyRisk);
    const int whole = static_cast<int>(share);
    const int risk = select(gain >= 0, 0, whole + (static_cast<float>(whole) < share ? 1 : 0));
    const int kind =
        select((to != kNoBlock) & (risk < kAnyRisk), kLoose | kPromising | risk << 3, int{kLoose});
    kinds_[u] =
        static_cast<std::uint8_t>(select((to == kNoBlock) & (degree > few_edges_), 0, kind));
  }

  const Assignment& state_;
  Objective objective_;
  Threads& threads_;
  PerThread<Worker> workers_;
  EdgeId few_edges_;
  std::uint64_t salt_ = 0;
  std::atomic<EdgeId> rated_entries_ = 0;
  Buffer<std::uint8_t> kinds_;
  Buffer<BlockId> targets_;
  Buffer<float> gains_;
};

}  // namespace sluice::multilevel
