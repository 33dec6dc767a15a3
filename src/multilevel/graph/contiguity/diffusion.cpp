#include "multilevel/graph/contiguity/diffusion.hpp"

#include <algorithm>

#include "containers/collections.hpp"
#include "containers/node_heap.hpp"
#include "multilevel/graph/contiguity/branches.hpp"
#include "multilevel/graph/refinement/border_moves.hpp"

namespace sluice::multilevel {
namespace {

/// Push-relabel on the blocks. An overloaded block gives to neighbours with room and then to lower
/// ones, and rises each time, so that weight flows away from where it has already been.
class Diffusion {
 public:
  Diffusion(Assignment& state, const Hierarchy* hierarchy)
      : state_(state),
        moves_(state, hierarchy),
        branches_(state),
        members_(state.loads.count()),
        heights_(state.loads.count(), 0),
        queued_(state.loads.count(), 0) {
    for (NodeId u = 0; u < state.graph.nodes(); ++u) members_[state.blocks[u]].push_back(u);
    heap_.grow(state.graph.nodes());
  }

  void run() {
    for (BlockId b = 0; b < state_.loads.blocks(); ++b) enqueue(b);
    while (!waiting_.empty() && has_time()) {
      const BlockId block = waiting_.front();
      waiting_.pop_front();
      queued_[block] = 0;
      Vector<NodeId>& members = members_[block];
      std::erase_if(members, [&](NodeId u) { return state_.blocks[u] != block; });
      ++work_;
      ++heights_[block];
      if (!shed(block, true) && !shed(block, false)) enqueue(block);
    }
  }

 private:
  [[nodiscard]] bool has_time() const {
    constexpr EdgeId kPasses = 20;
    constexpr EdgeId kLeastWork = 1 << 18;
    return work_ + branches_.work() <
           kPasses * (state_.graph.entries() + state_.graph.nodes()) + kLeastWork;
  }

  [[nodiscard]] Weight weight_of(std::span<const NodeId> nodes) const {
    Weight sum = 0;
    for (const NodeId u : nodes) sum += state_.graph.weight(u);
    return sum;
  }

  void enqueue(BlockId block) {
    if (state_.loads.overloaded(block) && std::exchange(queued_[block], 1) == 0) {
      waiting_.push_back(block);
    }
  }

  /// Returns whether the block is within its limits.
  bool shed(BlockId from, bool only_into_room) {
    const auto rate = [&](NodeId u) {
      work_ += state_.graph.degree(u) + 1;
      return moves_.best(u, [&](BlockId to) {
        return only_into_room ? state_.loads.fits(u, to) : heights_[to] < heights_[from];
      });
    };
    const auto offer = [&](NodeId u) {
      if (state_.blocks[u] != from) return;
      if (const Move<Weight> move = rate(u); move.to != kNoBlock) heap_.set(u, move.gain);
    };
    for (const NodeId u : members_[from]) offer(u);
    while (!heap_.empty() && state_.loads.overloaded(from) && has_time()) {
      const NodeId u = heap_.pop();
      const BlockId to = state_.blocks[u] == from ? rate(u).to : kNoBlock;
      if (to == kNoBlock) continue;
      if (state_.graph.weight(u) > 0 && state_.loads.overload_change(u, from, -1) == 0) continue;
      const std::span<const NodeId> load = branches_.load_of(u);
      const bool overshoots = load.size() > 1 && weight_of(load) > -state_.loads.room(from);
      for (const NodeId v : load) state_.move(v, to);
      // A large branch would only make a larger overload next door.
      if ((only_into_room || overshoots) && state_.loads.overloaded(to)) {
        for (const NodeId v : load) state_.move(v, from);
        continue;
      }
      members_[to].insert(members_[to].end(), load.begin(), load.end());
      enqueue(to);
      if (load.empty()) continue;
      for (const NodeId v : state_.graph.neighbors(u)) {
        if (state_.graph.degree(v) <= BorderMoves::kHubDegree) offer(v);
      }
    }
    heap_.clear();
    return !state_.loads.overloaded(from);
  }

  Assignment& state_;
  BorderMoves moves_;
  BranchFinder branches_;
  Vector<Vector<NodeId>> members_;  ///< May also list nodes that have left.
  Vector<NodeId> heights_;
  Vector<std::uint8_t> queued_;
  Deque<BlockId> waiting_;
  NodeHeap<Weight> heap_;
  EdgeId work_ = 0;
};

}  // namespace

void diffuse_overload(Assignment& state, const Hierarchy* hierarchy) {
  const double overload = state.loads.overload();
  if (overload == 0) return;
  const Vector<BlockId> before(state.blocks.begin(), state.blocks.end());
  Diffusion(state, hierarchy).run();
  if (state.loads.overload() < overload) return;
  for (NodeId u = 0; u < before.size(); ++u) state.move(u, before[u]);
}

void smooth_borders(Assignment& state, const Hierarchy* hierarchy) {
  BorderMoves moves(state, hierarchy);
  BranchFinder branches(state);
  for (int pass = 0, moved = 1; pass < 4 && moved > 0; ++pass) {
    moved = 0;
    for (NodeId u = 0; u < state.graph.nodes(); ++u) {
      const Move<Weight> move = moves.best(u, [&](BlockId b) { return state.loads.fits(u, b); });
      if (move.gain <= 0 || !state.loads.can_spare(u, state.blocks[u]) || !branches.can_leave(u))
        continue;
      state.move(u, move.to);
      ++moved;
    }
  }
}

}  // namespace sluice::multilevel
