#include "multilevel/graph/shape/floors.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <numeric>
#include <tuple>

#include "containers/parallel.hpp"
#include "core/steps.hpp"
#include "multilevel/graph/contiguity/branches.hpp"
#include "multilevel/graph/instance.hpp"
#include "multilevel/graph/refinement/block_lists.hpp"
#include "multilevel/graph/refinement/breakout.hpp"
#include "multilevel/graph/refinement/move_queue.hpp"
#include "multilevel/graph/refinement/repair.hpp"

namespace sluice::multilevel {
namespace {

/// Keeps small weights apart, and of large ones only the leading bits, in the same order.
constexpr int kRankBits = 5;
constexpr NodeId kRanks = 64 << kRankBits;
NodeId rank_of_weight(Weight weight) {
  const auto bits = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(weight)));
  const int dropped = std::max(0, bits - kRankBits - 1);
  return static_cast<NodeId>((dropped << kRankBits) + (weight >> dropped));
}

/// The nodes are listed and rated in parallel, and only those that move are visited serially.
class Raiser {
 public:
  Raiser(Assignment& state, const Hierarchy* hierarchy, bool keeps_pieces, Threads& threads)
      : state_(state),
        graph_(state.graph),
        loads_(state.loads),
        threads_(threads),
        queue_(state, hierarchy, threads),
        is_listed_(filled(threads, graph_.nodes(), false)),
        most_degree_(
            std::max(BorderMoves::kHubDegree, kHubOverMean * graph_.entries() / graph_.nodes())) {
    if (keeps_pieces) branches_.emplace(state, threads);
  }

  /// Each round serves the blocks farthest from any surplus first, so that a need travels all the
  /// way. A round that gains nothing is undone.
  void take_from_neighbors() {
    constexpr int kMostRounds = 64;
    Weight shortfall = loads_.shortfall();
    for (int round = 0; round < kMostRounds && shortfall > 0; ++round) {
      const Vector<BlockId> order = order_by_distance();
      if (order.empty()) return;
      const Grouping members = nodes_by_block(state_, threads_);
      undo_.clear();
      for (auto b = order.rbegin(); b != order.rend(); ++b) grow(*b, members.of(*b));
      const Weight before = std::exchange(shortfall, loads_.shortfall());
      if (shortfall < before) continue;
      for (; !undo_.empty(); undo_.pop_back()) state_.move(undo_.back().node, undo_.back().block);
      return;
    }
  }

  /// Starts new pieces from the nodes that hold least to their blocks.
  void take_from_anywhere() {
    distances_.assign(loads_.count(), 0);
    const auto rank_of = [&](NodeId u) {
      if (!is_free(u) || !loads_.can_spare(u, state_.blocks[u])) return kRanks;
      Weight inside = 0;
      graph_.for_each_neighbor(u, [&](NodeId v, Weight weight) {
        inside += state_.blocks[v] == state_.blocks[u] ? weight : 0;
      });
      return rank_of_weight(inside);
    };
    const Grouping seeds = group_by(
        threads_, tabulate(threads_, graph_.nodes(), rank_of, BorderMoves::kGrain), kRanks + 1);
    BlockId light = 0;
    for (const NodeId seed : std::span(seeds.items.data(), seeds.starts[kRanks])) {
      heartbeat_at(seed);
      while (light < loads_.blocks() && !is_light(light)) ++light;
      if (light == loads_.blocks()) return;
      if (!loads_.can_spare(seed, state_.blocks[seed])) continue;
      const BlockId to = light_block_for(seed, light);
      if (to == kNoBlock) continue;
      state_.move(seed, to);
      grow(to, {&seed, 1});
    }
  }

 private:
  /// A node with so many times the mean degree is never the cheapest to take, and each of the many
  /// blocks around it would pay to find that out.
  static constexpr EdgeId kHubOverMean = 8;

  [[nodiscard]] bool is_light(BlockId b) const { return loads_.load(b) < loads_.floor(b); }
  [[nodiscard]] bool is_free(NodeId u) const {
    return !state_.level.is_fixed(u) && graph_.weight(u) > 0;
  }

