#pragma once

#include <span>

#include "containers/node_heap.hpp"
#include "containers/vector.hpp"
#include "multilevel/common/objective.hpp"
#include "multilevel/common/presets.hpp"
#include "multilevel/graph/refinement/connection_cache.hpp"

namespace sluice::multilevel {

/// What a series of searches found.
struct FmFindings {
  Vector<Placement> moves;
  Vector<std::size_t> ends;  ///< Where each search's moves end.
  Vector<NodeId> tried;      ///< Moved at some time, and so not worth starting from again.
};

/// One thread's FM searches, whose moves stay private. What it finds depends only on
/// the assignment and the seeds, not on what the thread did before.
template <class Objective>
class FmSearch {
 public:
  using Gain = typename Objective::Gain;

  FmSearch(const Assignment& state, const Objective& objective, const FmSettings& settings)
      : state_(state),
        objective_(objective),
        settings_(settings),
        cache_(state),
        hub_degree_(4 * state.graph.entries() / std::max<NodeId>(1, state.graph.nodes()) + 16) {}

  /// Searches from a few seeds at a time, each search building on the earlier ones.
  void explore(std::span<const NodeId> seeds, std::uint32_t salt, FmFindings& findings) {
    salt_ = salt;
    const std::uint64_t first_search = search_ + 1;
    double budget = 0;
    for (std::size_t next = 0; next < seeds.size();) {
      ++search_;
      for (int taken = 0; taken < settings_.seeds && next < seeds.size(); ++next) {
        const NodeId u = seeds[next];
        budget += settings_.effort * static_cast<double>(state_.graph.degree(u));
        if (budget < 0) continue;
        const NodeId slot = slot_of(u);
        if (moved_in_[slot] < first_search && offer(u, slot)) ++taken;
      }
      budget -= static_cast<double>(search(findings));
    }
    undo_.clear();
    cache_.clear();
  }

 private:
  struct Undo {
    NodeId slot;
    BlockId block;
  };

  NodeId slot_of(NodeId u) {
    const NodeId slot = cache_.slot(u);
    if (slot >= moved_in_.size()) {
      moved_in_.resize(2 * cache_.slots(), 0);
      heap_.grow(moved_in_.size());
    }
    return slot;
  }

  Move<Gain> rate(NodeId u, NodeId slot) {
    const BlockId from = cache_.block_in(slot);
    return best_move(
        objective_, u, from, cache_.connections(slot), salt_ + u * 0x85ebca6bU,
        [&](BlockId b) { return cache_.load(b) - (b == from ? state_.graph.weight(u) : 0); },
        [&](BlockId b) { return cache_.fits(u, b); });
  }

  bool offer(NodeId u, NodeId slot) {
    const Move<Gain> move = rate(u, slot);
    if (move.to != kNoBlock) heap_.set(slot, move.gain);
    return move.to != kNoBlock;
  }

  /// Keeps the best prefix of the moves. Returns the number of edges visited.
  EdgeId search(FmFindings& findings) {
    const std::size_t start = undo_.size();
    std::size_t best_size = start;
    Gain since_best = 0;
    double squares = 0;
    EdgeId work = 0;
    while (!heap_.empty()) {
      const Gain promised = heap_.top_key();
      const NodeId slot = heap_.pop();
      const NodeId u = cache_.node_in(slot);
      const Move<Gain> move = rate(u, slot);
      if (move.to == kNoBlock || !cache_.can_spare(u, cache_.block_in(slot))) continue;
      if (move.gain < promised && !heap_.empty() && move.gain < heap_.top_key()) {
        heap_.set(slot, move.gain);
        continue;
      }
      // A hub's move touches much of the graph: too dear to make on speculation.
      if (state_.graph.degree(u) > hub_degree_ && since_best + move.gain <= 0) continue;
      moved_in_[slot] = search_;
      findings.tried.push_back(u);
      since_best += move.gain;
      squares += static_cast<double>(move.gain) * static_cast<double>(move.gain);
      if (since_best <= 0 && hopeless(undo_.size() + 1 - best_size, since_best, squares)) break;
      undo_.push_back({slot, cache_.block_in(slot)});
      cache_.move(slot, move.to);
      if (since_best > 0) {
        best_size = undo_.size();
        since_best = 0;
        squares = 0;
      }
      work += state_.graph.degree(u);
      offer_neighbors(slot, move.to);
    }
    heap_.clear();
    undo_to(best_size);
    for (std::size_t i = start; i < best_size; ++i) {
      findings.moves.push_back({cache_.node_in(undo_[i].slot), cache_.block_in(undo_[i].slot)});
    }
    if (best_size > start) findings.ends.push_back(findings.moves.size());
    return work;
  }

  /// Those in the block that u joined only lost by it; their keys are checked when they come up.
  void offer_neighbors(NodeId moved, BlockId joined) {
    for (const auto [v, known, weight] : cache_.row_of(moved)) {
      if ((known != kNoNode ? cache_.block_in(known) : state_.blocks[v]) == joined) continue;
      if (state_.level.is_fixed(v) || state_.graph.degree(v) > hub_degree_) continue;
      const NodeId slot = known != kNoNode ? known : slot_of(v);
      if (moved_in_[slot] != search_) offer(v, slot);
    }
  }

  /// The rule of Osipov and Sanders: taken as a random walk, the gains since the best state drift
  /// down too steadily to come back.
  [[nodiscard]] bool hopeless(std::size_t steps, Gain sum, double squares) const {
    if (steps > static_cast<std::size_t>(settings_.patience)) return true;
    const auto loss = static_cast<double>(sum);
    return loss * loss > 2 * squares;
  }

  void undo_to(std::size_t size) {
    for (; undo_.size() > size; undo_.pop_back())
      cache_.move(undo_.back().slot, undo_.back().block);
  }

  const Assignment& state_;
  Objective objective_;
  FmSettings settings_;
  ConnectionCache cache_;
  EdgeId hub_degree_;
  NodeHeap<Gain> heap_;             ///< Of slots.
  Vector<std::uint64_t> moved_in_;  ///< By slot, the last search that moved the node.
  Vector<Undo> undo_;
  std::uint64_t search_ = 0;
  std::uint32_t salt_ = 0;
};

}  // namespace sluice::multilevel
