// Empties overloaded blocks greedily, by gain for weight. The nodes are rated in parallel. The
// moves are few, and are made one by one, each on exact gains.
#include <algorithm>

#include "containers/node_heap.hpp"
#include "containers/parallel.hpp"
#include "multilevel/hypergraph/refiner.hpp"
#include "multilevel/hypergraph/tasks.hpp"

namespace sluice::multilevel::hyper {
namespace {

class NetRebalancer {
 public:
  explicit NetRebalancer(GainCache& cache)
      : cache_(cache), loads_(cache.loads()), level_(cache.level()) {
    queue_.grow(level_.nodes());
    by_room_.grow(loads_.count());
    for (BlockId b = 0; b < loads_.blocks(); ++b) by_room_.set(b, loads_.room(b));
  }

  /// With `trade`, a move may overload its target, by less than it relieves its source.
  void run_round(bool trade) {
    trade_ = trade;
    offer_all();
    while (!queue_.empty()) {
      const double promised = queue_.top_key();
      const NodeId u = queue_.pop();
      const BlockId from = cache_.block(u);
      if (!helps(u) || !loads_.can_spare_node(from)) continue;
      const GainCache::Move move = best_move(u);
      if (cache_.gain_for_weight(u, move.gain) < promised) {
        offer(u);
        continue;
      }
      const BlockId to = move.to != kNoBlock ? move.to : distant_target(u);
      if (to == kNoBlock) continue;
      cache_.move(u, to);
      by_room_.set(from, loads_.room(from));
      by_room_.set(to, loads_.room(to));
      for (const NodeId v : cache_.raised()) offer(v);
    }
  }

 private:
  /// With several weights, so many blocks are tried for a node that no adjacent block takes.
  static constexpr BlockId kProbes = 64;
  /// A trade must lessen the overload by this part of its relief, which rounding can't feign.
  static constexpr double kLeastRelief = 0.01;

  [[nodiscard]] bool helps(NodeId u) const {
    const BlockId from = cache_.block(u);
    return loads_.overloaded(from) && !level_.is_fixed(u) &&
           loads_.overload_change(u, from, -1) < 0;
  }

  [[nodiscard]] bool takes(NodeId u, BlockId b) const {
    if (!trade_) return loads_.fits(u, b);
    return b != cache_.block(u) &&
           loads_.overload_change(u, b, 1) <
               (kLeastRelief - 1) * loads_.overload_change(u, cache_.block(u), -1);
  }

  [[nodiscard]] GainCache::Move best_move(NodeId u) const {
    if (!trade_) return cache_.best_move(u);
    return cache_.best_move_among(u, [&](BlockId b) { return takes(u, b); });
  }

  BlockId distant_target(NodeId u) {
    const auto roomiest = static_cast<BlockId>(by_room_.top());
    if (takes(u, roomiest)) return roomiest;
    if (level_.bare.constraints == 1) return kNoBlock;
    for (BlockId probe = 0; probe < std::min(kProbes, loads_.blocks()); ++probe) {
      if (takes(u, cursor_)) return cursor_;
      cursor_ = (cursor_ + 1) % loads_.blocks();
    }
    return kNoBlock;
  }

  [[nodiscard]] double key(NodeId u) const { return cache_.gain_for_weight(u, best_move(u).gain); }

  void offer(NodeId u) {
    if (helps(u)) queue_.set(u, key(u));
  }

  void offer_all() {
    struct Offer {
      NodeId node;
      double key;
    };
    const auto rate = [&](NodeId begin, NodeId end, Buffer<Offer>& offers) {
      for (NodeId u = begin; u < end; ++u) {
        if (helps(u)) offers.push_back({u, key(u)});
      }
    };
    for (const Offer& offer :
         parallel_collect<Offer>(cache_.threads(), level_.nodes(), kPinsPerTask, rate)) {
      heartbeat_at(offer.node);
      queue_.set(offer.node, offer.key);
    }
  }

  GainCache& cache_;
  const Loads& loads_;
  const Level& level_;
  NodeHeap<double> queue_;
  NodeHeap<Weight> by_room_;
  BlockId cursor_ = 0;
  bool trade_ = false;
};

/// With several weights, a block with room in one is often full in another.
constexpr int kTradeRounds = 8;

}  // namespace

void rebalance(GainCache& cache) {
  const Loads& loads = cache.loads();
  if (loads.overload() == 0) return;
  NetRebalancer rebalancer(cache);
  rebalancer.run_round(false);
  for (int round = 0; round < kTradeRounds && cache.level().bare.constraints > 1; ++round) {
    const double before = loads.overload();
    if (before == 0) break;
    rebalancer.run_round(true);
    if (loads.overload() >= before) break;
  }
}

}  // namespace sluice::multilevel::hyper
