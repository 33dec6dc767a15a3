#include "multilevel/graph/shape/floors.hpp"

#include <algorithm>
#include <numeric>

#include "containers/node_heap.hpp"
#include "containers/rating_map.hpp"
#include "containers/sorting.hpp"
#include "multilevel/graph/contiguity/branches.hpp"
#include "multilevel/graph/instance.hpp"
#include "multilevel/graph/refinement/border_moves.hpp"
#include "multilevel/graph/refinement/breakout.hpp"
#include "multilevel/graph/refinement/repair.hpp"

namespace sluice::multilevel {
namespace {

class Raiser {
 public:
  Raiser(Assignment& state, const Hierarchy* hierarchy, bool keeps_pieces)
      : state_(state), loads_(state.loads), moves_(state, hierarchy), members_(loads_.count()) {
    if (keeps_pieces) branches_.emplace(state);
    heap_.grow(state.graph.nodes());
  }

  /// Each round serves the blocks farthest from any surplus first, so that a need travels all the
  /// way. A round that gains nothing is undone.
  void take_from_neighbors() {
    constexpr int kMostRounds = 64;
    Weight shortfall = loads_.shortfall();
    for (int round = 0; round < kMostRounds && shortfall > 0; ++round) {
      list_members();
      const Vector<BlockId> order = order_by_distance();
      undo_.clear();
      for (auto b = order.rbegin(); b != order.rend(); ++b) grow(*b, members_[*b]);
      const Weight before = std::exchange(shortfall, loads_.shortfall());
      if (shortfall < before) continue;
      for (; !undo_.empty(); undo_.pop_back()) state_.move(undo_.back().node, undo_.back().block);
      return;
    }
  }

  /// Starts new pieces from the nodes that hold least to their blocks.
  void take_from_anywhere() {
    distances_.assign(loads_.count(), 0);
    Vector<std::pair<Weight, NodeId>> seeds;
    for (NodeId u = 0; u < state_.graph.nodes(); ++u) {
      if (!is_free(u) || !loads_.can_spare(u, state_.blocks[u])) continue;
      Weight inside = 0;
      state_.graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
        inside += state_.blocks[v] == state_.blocks[u] ? weight : 0;
      });
      seeds.emplace_back(inside, u);
    }
    long_sort(seeds);
    BlockId light = 0;
    for (const auto& [inside, seed] : seeds) {
      while (light < loads_.blocks() && !is_light(light)) ++light;
      if (light == loads_.blocks()) return;
      if (!loads_.can_spare(seed, state_.blocks[seed])) continue;
      const BlockId to = light_block_for(seed, light);
      if (to == kNoBlock) continue;
      state_.move(seed, to);
      const NodeId grown = seed;
      grow(to, {&grown, 1});
    }
  }

 private:
  [[nodiscard]] bool is_light(BlockId b) const { return loads_.load(b) < loads_.floor(b); }
  [[nodiscard]] bool is_free(NodeId u) const {
    return !state_.level.is_fixed(u) && state_.graph.weight(u) > 0;
  }

  [[nodiscard]] BlockId light_block_for(NodeId u, BlockId first) const {
    constexpr BlockId kMostTries = 64;
    for (BlockId b = first; b < loads_.blocks() && b - first < kMostTries; ++b) {
      if (is_light(b) && loads_.fits(u, b)) return b;
    }
    return kNoBlock;
  }

  void list_members() {
    for (Vector<NodeId>& members : members_) members.clear();
    for (NodeId u = 0; u < state_.graph.nodes(); ++u) members_[state_.blocks[u]].push_back(u);
  }

  /// The blocks that can spare no node of the mean weight, the nearest to one that can first.
  Vector<BlockId> order_by_distance() {
    const Weight mean =
        std::max<Weight>(1, state_.graph.total_node_weight() / state_.graph.nodes());
    distances_.clear();
    for (BlockId b = 0; b < loads_.blocks(); ++b) {
      distances_.push_back(loads_.load(b) - loads_.floor(b) >= mean ? 0 : kNoNode);
    }
    AdjacencyArrays touching;
    RatingMap touched(loads_.count());
    Vector<BlockId> order;
    for (BlockId b = 0; b < loads_.blocks(); ++b) {
      for (const NodeId u : distances_[b] == 0 ? std::span<NodeId>() : members_[b]) {
        for (const NodeId v : state_.graph.neighbors(u)) touched.add(state_.blocks[v], 1);
      }
      for (const RatingMap::Entry& other : touched) {
        touching.add(other.key);
        if (distances_[other.key] == 0) distances_[b] = 1;
      }
      touching.end_row(1);
      touched.clear();
      if (distances_[b] == 1) order.push_back(b);
    }
    for (std::size_t next = 0; next < order.size(); ++next) {
      for (const NodeId other : touching.view().row(order[next])) {
        if (distances_[other] != kNoNode) continue;
        distances_[other] = distances_[order[next]] + 1;
        order.push_back(static_cast<BlockId>(other));
      }
    }
    return order;
  }