  [[nodiscard]] BlockId light_block_for(NodeId u, BlockId first) const {
    constexpr BlockId kMostTries = 64;
    for (BlockId b = first; b < loads_.blocks() && b - first < kMostTries; ++b) {
      if (is_light(b) && loads_.fits(u, b)) return b;
    }
    return kNoBlock;
  }

  /// For each block with nothing to spare, the others that it touches, some of them repeatedly.
  Grouping contacts_of_poor_blocks() {
    constexpr int kShift = 32;
    const auto list_some = [&](NodeId begin, NodeId end, Buffer<std::uint64_t>& pairs) {
      for (NodeId u = begin; u < end; ++u) {
        const BlockId own = state_.blocks[u];
        if (distances_[own] == 0 || !is_on_border(state_, u)) continue;
        for (const Connection& other : queue_.moves().connections_of(u)) {
          pairs.push_back(static_cast<std::uint64_t>(own) << kShift | other.block);
        }
      }
      std::sort(pairs.begin(), pairs.end());
      pairs.resize(std::unique(pairs.begin(), pairs.end()) - pairs.begin());
    };
    const Buffer<std::uint64_t> pairs =
        parallel_collect<std::uint64_t>(threads_, graph_.nodes(), BorderMoves::kGrain, list_some);
    const auto own_block = [&](std::size_t i) { return static_cast<NodeId>(pairs[i] >> kShift); };
    Grouping contacts =
        group_by(threads_, tabulate(threads_, pairs.size(), own_block), loads_.blocks());
    parallel_for(threads_, pairs.size(), [&](std::size_t i) {
      contacts.items[i] = static_cast<NodeId>(pairs[contacts.items[i]]);
    });
    return contacts;
  }

