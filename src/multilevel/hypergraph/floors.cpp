#include "multilevel/hypergraph/floors.hpp"

#include <algorithm>

#include "containers/node_heap.hpp"
#include "multilevel/graph/shape/floors.hpp"
#include "multilevel/hypergraph/kway.hpp"

namespace sluice::multilevel::hyper {
namespace {

/// Where the floors can't be met, they ask for this part of the weight that there is to share.
/// Asking for all of it would leave the nodes no room to move.
constexpr double kFallbackFill = 0.9;

/// A block that gives a node away may become light itself, and is filled in the next round.
constexpr int kFillRounds = 8;

class Filler {
 public:
  explicit Filler(GainCache& cache) : cache_(cache), level_(cache.level()) {
    queue_.grow(level_.nodes());
    by_need_.grow(cache.loads().count());
    for (BlockId b = 0; b < cache.loads().blocks(); ++b) by_need_.set(b, need(b));
  }

  /// Returns whether a node moved. With `borrow`, a block may go below its floor to help another.
  bool run_round(bool borrow) {
    borrow_ = borrow;
    bool moved = false;
    for (NodeId u = 0; u < level_.nodes() && !done(); ++u) offer(u);
    while (!queue_.empty() && !done()) {
      const double promised = queue_.top_key();
      const NodeId u = queue_.pop();
      const GainCache::Move move = best_move(u);
      if (move.to == kNoBlock) continue;
      if (cache_.gain_for_weight(u, move.gain) < promised) {
        offer(u);
        continue;
      }
      const BlockId from = cache_.block(u);
      cache_.move(u, move.to);
      moved = true;
      for (const BlockId b : {from, move.to}) by_need_.set(b, need(b));
      for (const NodeId v : cache_.raised()) offer(v);
    }
    queue_.clear();
    return moved;
  }

  [[nodiscard]] bool done() const { return by_need_.top_key() <= 0; }

 private:
  [[nodiscard]] Weight need(BlockId b) const { return cache_.floors()[b] - cache_.loads().load(b); }

  GainCache::Move best_move(NodeId u) {
    const BlockId from = cache_.block(u);
    const Weight weight = level_.hypergraph.weight(u);
    const Weight harm = std::clamp<Weight>(weight + need(from), 0, weight);
    if (harm == weight || (harm > 0 && !borrow_) || level_.is_fixed(u) ||
        !cache_.loads().can_spare_node(from)) {
      return {};
    }
    const auto helps = [&](BlockId b) { return need(b) > harm && cache_.loads().fits(u, b); };
    GainCache::Move move = cache_.best_move_among(u, helps);
    const auto lightest = static_cast<BlockId>(by_need_.top());
    if (move.to == kNoBlock && helps(lightest)) move.to = lightest;
    return move;
  }

  void offer(NodeId u) {
    const GainCache::Move move = best_move(u);
    if (move.to != kNoBlock) queue_.set(u, cache_.gain_for_weight(u, move.gain));
  }

  GainCache& cache_;
  const Level& level_;
  NodeHeap<double> queue_;
  NodeHeap<Weight> by_need_;
  bool borrow_ = false;
};

}  // namespace

Vector<Weight> attainable_floors(const multilevel::Level& level, std::span<const Weight> limits,
                                 std::span<const Weight> floors) {
  if (std::ranges::all_of(floors, [](Weight floor) { return floor <= 0; })) return {};
  Vector<Weight> result(floors.begin(), floors.end());
  for (std::size_t b = 0; b < result.size(); ++b) {
    result[b] =
        std::clamp<Weight>(limits[b * level.constraints], 0, std::max<Weight>(0, result[b]));
  }
  // A node above the highest floor satisfies one block, and the rest of its weight helps no other.
  const Weight highest = *std::ranges::max_element(result);
  Vector<Weight> needs = result;
  WideWeight supply = 0;
  WideWeight demand = 0;
  for (NodeId u = 0; u < level.nodes(); ++u) {
    heartbeat_at(u);
    const Weight weight = level.graph.weight(u);
    if (level.is_fixed(u)) {
      needs[level.fixed[u]] -= std::min(weight, needs[level.fixed[u]]);
    } else if (weight > highest) {
      demand -= highest;
    } else {
      supply += weight;
    }
  }
  for (const Weight need : needs) demand += need;
  if (demand <= supply) return result;
  const double kept = kFallbackFill * static_cast<double>(supply) / static_cast<double>(demand);
  for (std::size_t b = 0; b < result.size(); ++b) {
    result[b] -= needs[b] - static_cast<Weight>(kept * static_cast<double>(needs[b]));
  }
  return result;
}

Vector<Weight> coarse_floors(const multilevel::Level& level, std::span<const Weight> limits,
                             std::span<const Weight> floors) {
  Vector<Weight> relaxed(floors.begin(), floors.end());
  const auto limit = [&](std::size_t b) {
    return static_cast<double>(limits[b * level.constraints]);
  };
  double capacity = 1;
  for (std::size_t b = 0; b < floors.size(); ++b) capacity += limit(b);
  const auto total = static_cast<double>(level.total_weight(0));
  for (std::size_t b = 0; b < floors.size(); ++b) {
    const double least = total * limit(b) / capacity - total / level.nodes();
    relaxed[b] = std::min(floors[b], static_cast<Weight>(std::max(0.0, least)));
  }
  return relaxed;
}

void fill_light_blocks(GainCache& cache) {
  if (shortfall(cache.loads(), cache.floors()) == 0) return;
  Filler filler(cache);
  for (int round = 0; round < kFillRounds && !filler.done(); ++round) {
    if (!filler.run_round(false) && !filler.run_round(true)) break;
  }
}

void force_floors(const Level& level, const Job& job, std::uint64_t seed,
                  std::span<BlockId> blocks) {
  Assignment state(level.bare, blocks, job.limits);
  state.loads.set_floors(job.floors);
  const Weight before = state.loads.shortfall();
  multilevel::force_floors(state, job.floors, nullptr, job.threads);
  if (state.loads.shortfall() < before) refine_level(level, job, seed, blocks);
}

}  // namespace sluice::multilevel::hyper