  [[nodiscard]] bool may_move(NodeId u, BlockId to) const {
    const BlockId from = state_.blocks[u];
    if (from == to || !is_free(u) || !loads_.fits(u, to)) return false;
    const bool passes_on = distances_[from] > 0 && distances_[from] < distances_[to];
    return passes_on ? loads_.can_spare_node(from) : loads_.can_spare(u, from);
  }

  /// Grows the block outwards from those of `roots` that are in it.
  void grow(BlockId block, std::span<const NodeId> roots) {
    if (!is_light(block)) return;
    const auto offer_neighbors = [&](NodeId u, bool again) {
      for (const NodeId v : state_.graph.neighbors(u)) {
        const bool is_rated =
            heap_.contains(v) && (!again || state_.graph.degree(v) > BorderMoves::kHubDegree);
        if (!is_rated && may_move(v, block)) heap_.set(v, moves_.gain(v, block));
      }
    };
    for (const NodeId u : roots) {
      if (state_.blocks[u] == block) offer_neighbors(u, false);
    }
    while (!heap_.empty() && is_light(block)) {
      const NodeId u = heap_.pop();
      if (!may_move(u, block) || (branches_ && !branches_->can_leave(u))) continue;
      undo_.push_back({u, state_.blocks[u]});
      state_.move(u, block);
      offer_neighbors(u, true);
    }
    heap_.clear();
  }

  Assignment& state_;
  const Loads& loads_;
  BorderMoves moves_;
  std::optional<BranchFinder> branches_;
  Vector<Vector<NodeId>> members_;  ///< At the start of the round.
  Vector<NodeId> distances_;        ///< From each block to one with a surplus, in borders.
  NodeHeap<Weight> heap_;
  Vector<Placement> undo_;
};

/// If no block is more than a little above its floor, none can be far below it, and for limits
/// there are change making and bin packing.
void pack_above_floors(Assignment& state, std::span<const Weight> floors,
                       const Hierarchy* hierarchy, Threads& threads) {
  const Level& level = state.level;
  Vector<Weight> limits;
  for (BlockId b = 0; b < state.loads.blocks(); ++b) {
    for (std::size_t c = 0; c < level.constraints; ++c) limits.push_back(state.loads.limit(b, c));
  }
  const Weight surplus =
      level.graph.total_node_weight() - std::reduce(floors.begin(), floors.end());
  const Weight each = (surplus + std::ssize(floors) - 1) / std::ssize(floors);
  for (const Weight spare : {surplus, 2 * each, each}) {
    if (state.loads.shortfall() == 0) return;
    Vector<Weight> lowered = limits;
    for (std::size_t b = 0; b < floors.size(); ++b) {
      Weight& limit = lowered[b * level.constraints];
      limit = floors[b] + std::min(spare, limit - floors[b]);
    }
    Vector<BlockId> trial(state.blocks.begin(), state.blocks.end());
    Assignment tight(level, trial, lowered);
    force_balance(tight, hierarchy, threads);
    Assignment packed(level, trial, limits);
    packed.loads.set_floors(floors);
    fill_empty_blocks(packed);
    raise_light_blocks(packed, hierarchy, false);
    if (packed.loads.shortfall() >= state.loads.shortfall() || !is_valid(level, limits, trial)) {
      continue;
    }
    for (NodeId u = 0; u < level.nodes(); ++u) state.move(u, trial[u]);
  }
}

}  // namespace

void raise_light_blocks(Assignment& state, const Hierarchy* hierarchy, bool keeps_pieces) {
  if (state.loads.shortfall() == 0) return;
  Raiser raiser(state, hierarchy, keeps_pieces);
  raiser.take_from_neighbors();
  if (!keeps_pieces && state.loads.shortfall() > 0) raiser.take_from_anywhere();
}

void force_floors(Assignment& state, std::span<const Weight> floors, const Hierarchy* hierarchy,
                  Threads& threads) {
  if (state.loads.shortfall() == 0) return;
  exchange_in_chains(state, floors, hierarchy);
  if (state.level.constraints == 1) pack_above_floors(state, floors, hierarchy, threads);
}

}  // namespace sluice::multilevel
