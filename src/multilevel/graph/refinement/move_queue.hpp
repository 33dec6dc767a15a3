// The moves across one block's border, best first. Its memory follows the border and not the graph.
#pragma once

#include <cstdint>
#include <span>

#include "containers/buffer.hpp"
#include "core/threads.hpp"
#include "multilevel/graph/refinement/border_moves.hpp"

namespace sluice::multilevel {

/// A node that is offered again keeps its earlier entries, so it may come out more than once.
class MoveQueue {
 public:
  /// A node's move, or none. It may run on any thread.
  using Rate = FunctionRef<Move<Weight>(BorderMoves&, NodeId)>;

  MoveQueue(const Assignment& state, const Hierarchy* hierarchy, Threads& threads)
      : state_(state), hierarchy_(hierarchy), threads_(threads), moves_(threads) {}

  /// Starts anew with these nodes, rated in parallel. Their order doesn't matter.
  void fill(std::span<const NodeId> nodes, Rate rate);
  /// Among equal gains the latest offer wins, which keeps a search local.
  void offer(NodeId u, Rate rate);
  [[nodiscard]] bool empty() const { return entries_.empty(); }
  NodeId pop();

  /// The calling thread's.
  BorderMoves& moves() { return moves_.local(state_, hierarchy_); }

 private:
  struct Entry {
    Weight gain;
    NodeId time;
    NodeId node;
    auto operator<=>(const Entry&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  const Assignment& state_;
  const Hierarchy* hierarchy_;
  Threads& threads_;
  PerThread<BorderMoves> moves_;
  Buffer<Entry> entries_;
  NodeId time_ = 0;
};

}  // namespace sluice::multilevel
