// Makes many moves at once, counts their gain exactly, and can take them back.
#pragma once

#include "multilevel/graph/refinement/gain_table.hpp"

namespace sluice::multilevel {

template <class Objective>
class BatchMover {
 public:
  BatchMover(Assignment& state, const Objective& objective, GainTable<Objective>& table,
             Threads& threads)
      : state_(state),
        objective_(objective),
        table_(table),
        threads_(threads),
        moving_(filled<std::uint8_t>(threads, state.graph.nodes(), 0)) {}

  /// The loads must hold the moves already. No node has two. Returns their gain.
  Weight commit(Buffer<Shift> moves) {
    parallel_for(
        threads_, moves.size(),
        [&](std::size_t i) {
          moving_[moves[i].node] = 1;
          table_.set_target(moves[i].node, moves[i].to);
        },
        kMovesPerTask);
    const Weight gain = parallel_sum(threads_, moves.size(), row_grain(state_.graph, moves.size()),
                                     [&](std::size_t begin, std::size_t end) {
                                       Weight sum = 0;
                                       for (std::size_t i = begin; i < end; ++i)
                                         sum += account_for(moves[i]);
                                       return sum;
                                     });
    parallel_for(
        threads_, moves.size(),
        [&](std::size_t i) {
          moving_[moves[i].node] = 0;
          state_.blocks[moves[i].node] = moves[i].to;
        },
        kMovesPerTask);
    record(std::move(moves));
    return gain;
  }

  /// For moves that have been made in full. No node has two.
  void record(Buffer<Shift> moves) { batches_.push_back(std::move(moves)); }
  /// Since `forget`, the oldest first.
  [[nodiscard]] std::span<const Buffer<Shift>> batches() const { return batches_; }
  void forget() { batches_.clear(); }

  /// Takes all recorded moves back. That leaves the table out of date.
  void undo(Boundary& boundary) {
    for (; !batches_.empty(); batches_.pop_back()) {
      Buffer<Shift>& moves = batches_.back();
      const auto take_back = [&](std::size_t i) {
        std::swap(moves[i].from, moves[i].to);
        state_.blocks[moves[i].node] = moves[i].to;
        return moves[i].node;
      };
      boundary.add_around(state_.graph, tabulate(threads_, moves.size(), take_back, kMovesPerTask),
                          threads_);
      state_.loads.move_all(moves, threads_);
    }
  }

 private:
  static constexpr std::size_t kMovesPerTask = 1 << 10;

  /// The move's share of the gain, taking the nodes in the order of their ids.
  Weight account_for(const Shift move) {
    const BlockId* const blocks = state_.blocks.data();
    const std::uint8_t* const moving = moving_.data();
    Weight gain = 0;
    table_.invalidate(move.node);
    state_.graph.for_each_neighbor(move.node, [&](NodeId v, Weight weight) {
      table_.invalidate(v, Objective::kUniform && blocks[v] == move.to);
      const BlockId block = v < move.node && moving[v] != 0 ? table_.target(v) : blocks[v];
      gain +=
          weight * (objective_.distance(move.from, block) - objective_.distance(move.to, block));
    });
    return gain;
  }

  Assignment& state_;
  Objective objective_;
  GainTable<Objective>& table_;
  Threads& threads_;
  Buffer<std::uint8_t> moving_;
  Vector<Buffer<Shift>> batches_;
};

}  // namespace sluice::multilevel