  /// The blocks that can spare no node of the mean weight, the nearest to one that can first.
  Vector<BlockId> order_by_distance() {
    const Weight mean = std::max<Weight>(1, graph_.total_node_weight() / graph_.nodes());
    distances_.clear();
    for (BlockId b = 0; b < loads_.blocks(); ++b) {
      distances_.push_back(loads_.load(b) - loads_.floor(b) >= mean ? 0 : kNoNode);
    }
    const Grouping contacts = contacts_of_poor_blocks();
    Vector<BlockId> order;
    for (BlockId b = 0; b < loads_.blocks(); ++b) {
      heartbeat_at(b);
      const auto can_spare = [&](NodeId other) { return distances_[other] == 0; };
      if (std::ranges::none_of(contacts.of(b), can_spare)) continue;
      distances_[b] = 1;
      order.push_back(b);
    }
    for (std::size_t next = 0; next < order.size(); ++next) {
      heartbeat_at(next);
      for (const NodeId other : contacts.of(order[next])) {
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

  /// The nodes that could join those of `roots` that are in the block, each once, in any order.
  Buffer<NodeId> nodes_around(BlockId block, std::span<const NodeId> roots) {
    const auto list_some = [&](std::size_t begin, std::size_t end, Buffer<NodeId>& found) {
      for (const NodeId u : roots.subspan(begin, end - begin)) {
        if (state_.blocks[u] != block) continue;
        for (const NodeId v : graph_.neighbors(u)) {
          if (state_.blocks[v] != block && graph_.degree(v) <= most_degree_ &&
              !std::atomic_ref(is_listed_[v]).exchange(true, std::memory_order_relaxed)) {
            found.push_back(v);
          }
        }
      }
    };
    Buffer<NodeId> around =
        parallel_collect<NodeId>(threads_, roots.size(), BorderMoves::kGrain, list_some);
    for (const NodeId v : around) is_listed_[v] = false;
    return around;
  }

  /// Grows the block outwards from those of `roots` that are in it.
  void grow(BlockId block, std::span<const NodeId> roots) {
    if (!is_light(block)) return;
    const auto rate = [&](BorderMoves& moves, NodeId u) -> Move<Weight> {
      if (!may_move(u, block)) return {};
      return {block, moves.gain(u, block)};
    };
    queue_.fill(nodes_around(block, roots), rate);
    while (!queue_.empty() && is_light(block)) {
      const NodeId u = queue_.pop();
      if (!may_move(u, block) || (branches_ && !branches_->can_leave(u))) continue;
      undo_.push_back({u, state_.blocks[u]});
      state_.move(u, block);
      for (const NodeId v : graph_.neighbors(u)) {
        if (graph_.degree(v) <= BorderMoves::kHubDegree) queue_.offer(v, rate);
      }
    }
  }

  Assignment& state_;
  const Graph& graph_;
  const Loads& loads_;
  Threads& threads_;
  MoveQueue queue_;
  std::optional<BranchFinder> branches_;
  Buffer<bool> is_listed_;  ///< False between calls of nodes_around.
  EdgeId most_degree_;
  Vector<NodeId> distances_;  ///< From each block to one with a surplus, in borders.
  Vector<Placement> undo_;
};

Vector<Weight> limits_of(const Assignment& state) {
  Vector<Weight> limits;
  for (BlockId b = 0; b < state.loads.blocks(); ++b) {
    for (std::size_t c = 0; c < state.level.constraints; ++c) {
      limits.push_back(state.loads.limit(b, c));
    }
  }
  return limits;
}

/// If no block is more than a little above its floor, none can be far below it, and for limits
/// there are change making and bin packing.
void pack_above_floors(Assignment& state, std::span<const Weight> floors,
                       const Hierarchy* hierarchy, Threads& threads) {
  const Level& level = state.level;
  const Vector<Weight> limits = limits_of(state);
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
    raise_light_blocks(packed, hierarchy, false, threads);
    if (packed.loads.shortfall() >= state.loads.shortfall() || !is_valid(level, limits, trial)) {
      continue;
    }
    for (NodeId u = 0; u < level.nodes(); ++u) state.move(u, trial[u]);
  }
}

}  // namespace

void raise_light_blocks(Assignment& state, const Hierarchy* hierarchy, bool keeps_pieces,
                        Threads& threads) {
  if (state.loads.shortfall() == 0) return;
  const Phase phase("filling light blocks");
  Raiser raiser(state, hierarchy, keeps_pieces, threads);
  raiser.take_from_neighbors();
  if (!keeps_pieces && state.loads.shortfall() > 0) raiser.take_from_anywhere();
}

void force_floors(Assignment& state, std::span<const Weight> floors, const Hierarchy* hierarchy,
                  Threads& threads) {
  if (state.loads.shortfall() == 0) return;
  if (state.level.constraints > 1) return exchange_in_chains(state, floors, hierarchy);
  const Vector<BlockId> start(state.blocks.begin(), state.blocks.end());
  const auto moves_to = [&](const Assignment& end) {
    const auto has_moved = [&](NodeId u) { return end.blocks[u] != start[u]; };
    return nodes_where(threads, state.graph.nodes(), has_moved).size();
  };
  exchange_in_chains(state, floors, hierarchy);
  const bool has_exchanged = moves_to(state) > 0;
  pack_above_floors(state, floors, hierarchy, threads);
  // Where few nodes weigh the same, the chains' detours don't cancel out, and scatter many nodes.
  // Packing alone may then do better. So many moves for each block aren't worth its time.
  constexpr std::size_t kFewMoves = 4;
  if (!has_exchanged ||
      (state.loads.shortfall() == 0 && moves_to(state) <= kFewMoves * floors.size())) {
    return;
  }
  const Vector<Weight> limits = limits_of(state);
  Vector<BlockId> blocks = start;
  Assignment packed(state.level, blocks, limits);
  packed.loads.set_floors(floors);
  pack_above_floors(packed, floors, hierarchy, threads);
  const auto rank = [&](const Assignment& end) {
    return std::tuple(end.loads.overload(), end.loads.shortfall(), moves_to(end));
  };
  if (rank(packed) >= rank(state)) return;
  for (NodeId u = 0; u < state.graph.nodes(); ++u) state.move(u, blocks[u]);
}

}  // namespace sluice::multilevel
