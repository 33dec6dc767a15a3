#include "clustering/signed/chunk_mover.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>

#include "multilevel/common/objective.hpp"

namespace sluice::signed_clustering {
namespace {

/// The bound of a node that is to be rated anew. No sum of weights lifts it to 0.
constexpr Weight kUnrated = -kMaxWeightSum - 1;

/// The edge cut with weights of either sign, where a node may also start a cluster.
struct SignedCut : multilevel::EdgeCut {
  static constexpr bool kSigned = true;
  [[nodiscard]] BlockId extra_block(NodeId /*u*/) const { return new_cluster; }
  BlockId new_cluster;
};

/// How a neighbour's bound changes as a node goes from one cluster to another: one of the two then
/// draws the neighbour more by the weight's magnitude, and the other less.
Weight bound_change(BlockId neighbors_cluster, BlockId from, BlockId to, Weight weight) {
  const BlockId stronger = multilevel::select(weight > 0, to, from);
  const BlockId weaker = stronger ^ to ^ from;
  const Weight steps = 2 * (neighbors_cluster == stronger) - (neighbors_cluster == weaker) - 1;
  return steps * std::abs(weight);
}

/// Wraps, as an atomic sum does. Only weights near their limit get that far, and a wrong bound
/// costs no more than a move that is missed.
void add_to(Weight& bound, Weight change) {
  bound = static_cast<Weight>(static_cast<std::uint64_t>(bound) + change);
}

/// Asks for the row of a later turn, and calls fetch(v) for the neighbours in a nearer one.
template <class Fetch>
[[gnu::always_inline]] inline void fetch_ahead(const Adjacency& rows, std::span<const NodeId> order,
                                               std::size_t turn, const Fetch& fetch) {
  // The labels of fewer nodes stay in the cache.
  constexpr NodeId kLeastNodes = 1 << 16;
  constexpr std::size_t kRowsAhead = 16;
  constexpr std::size_t kNeighborsAhead = 4;
  if (rows.rows < kLeastNodes) return;
  // The first turn catches up, since a chunk may not have many.
  const auto first = [&](std::size_t ahead) { return turn == 0 ? 0 : turn + ahead; };
  const auto end = [&](std::size_t ahead) { return std::min(order.size(), turn + ahead + 1); };
  for (std::size_t later = first(kRowsAhead); later < end(kRowsAhead); ++later) {
    const NodeId u = order[later];
    for (const EdgeId e : {rows.offsets[u], rows.offsets[u + 1]}) {
      __builtin_prefetch(rows.targets + e);
      if (rows.target_weights != nullptr) __builtin_prefetch(rows.target_weights + e);
    }
  }
  for (std::size_t later = first(kNeighborsAhead); later < end(kNeighborsAhead); ++later) {
    for (const NodeId v : rows.quiet_row(order[later])) fetch(v);
  }
}

}  // namespace

MoverState::MoverState(const Graph& level, std::span<const BlockId> start, Threads& threads)
    : graph(level),
      labels(2 * start.size()),
      least_losses(filled(threads, start.size(), kUnrated)) {
  threads.for_ranges(start.size(), kLightGrain, [&](std::size_t begin, std::size_t end) {
    std::copy_n(&start[begin], end - begin, &labels[begin]);
    std::copy_n(&start[begin], end - begin, &labels[start.size() + begin]);
  });
}

ChunkMover::ChunkMover(MoverState& state, NodeId begin, NodeId end, RowScratch& scratch)
    : rows_(state.graph.adjacency()),
      published_(state.labels.data()),
      latest_(published_ + rows_.rows),
      least_losses_(state.least_losses.data()),
      scratch_(scratch),
      begin_(begin),
      size_(end - begin) {}

ChunkMover::Move ChunkMover::best_move(NodeId u, Weight allowed_loss, Random& random) {
  return scratch_.for_row(
      rows_.degree(u), [&](RowScratch& scratch) { return rate(u, allowed_loss, random, scratch); });
}

ChunkMover::Move ChunkMover::rate(NodeId u, Weight allowed_loss, Random& random,
                                  RowScratch& scratch) {
  const BlockId own = latest_[u];
  const EdgeId degree = rows_.degree(u);
  if (scratch.entries.size() < degree) scratch.entries.resize(degree);
  multilevel::Connection* const outside = scratch.entries.data();
  std::size_t count = 0;
  Weight inside = 0;
  Weight pull = 0;  // No other cluster draws the node more than all positive edges outwards do.
  // Masks instead of branches, none of which could be predicted.
  rows_.for_each(u, [&, labels = published_, begin = begin_, size = size_, nodes = rows_.rows](
                        NodeId v, Weight weight) {
    const BlockId label = labels[v + (nodes & -static_cast<NodeId>(v - begin < size))];
    const Weight within = weight & -static_cast<Weight>(label == own);
    inside += within;
    pull += std::max<Weight>(weight - within, 0);
    outside[count].block = label;
    outside[count].weight = weight;
    count += label != own ? 1 : 0;
  });
  least_losses_[u] = inside - pull;
  if (inside - pull > allowed_loss) return {kNoBlock, 0};

  const auto edges = [&](const auto& add) {
    for (std::size_t i = 0; i < count; ++i) add(outside[i].block, outside[i].weight);
  };
  const std::uint64_t bits = random.next();
  const auto new_name = static_cast<BlockId>(bits >> (64 - std::numeric_limits<BlockId>::digits));
  SignedCut objective{{}, count < degree ? new_name : kNoBlock};
  const auto move = multilevel::best_move(
      objective, u, own,
      count < 2 ? multilevel::Connections(outside, count) : scratch.counter.sum(count, edges),
      static_cast<std::uint32_t>(bits), [](BlockId) { return Weight{0}; },
      [](BlockId) { return true; });
  const Weight loss = move.to == kNoBlock ? kMaxWeightSum : inside - move.gain;
  least_losses_[u] = loss;
  return {loss <= allowed_loss ? move.to : kNoBlock, loss};
}

void ChunkMover::apply(NodeId u, Move move) {
  place(u, move.target);
  least_losses_[u] = std::min<Weight>(-move.loss, 0);
}

void ChunkMover::place(NodeId u, BlockId cluster) {
  const BlockId from = std::exchange(latest_[u], cluster);
  least_losses_[u] = kUnrated;
  rows_.for_each(u, [&](NodeId v, Weight weight) {
    if (holds(v)) add_to(least_losses_[v], bound_change(latest_[v], from, cluster, weight));
  });
}

void ChunkMover::prefetch(std::span<const NodeId> order, std::size_t turn) const {
  fetch_ahead(rows_, order, turn, [&](NodeId v) { __builtin_prefetch(published_ + v); });
}

void ChunkMover::publish(bool is_shared) {
  if (size_ == rows_.rows) {
    std::copy_n(latest_, size_, published_);
    return;
  }
  std::array<NodeId, kLookahead> moved;
  for (NodeId next = begin_; next < end();) {
    std::size_t count = 0;
    for (const NodeId last = std::min(end(), next + kLookahead); next < last; ++next) {
      moved[count] = next;
      count += published_[next] != latest_[next] ? 1 : 0;
    }
    for (std::size_t turn = 0; turn < count; ++turn) {
      fetch_ahead(rows_, {moved.data(), count}, turn, [&](NodeId v) {
        __builtin_prefetch(latest_ + v);
        __builtin_prefetch(least_losses_ + v);
      });
      const NodeId u = moved[turn];
      const BlockId to = latest_[u];
      const BlockId from = std::exchange(published_[u], to);
      rows_.for_each(u, [&](NodeId v, Weight weight) {
        if (holds(v)) return;
        const Weight change = bound_change(latest_[v], from, to, weight);
        if (is_shared) {
          std::atomic_ref(least_losses_[v]).fetch_add(change, std::memory_order_relaxed);
        } else {
          add_to(least_losses_[v], change);
        }
      });
    }
  }
}

}  // namespace sluice::signed_clustering
