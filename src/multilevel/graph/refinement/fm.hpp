#pragma once

#include <algorithm>
#include <atomic>
#include <numeric>

#include "containers/vector.hpp"
#include "core/random.hpp"
#include "core/threads.hpp"
#include "multilevel/common/boundary.hpp"
#include "multilevel/graph/refinement/fm_search.hpp"

namespace sluice::multilevel {

/// Localised multi-try FM (Fiduccia and Mattheyses; Sanders and Schulz), which is k-way FM when a
/// search takes thousands of seeds. It never overloads a block and never makes the objective worse.
///
/// A wave of tasks searches in parallel, each with private moves. Their move
/// sequences are then replayed in order on the assignment, keeping the best prefix of each.
template <class Objective>
class Fm {
 public:
  using Gain = typename Objective::Gain;

  Fm(Assignment& assignment, const Objective& objective, const FmSettings& settings,
     Boundary& boundary, Threads& threads)
      : state_(assignment),
        objective_(objective),
        settings_(settings),
        boundary_(boundary),
        threads_(threads),
        searches_(threads) {}

  /// Returns the total gain.
  Gain run(std::uint64_t seed) {
    Gain total = 0;
    pending_ = filled<std::uint8_t>(threads_, state_.graph.nodes(), 1);
    for (int round = 0; round < settings_.rounds; ++round) {
      total += run_round(mix(seed, round));
      const Buffer<NodeId> moved = std::exchange(moved_, {});
      boundary_.add_around(state_.graph, moved, threads_);
      if (moved.empty() || round + 1 == settings_.rounds) break;
      // Later rounds start only where something changed.
      Boundary changed(state_.graph.nodes(), threads_, false);
      changed.add_around(state_.graph, moved, threads_);
      parallel_for(threads_, state_.graph.nodes(),
                   [&](NodeId u) { pending_[u] = changed.contains(u); });
    }
    return total;
  }

 private:
  /// Longer tasks and more waves find a little more, and lengthen the span.
  static constexpr std::size_t kMinTaskSeeds = 12;
  static constexpr std::size_t kMaxTaskSeeds = 64;
  static constexpr std::size_t kMinWaveTasks = 4;
  static constexpr std::size_t kWaves = 4;

  /// By block, so that a task's seeds lie near each other and far from those of other tasks.
  Buffer<NodeId> collect_seeds() {
    const Buffer<NodeId> suspects = boundary_.list(threads_);
    const auto none = static_cast<NodeId>(state_.loads.count());
    const auto key_of = [&](std::size_t i) {
      const NodeId u = suspects[i];
      if (pending_[u] == 0 || state_.level.is_fixed(u)) return none;
      const BlockId own = state_.blocks[u];
      const bool has_cut_edge = std::ranges::any_of(
          state_.graph.neighbors(u), [&](NodeId v) { return state_.blocks[v] != own; });
      return has_cut_edge ? static_cast<NodeId>(own) : none;
    };
    const Grouping by_block = group_by(
        threads_,
        tabulate(threads_, suspects.size(), key_of, row_grain(state_.graph, suspects.size())),
        none + 1);
    return tabulate(threads_, by_block.starts[none],
                    [&](NodeId i) { return suspects[by_block.items[i]]; });
  }

  Gain run_round(std::uint64_t seed) {
    const Buffer<NodeId> seeds = collect_seeds();
    const std::size_t task_size =
        std::max(std::clamp(seeds.size() / (kWaves * kEnoughTasks), kMinTaskSeeds, kMaxTaskSeeds),
                 static_cast<std::size_t>(settings_.seeds));
    Vector<std::size_t> tasks((seeds.size() + task_size - 1) / task_size);
    std::iota(tasks.begin(), tasks.end(), 0);
    Random(seed).shuffle(tasks);
    Vector<FmFindings> wave(std::max(kMinWaveTasks, tasks.size() / kWaves + 1));
    Gain total = 0;
    for (std::size_t first = 0; first < tasks.size(); first += wave.size()) {
      const std::size_t count = std::min(wave.size(), tasks.size() - first);
      threads_.for_each(count, [&](std::size_t i) {
        const std::size_t begin = tasks[first + i] * task_size;
        wave[i] =
            explore(std::span(seeds).subspan(begin, std::min(task_size, seeds.size() - begin)),
                    mix(seed, begin));
      });
      threads_.for_each(count, [&](std::size_t i) {
        for (const NodeId u : wave[i].tried)
          std::atomic_ref(pending_[u]).store(0, std::memory_order_relaxed);
      });
      for (std::size_t i = 0; i < count; ++i) {
        std::size_t begin = 0;
        for (const std::size_t end : wave[i].ends) {
          total += replay(std::span(wave[i].moves).subspan(begin, end - begin));
          begin = end;
        }
      }
    }
    return total;
  }

  FmFindings explore(std::span<const NodeId> seeds, std::uint64_t seed) {
    Vector<NodeId> fresh;
    std::ranges::copy_if(seeds, std::back_inserter(fresh), [&](NodeId u) { return pending_[u]; });
    Random(seed).shuffle(fresh);
    FmFindings findings;
    searches_.local(state_, objective_, settings_)
        .explore(fresh, static_cast<std::uint32_t>(seed), findings);
    return findings;
  }

  Gain replay(std::span<const Placement> moves) {
    Gain sum = 0;
    Gain best = 0;
    std::size_t best_size = 0;
    undo_.clear();
    for (const Placement& move : moves) {
      const NodeId u = move.node;
      const BlockId from = state_.blocks[u];
      if (from == move.block) continue;
      if (!state_.loads.fits(u, move.block) || !state_.loads.can_spare(u, from)) continue;
      const Connections connections = counter_.of(state_.graph, u, state_.loads.count(),
                                                  [&](NodeId v) { return state_.blocks[v]; });
      sum += gain_of(objective_, u, from, move.block, connections, [&](BlockId b) {
        return state_.loads.load(b) - (b == from ? state_.graph.weight(u) : 0);
      });
      undo_.push_back({u, from});
      state_.move(u, move.block);
      if (sum > best) {
        best = sum;
        best_size = undo_.size();
      }
    }
    for (; undo_.size() > best_size; undo_.pop_back()) {
      state_.move(undo_.back().node, undo_.back().block);
    }
    for (const Placement& kept : undo_) moved_.push_back(kept.node);
    return best;
  }

  Assignment& state_;
  Objective objective_;
  FmSettings settings_;
  Boundary& boundary_;
  Threads& threads_;
  PerThread<FmSearch<Objective>> searches_;
  ConnectionCounter counter_;
  Buffer<std::uint8_t> pending_;  ///< Nodes that may still start a search in this round.
  Buffer<NodeId> moved_;          ///< In this round.
  Vector<Placement> undo_;
};

}  // namespace sluice::multilevel
