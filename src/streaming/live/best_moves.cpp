#include "streaming/live/best_moves.hpp"

#include "containers/node_heap.hpp"
#include "multilevel/common/loads.hpp"
#include "streaming/sketch/stored/homes.hpp"

namespace sluice::live {

bool keep_best_moves(const multilevel::Level& level, std::span<const Weight> limits,
                     std::span<const BlockId> start, double price, std::int64_t most,
                     Vector<BlockId>& goal) {
  Buffer<NodeId> movers;
  for (NodeId u = 0; u < level.nodes(); ++u) {
    if (goal[u] != start[u]) movers.push_back(u);
  }
  if (std::ssize(movers) <= most) return false;

  Vector<BlockId> blocks(start.begin(), start.end());
  multilevel::Assignment state(level, blocks, limits);
  const auto pull = [&](NodeId u, BlockId other) {
    return static_cast<double>(other == goal[u]) - static_cast<double>(other == start[u]);
  };
  // By whether the move unloads a block, and by its gain.
  multilevel::NodeHeap<std::pair<bool, double>> waiting;
  waiting.grow(level.nodes());
  for (const NodeId u : movers) {
    double gain = -price * static_cast<double>(sketch::stake_of(level.graph.weight(u)));
    level.graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      gain += static_cast<double>(weight) * pull(u, start[v]);
    });
    waiting.set(u, {state.loads.overloaded(start[u]), gain});
  }

  movers.clear();
  std::size_t kept = 0;
  double since_kept = 0;
  while (!waiting.empty() && std::ssize(movers) < most) {
    const auto [unloads, gain] = waiting.top_key();
    const NodeId u = waiting.pop();
    if (unloads && !state.loads.overloaded(start[u])) {
      waiting.set(u, {false, gain});
      continue;
    }
    if (!state.loads.fits(u, goal[u])) continue;
    state.move(u, goal[u]);
    movers.push_back(u);
    level.graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      if (!waiting.contains(v)) return;
      auto key = waiting.key(v);
      key.second += static_cast<double>(weight) * (pull(v, goal[u]) - pull(v, start[u]));
      waiting.set(v, key);
    });
    since_kept += gain;
    if (!unloads && since_kept <= 0) continue;
    kept = movers.size();
    since_kept = 0;
  }
  for (const NodeId u : std::span(movers).subspan(kept)) blocks[u] = start[u];
  goal = std::move(blocks);
  return true;
}

}  // namespace sluice::live
