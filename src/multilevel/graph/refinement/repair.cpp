// Restores balance by moves, swaps, exchanges and bin packing, in that order, and fills empty
// blocks.
#include "multilevel/graph/refinement/repair.hpp"

#include <algorithm>

#include "containers/collections.hpp"
#include "containers/sorting.hpp"
#include "graph/empty_blocks.hpp"
#include "multilevel/graph/refinement/breakout.hpp"
#include "multilevel/graph/refinement/change_making.hpp"
#include "multilevel/graph/refinement/packing_search.hpp"
#include "multilevel/graph/refinement/refiner.hpp"
#include "multilevel/graph/refinement/trading.hpp"

namespace sluice::multilevel {
namespace {

Vector<NodeId> free_nodes_heaviest_first(const Assignment& state) {
  Vector<NodeId> nodes;
  for (NodeId u = 0; u < state.graph.nodes(); ++u) {
    if (!state.level.is_fixed(u) && state.graph.weight(u) > 0) nodes.push_back(u);
  }
  long_stable_sort(nodes, std::greater(), [&](NodeId u) { return state.graph.weight(u); });
  return nodes;
}

enum class Packing { kStayIfPossible, kRoomiest, kTightest };

/// Places the nodes from the heaviest down, so that light nodes make way for heavy ones.
void pack(Assignment& state, std::span<const NodeId> nodes, Packing rule) {
  Vector<Weight> room(state.loads.count());
  for (BlockId b = 0; b < state.loads.blocks(); ++b) room[b] = state.loads.room(b);
  for (const NodeId u : nodes) room[state.blocks[u]] += state.graph.weight(u);
  Set<std::pair<Weight, BlockId>> by_room;
  Pacemaker pacemaker;
  for (BlockId b = 0; b < state.loads.blocks(); ++b) {
    pacemaker.step();
    by_room.emplace(room[b], b);
  }
  for (const NodeId u : nodes) {
    pacemaker.step();
    const Weight weight = state.graph.weight(u);
    auto chosen = by_room.end();
    if (rule == Packing::kTightest) {
      chosen = by_room.lower_bound({weight, 0});
    } else if (rule == Packing::kStayIfPossible && weight <= room[state.blocks[u]]) {
      chosen = by_room.find({room[state.blocks[u]], state.blocks[u]});
    }
    auto entry = by_room.extract(chosen == by_room.end() ? std::prev(chosen) : chosen);
    const BlockId to = entry.value().second;
    entry.value().first = room[to] -= weight;
    by_room.insert(std::move(entry));
    state.move(u, to);
  }
}

/// The overload that no assignment avoids, because of nodes that fit no block.
double unavoidable_overload(const Assignment& state) {
  Weight largest = 0;
  for (BlockId b = 0; b < state.loads.blocks(); ++b) {
    largest = std::max(largest, state.loads.limit(b));
  }
  Weight sum = 0;
  for (NodeId u = 0; u < state.graph.nodes(); ++u) {
    sum += std::max<Weight>(0, state.graph.weight(u) - largest);
  }
  return static_cast<double>(sum);
}

/// Searches for an assignment within the limits that leaves at most so many blocks empty.
bool pack_by_search(Assignment& state, std::int64_t may_stay_empty) {
  if (state.level.constraints > 1) return false;
  PackingProblem problem{{}, {}, Vector<std::uint8_t>(state.loads.count(), 1), may_stay_empty};
  for (BlockId b = 0; b < state.loads.blocks(); ++b) problem.rooms.push_back(state.loads.limit(b));
  Vector<NodeId> nodes;
  Vector<BlockId> blocks;
  for (NodeId u = 0; u < state.graph.nodes(); ++u) {
    if (state.level.is_fixed(u)) {
      problem.rooms[state.blocks[u]] -= state.graph.weight(u);
      problem.empty[state.blocks[u]] = 0;
    } else if (state.graph.weight(u) > 0 || may_stay_empty < state.loads.blocks()) {
      if (nodes.size() == kMostNodesToPack) return false;
      nodes.push_back(u);
      blocks.push_back(state.blocks[u]);
      problem.weights.push_back(state.graph.weight(u));
    }
  }
  if (!search_packing(problem, blocks)) return false;
  for (std::size_t i = 0; i < nodes.size(); ++i) state.move(nodes[i], blocks[i]);
  return true;
}

}  // namespace

bool force_balance(Assignment& state, const Hierarchy* hierarchy, Threads& threads) {
  const double initial = state.loads.overload();
  if (initial == 0) return false;
  rebalance_level(state, hierarchy, threads);
  const double floor = unavoidable_overload(state);
  if (state.loads.overload() > floor) trade_overload(state);
  if (state.loads.overload() > floor) exchange_overload(state);
  if (state.loads.overload() > floor && state.level.constraints > 1) {
    exchange_in_chains(state, {}, hierarchy);
  }
  double best = state.loads.overload();
  if (best <= floor) return best < initial;
  const Vector<NodeId> nodes = free_nodes_heaviest_first(state);
  for (const Packing rule : {Packing::kStayIfPossible, Packing::kRoomiest, Packing::kTightest}) {
    if (best <= floor) break;
    const Vector<BlockId> before(state.blocks.begin(), state.blocks.end());
    pack(state, nodes, rule);
    // Packing that ignores the edges is worth its cut only if it reaches the goal.
    const double overload = state.loads.overload();
    if (overload <= floor || (overload < best && rule == Packing::kStayIfPossible)) {
      best = overload;
    } else {
      for (const NodeId u : nodes) state.move(u, before[u]);
    }
  }
  return (floor == 0 && best > 0 && pack_by_search(state, state.loads.blocks())) || best < initial;
}

void fill_empty_blocks(Assignment& state) {
  const Loads& loads = state.loads;
  BlockSizes sizes(loads.blocks(), [&](BlockId b) -> std::int64_t { return loads.size(b); });
  const auto weight_inside_block = [&](NodeId u) {
    Weight inside = 0;
    state.graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      inside += state.blocks[v] == state.blocks[u] ? weight : 0;
    });
    return inside;
  };
  sluice::fill_empty_blocks(
      sizes,
      {.count = state.graph.nodes(),
       .block_of = [&](NodeId u) { return state.level.is_fixed(u) ? kNoBlock : state.blocks[u]; },
       .capacity = [&](BlockId b) { return static_cast<double>(loads.limit(b)); },
       .fits = [&](NodeId u, BlockId b) { return loads.fits(u, b); },
       .move = [&](NodeId u, BlockId b) { state.move(u, b); }},
      weight_inside_block);
  // A small block may need a light node that is alone in a large one.
  if (sizes.shortfall() > 0 && state.graph.nodes() >= loads.count()) pack_by_search(state, 0);
}

}  // namespace sluice::multilevel
