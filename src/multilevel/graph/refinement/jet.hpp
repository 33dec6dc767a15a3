#pragma once

#include "multilevel/common/presets.hpp"
#include "multilevel/graph/refinement/rebalancer.hpp"

namespace sluice::multilevel {

/// Jet refinement (Gilbert, Madduri, Boman and Rajamanickam). Each round moves many nodes at once,
/// heedless of the limits, and then rebalances. The best assignment seen is kept. Here the
/// tolerance for losing moves falls from round to round, as in annealing.
template <class Objective>
class Jet {
 public:
  Jet(Assignment& assignment, const Objective& objective, Boundary& boundary, Threads& threads)
      : state_(assignment),
        objective_(objective),
        boundary_(boundary),
        threads_(threads),
        table_(assignment, objective, boundary, threads),
        mover_(assignment, objective, table_, threads),
        rebalancer_(assignment, objective, table_, mover_, threads),
        roles_(filled(threads, assignment.graph.nodes(), kIdle)) {}

  /// Runs once. `cost` is the objective's present value, roughly: progress is measured against it.
  /// Without rounds it only rebalances. Returns the total gain.
  Weight run(const JetSettings& settings, Weight cost) {
    Weight total = rebalancer_.run(settings.least_for_lanes);
    mover_.forget();
    double best_overload = state_.loads.overload(threads_);
    Weight since_best = 0;
    double debt = 0;
    for (int round = 0, idle = 0; round < settings.max_rounds && idle < settings.patience;
         ++round) {
      const bool had_locks = !movers_.empty();
      const int warmth = std::max(0, settings.cooling - round);
      since_best += move_promising_nodes(kLastRisk + (kFirstRisk - kLastRisk) * warmth /
                                                         std::max(1, settings.cooling));
      if (movers_.empty() && !had_locks) break;
      const std::size_t logged = mover_.batches().size();
      since_best += rebalancer_.run(settings.least_for_lanes);
      const Churn churn = since_best <= 0 ? churn_of(mover_.batches().subspan(logged)) : Churn();
      // Around a huge hub, most nodes rush into one block and are sent back, round after round.
      if (churn.moves > roles_.size() / 2 + kFewMoves) break;
      // So do the members of a clique that no block can hold. They get one cold round more.
      if (churn.clique_entries > state_.graph.entries() / kCliqueShareDivisor) {
        if (warmth == 0) break;
        round = settings.cooling;
      }
      const double overload = state_.loads.overload(threads_);
      if (warmth == 0) ++idle;
      const bool is_best =
          overload < best_overload || (overload == best_overload && since_best >= 0);
      // The debt is what the rounds since the last good one should have gained for their work.
      const auto work = static_cast<double>(table_.take_rated_entries());
      debt += settings.toll * work -
              (is_best ? static_cast<double>(since_best) / (static_cast<double>(cost) + 1) : 0);
      debt = std::max(debt, 0.0);
      if (debt > kProgress && round > 0) {
        if (warmth == 0) idle = settings.patience;
        round = std::max(round, settings.cooling);
      }
      if (!is_best) continue;
      if (overload < best_overload ||
          (debt <= kProgress &&
           static_cast<double>(since_best) > kProgress * static_cast<double>(cost)))
        idle = 0;
      best_overload = overload;
      total += std::exchange(since_best, 0);
      mover_.forget();
    }
    parallel_for(threads_, state_.graph.nodes(), [&](NodeId u) {
      boundary_.set(u, table_.may_have_cut_edge(u) || state_.level.is_fixed(u));
    });
    mover_.undo(boundary_);
    return total;
  }

 private:
  enum Role : std::uint8_t { kIdle, kCandidate, kMover };
  /// The share of the cost that counts as real progress.
  static constexpr double kProgress = 0.001;
  static constexpr std::size_t kFewMoves = 256;
  static constexpr std::size_t kMovesPerTask = 1 << 10;
  /// Cliques with more than this part of the entries dominate a round's time.
  static constexpr EdgeId kCliqueShareDivisor = 32;
  /// In GainTable's units.
  static constexpr int kFirstRisk = 24;
  static constexpr int kLastRisk = 5;

  struct Churn {
    std::size_t moves = 0;
    EdgeId clique_entries = 0;  ///< Of those of the nodes that are in large cliques.
  };

  [[nodiscard]] Churn churn_of(std::span<const Buffer<Shift>> batches) const {
    Churn churn;
    for (const Buffer<Shift>& moves : batches) {
      churn.moves += moves.size();
      churn.clique_entries += parallel_sum(
          threads_, moves.size(), kMovesPerTask, [&](std::size_t begin, std::size_t end) {
            EdgeId entries = 0;
            for (const Shift& move : std::span(moves).subspan(begin, end - begin)) {
              if (is_in_large_clique(state_.graph, move.node))
                entries += state_.graph.degree(move.node);
            }
            return entries;
          });
    }
    return churn;
  }

  /// The afterburner: what u's move gains if the candidates with better gains have moved first.
  [[nodiscard]] Weight gain_in_turn(NodeId u) const {
    const BlockId from = state_.blocks[u];
    const BlockId to = table_.target(u);
    const float own = table_.gain(u);
    auto gain = static_cast<Weight>(own);
    state_.graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      if (roles_[v] == kIdle) return;
      if (table_.gain(v) < own || (table_.gain(v) == own && v > u)) return;
      gain -= weight * advantage(from, to, state_.blocks[v]);
      gain += weight * advantage(from, to, table_.target(v));
    });
    return gain;
  }

  [[nodiscard]] Weight advantage(BlockId from, BlockId to, BlockId neighbor) const {
    return objective_.distance(from, neighbor) - objective_.distance(to, neighbor);
  }

  void cast(std::span<const NodeId> nodes, Role role) {
    parallel_for(
        threads_, nodes.size(), [&](std::size_t i) { roles_[nodes[i]] = role; }, kLightGrain);
  }

  Weight move_promising_nodes(int most_risk) {
    // The last round's movers sit this one out, or they would swing back and forth.
    const Buffer<NodeId> candidates = table_.collect(GainTable<Objective>::kPromising, most_risk,
                                                     [&](NodeId u) { return roles_[u] == kIdle; });
    cast(movers_, kIdle);
    cast(candidates, kCandidate);
    Buffer<Shift> moves = parallel_collect<Shift>(
        threads_, candidates.size(), row_grain(state_.graph, candidates.size()),
        [&](std::size_t begin, std::size_t end, Buffer<Shift>& part) {
          part.reserve(end - begin);
          for (const NodeId u : std::span(candidates).subspan(begin, end - begin)) {
            if (gain_in_turn(u) >= 0) part.push_back({u, state_.blocks[u], table_.target(u)});
          }
        });
    cast(candidates, kIdle);
    state_.loads.move_what_can_be_spared(moves, threads_);
    movers_ = tabulate(threads_, moves.size(), [&](std::size_t i) { return moves[i].node; });
    cast(movers_, kMover);
    return mover_.commit(std::move(moves));
  }

  Assignment& state_;
  Objective objective_;
  Boundary& boundary_;
  Threads& threads_;
  GainTable<Objective> table_;
  BatchMover<Objective> mover_;
  Rebalancer<Objective> rebalancer_;
  Buffer<Role> roles_;
  Buffer<NodeId> movers_;
};

}  // namespace sluice::multilevel
