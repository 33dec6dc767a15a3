#include "multilevel/graph/contiguity/diffusion.hpp"

#include <algorithm>

#include "containers/collections.hpp"
#include "multilevel/graph/contiguity/branches.hpp"
#include "multilevel/graph/refinement/block_lists.hpp"
#include "multilevel/graph/refinement/move_queue.hpp"

namespace sluice::multilevel {
namespace {

/// Push-relabel on the blocks. An overloaded block gives to neighbours with room and then to lower
/// ones, and rises each time, so that weight flows away from where it has already been.
class Diffusion {
 public:
  Diffusion(Assignment& state, const Hierarchy* hierarchy, Threads& threads)
      : state_(state),
        threads_(threads),
        queue_(state, hierarchy, threads),
        branches_(state, threads),
        members_(state, threads),
        heights_(state.loads.count(), 0),
        queued_(state.loads.count(), 0) {}

  void run() {
    for (BlockId b = 0; b < state_.loads.blocks(); ++b) enqueue(b);
    while (!waiting_.empty() && has_time()) {
      const BlockId block = waiting_.front();
      waiting_.pop_front();
      queued_[block] = 0;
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
    const auto rate = [&](BorderMoves& moves, NodeId u) -> Move<Weight> {
      if (state_.blocks[u] != from || !is_on_border(state_, u)) return {};
      return moves.best(u, [&](BlockId to) {
        return only_into_room ? state_.loads.fits(u, to) : heights_[to] < heights_[from];
      });
    };
    const std::span<const NodeId> members = members_.of(from);
    work_ += parallel_sum(threads_, members.size(), kLightGrain, [&](auto begin, auto end) {
      EdgeId sum = 0;
      for (const NodeId u : members.subspan(begin, end - begin)) sum += state_.graph.degree(u) + 1;
      return sum;
    });
    queue_.fill(members, rate);
    while (!queue_.empty() && state_.loads.overloaded(from) && has_time()) {
      const NodeId u = queue_.pop();
      if (state_.blocks[u] != from) continue;
      work_ += state_.graph.degree(u) + 1;
      const BlockId to = rate(queue_.moves(), u).to;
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
      for (const NodeId v : load) members_.note_move(v);
      enqueue(to);
      if (load.empty()) continue;
      for (const NodeId v : state_.graph.neighbors(u)) {
        if (state_.blocks[v] != from || state_.graph.degree(v) > BorderMoves::kHubDegree) continue;
        work_ += state_.graph.degree(v) + 1;
        queue_.offer(v, rate);
      }
    }
    return !state_.loads.overloaded(from);
  }

  Assignment& state_;
  Threads& threads_;
  MoveQueue queue_;
  BranchFinder branches_;
  BlockMembers members_;
  Vector<NodeId> heights_;
  Vector<std::uint8_t> queued_;
  Deque<BlockId> waiting_;
  EdgeId work_ = 0;
};

}  // namespace

void diffuse_overload(Assignment& state, const Hierarchy* hierarchy, Threads& threads) {
  const double overload = state.loads.overload();
  if (overload == 0) return;
  const Snapshot before(state.blocks, threads);
  Diffusion(state, hierarchy, threads).run();
  if (state.loads.overload() >= overload) before.restore(state, threads);
}

void smooth_borders(Assignment& state, const Hierarchy* hierarchy, Threads& threads) {
  constexpr int kMostPasses = 4;
  PerThread<BorderMoves> moves(threads);
  BranchFinder branches(state, threads);
  // Room may yet open up in the course of a pass.
  const auto could_gain = [&](NodeId u) {
    return is_on_border(state, u) &&
           moves.local(state, hierarchy).best(u, [](BlockId) { return true; }).gain > 0;
  };
  for (int pass = 0, moved = 1; pass < kMostPasses && moved > 0; ++pass) {
    moved = 0;
    for (const NodeId u : nodes_where(threads, state.graph.nodes(), could_gain)) {
      const auto fits = [&](BlockId b) { return state.loads.fits(u, b); };
      const Move<Weight> move = moves.local(state, hierarchy).best(u, fits);
      if (move.gain <= 0 || !state.loads.can_spare(u, state.blocks[u]) || !branches.can_leave(u)) {
        continue;
      }
      state.move(u, move.to);
      ++moved;
    }
  }
}

}  // namespace sluice::multilevel
