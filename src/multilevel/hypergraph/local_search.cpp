#include "multilevel/hypergraph/local_search.hpp"

#include <algorithm>

namespace sluice::multilevel::hyper {
namespace {

/// A node with more nets moves only as a seed. Every search nearby would else look at all of them.
constexpr EdgeId kMostNetsOfFollower = 1024;

/// The move of a node with more nets ends its search, which so needs no tables of that size.
constexpr EdgeId kMostNetsTracked = 16384;

bool may_follow(const Hypergraph& hypergraph, NodeId u) {
  return hypergraph.by_node().degree(u) <= kMostNetsOfFollower;
}

/// Gives up once the gains since the best state, seen as a random walk, are unlikely to lead back
/// up to it (Osipov and Sanders).
class WalkTest {
 public:
  void add(Weight gain) {
    steps_ += 1;
    sum_ += static_cast<double>(gain);
    squares_ += static_cast<double>(gain) * static_cast<double>(gain);
  }
  [[nodiscard]] bool hopeless(int least_steps, int patience) const {
    if (steps_ < least_steps) return false;
    const double drift = sum_ * sum_ / steps_;
    return steps_ >= patience || drift * (steps_ - least_steps) > squares_ - drift;
  }

 private:
  double steps_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

}  // namespace

void LocalSearch::reset() {
  node_ids_.clear();
  net_ids_.clear();
  block_ids_.clear();
  nodes_.clear();
  net_deltas_.clear();
  deltas_.clear();
  added_loads_.clear();
  heap_.clear();
  moves_.clear();
  work_ = 0;
}

[[gnu::always_inline]] inline NodeId LocalSearch::meet(NodeId u) {
  const NodeId local = node_ids_.insert(u);
  if (local == nodes_.size()) {
    nodes_.push_back({u, kNoNode, cache_.own_affinity(u), cache_.level().is_fixed(u)});
    heap_.grow(nodes_.capacity());
  }
  return local;
}

void LocalSearch::add_seed(NodeId u, Weight gain) { heap_.set(meet(u), gain); }

/// Valid until the next call.
[[gnu::always_inline]] inline Weight& LocalSearch::delta(NodeId& head, BlockId block) {
  for (NodeId i = head; i != kNoNode; i = deltas_[i].next) {
    if (deltas_[i].block == block) return deltas_[i].change;
  }
  const NodeId next = std::exchange(head, static_cast<NodeId>(deltas_.size()));
  return deltas_.emplace_back({block, next, 0}).change;
}

inline Weight LocalSearch::added_load(BlockId block, std::size_t constraint) const {
  const NodeId local = block_ids_.find(static_cast<NodeId>(block));
  if (local == kNoNode) return 0;
  return added_loads_[local * (cache_.level().bare.constraints + 1) + constraint];
}

inline Weight LocalSearch::room(BlockId block, std::size_t constraint) const {
  return cache_.loads().room(block, constraint) - added_load(block, constraint);
}

inline bool LocalSearch::fits_further_weights(NodeId u, BlockId block) const {
  const multilevel::Level& bare = cache_.level().bare;
  for (std::size_t c = 1; c < bare.constraints; ++c) {
    if (bare.weight(u, c) > std::max<Weight>(0, room(block, c))) return false;
  }
  return true;
}

bool LocalSearch::can_leave(NodeId u) const {
  const multilevel::Level& bare = cache_.level().bare;
  const BlockId from = cache_.block(u);
  if (cache_.loads().size(from) + added_load(from, bare.constraints) <= 1) return false;
  if (cache_.floors().empty()) return true;
  const Weight spare = cache_.loads().load(from) + added_load(from, 0) - cache_.floors()[from];
  return bare.graph.weight(u) <= std::max<Weight>(0, spare);
}

GainCache::Move LocalSearch::best_move(NodeId local) const {
  const Node& node = nodes_[local];
  const Weight weight = cache_.level().hypergraph.weight(node.id);
  GainCache::Move best;
  Weight best_room = -kMaxWeightSum;
  const auto consider = [&](BlockId block, Weight affinity) {
    const Weight space = room(block);
    if (weight > space || (affinity == best.gain && space <= best_room)) return;
    if (!fits_further_weights(node.id, block)) return;
    best = {block, affinity};
    best_room = space;
  };
  for (NodeId i = node.deltas; i != kNoNode; i = deltas_[i].next) {
    const Weight affinity = cache_.affinity(node.id, deltas_[i].block) + deltas_[i].change;
    if (affinity > 0 && affinity >= best.gain) consider(deltas_[i].block, affinity);
  }
  for (const auto [block, affinity] : cache_.affinities(node.id)) {
    if (affinity < best.gain) continue;
    NodeId i = node.deltas;
    while (i != kNoNode && deltas_[i].block != block) i = deltas_[i].next;
    if (i == kNoNode) consider(block, affinity);
  }
  return {best.to, best.gain - node.own_affinity};
}

void LocalSearch::add_load(NodeId u, BlockId block, Weight sign) {
  const multilevel::Level& bare = cache_.level().bare;
  const std::size_t first = block_ids_.insert(static_cast<NodeId>(block)) * (bare.constraints + 1);
  if (first == added_loads_.size()) added_loads_.resize(first + bare.constraints + 1, 0);
  for (std::size_t c = 0; c < bare.constraints; ++c) {
    added_loads_[first + c] += sign * bare.weight(u, c);
  }
  added_loads_[first + bare.constraints] += sign;
}

/// Keys that fall are corrected only when they reach the top. A pin that has moved is locked, so
/// the cache knows the block of each that matters.
void LocalSearch::update_pins(const GainCache::Crossing& crossing, Weight room_there) {
  const Hypergraph& hypergraph = cache_.level().hypergraph;
  const Weight weight = hypergraph.net_weight(crossing.net);
  const std::span<const NodeId> pins = hypergraph.by_net().quiet_row(crossing.net);
  const NodeId mover = moves_.back().node;
  work_ += pins.size();
  for (const NodeId pin : pins) {
    const BlockId own = cache_.block(pin);
    const bool lowers = crossing.lowers(own);
    const bool raises = crossing.raises(own);
    if (!(lowers || raises) || pin == mover) continue;
    const NodeId local = meet(pin);
    Node& node = nodes_[local];
    if (node.is_locked) continue;
    if (lowers && own == crossing.from) {
      node.own_affinity -= weight;
      freed_.push_back(local);
    } else if (lowers) {
      delta(node.deltas, crossing.from) -= weight;
    }
    if (raises && own == crossing.to) {
      node.own_affinity += weight;
    } else if (raises) {
      const Weight change = delta(node.deltas, crossing.to) += weight;
      if (hypergraph.weight(pin) > room_there || !may_follow(hypergraph, pin)) continue;
      const Weight gain = cache_.affinity(pin, crossing.to) + change - node.own_affinity;
      if (!heap_.contains(local) || gain >= heap_.key(local)) heap_.set(local, gain);
    }
  }
}

void LocalSearch::move(NodeId local, BlockId to) {
  const Hypergraph& hypergraph = cache_.level().hypergraph;
  const NodeId u = nodes_[local].id;
  const BlockId from = cache_.block(u);
  nodes_[local].is_locked = true;
  moves_.push_back({u, from, to, false});
  if (hypergraph.by_node().degree(u) > kMostNetsTracked) return heap_.clear();
  add_load(u, from, -1);
  add_load(u, to, 1);
  const Weight room_there = room(to);
  freed_.clear();
  work_ += hypergraph.by_node().degree(u);
  for (const NodeId net : hypergraph.nets_of(u)) {
    if (cache_.pin_counts()[net].empty()) continue;
    const auto [in_source, in_target] = cache_.pin_counts().in(net, from, to);
    const NodeId id = net_ids_.insert(net);
    if (id == net_deltas_.size()) net_deltas_.push_back(kNoNode);
    const auto left = static_cast<NodeId>(in_source + --delta(net_deltas_[id], from));
    const auto met = static_cast<NodeId>(in_target + delta(net_deltas_[id], to)++);
    const GainCache::Crossing crossing = cache_.crossing(net, from, to, left, met);
    if (crossing.matters()) update_pins(crossing, room_there);
  }
  for (const NodeId other : freed_) {
    if (!may_follow(hypergraph, nodes_[other].id)) continue;
    const GainCache::Move best = best_move(other);
    if (best.to != kNoBlock) heap_.set(other, best.gain);
  }
}

std::size_t LocalSearch::run() {
  Weight gained = 0;
  Weight best = 0;
  std::size_t kept = 0;
  WalkTest walk;
  while (!heap_.empty() && !walk.hopeless(preset_.least_fm_steps, preset_.fm.patience)) {
    const Weight promised = heap_.top_key();
    if (promised <= 0 && work_ >= preset_.searches.most_pins) break;
    const NodeId local = heap_.pop();
    const GainCache::Move next = best_move(local);
    if (next.to == kNoBlock || !can_leave(nodes_[local].id)) continue;
    if (next.gain < promised) {
      heap_.set(local, next.gain);
      continue;
    }
    move(local, next.to);
    gained += next.gain;
    walk.add(next.gain);
    if (gained > best) walk = {};
    // Keeping moves that gain nothing lets later searches start from somewhere new.
    if (gained >= best) {
      best = gained;
      kept = moves_.size();
      moves_.back().completes = true;
    }
  }
  return kept;
}

}  // namespace sluice::multilevel::hyper
