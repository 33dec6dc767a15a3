#include "multilevel/graph/refinement/move_queue.hpp"

#include <algorithm>

#include "containers/parallel.hpp"

namespace sluice::multilevel {

void MoveQueue::fill(std::span<const NodeId> nodes, Rate rate) {
  const auto rate_some = [&](std::size_t begin, std::size_t end, Buffer<Entry>& entries) {
    BorderMoves& own = moves();
    for (const NodeId u : nodes.subspan(begin, end - begin)) {
      const Move<Weight> move = rate(own, u);
      if (move.to != kNoBlock) entries.push_back({move.gain, 0, u});
    }
  };
  entries_ = parallel_collect<Entry>(threads_, nodes.size(), BorderMoves::kGrain, rate_some);
  std::make_heap(entries_.begin(), entries_.end());
  time_ = 0;
}

void MoveQueue::offer(NodeId u, Rate rate) {
  const Move<Weight> move = rate(moves(), u);
  if (move.to == kNoBlock) return;
  entries_.push_back({move.gain, ++time_, u});
  std::push_heap(entries_.begin(), entries_.end());
}

NodeId MoveQueue::pop() {
  heartbeat_at(entries_.size());
  const NodeId u = entries_.front().node;
  std::pop_heap(entries_.begin(), entries_.end());
  entries_.pop_back();
  return u;
}

}  // namespace sluice::multilevel
