#include "multilevel/hypergraph/two_way_fm.hpp"

#include <algorithm>
#include <numeric>

namespace sluice::multilevel::hyper {

void TwoWayFm::attach(const Level& level, std::span<BlockId> sides,
                      std::span<const Weight> limits) {
  const Hypergraph& hypergraph = level.hypergraph;
  level_ = &level;
  sides_ = sides;
  limits_ = {limits[0], limits[level.bare.constraints]};
  attach_extras(limits);
  loads_ = {};
  cut_ = 0;
  for (NodeId u = 0; u < level.nodes(); ++u) loads_[sides[u]] += hypergraph.weight(u);
  nets_.assign(hypergraph.nets(), {});
  gains_.assign(level.nodes(), 0);
  for (NodeId e = 0; e < hypergraph.nets(); ++e) {
    const std::span<const NodeId> pins = hypergraph.pins_of(e);
    NodeId second = 0;
    NodeId all_ids = 0;
    NodeId second_ids = 0;
    for (const NodeId pin : pins) {
      second += sides[pin];
      all_ids ^= pin;
      second_ids ^= pin * sides[pin];
    }
    const Net net = nets_[e] = {{static_cast<NodeId>(pins.size()) - second, second},
                                {all_ids ^ second_ids, second_ids}};
    const Weight weight = hypergraph.net_weight(e);
    if (net.pins[0] == 1) gains_[net.id_sum[0]] += weight;
    if (net.pins[1] == 1) gains_[net.id_sum[1]] += weight;
    if (net.pins[0] != 0 && net.pins[1] != 0) {
      cut_ += weight;
    } else {
      for (const NodeId pin : pins) gains_[pin] -= weight;
    }
  }
  heaps_.resize(2 * level.bare.constraints);
  for (NodeHeap<Weight>& heap : heaps_) heap.grow(level.nodes());
}

void TwoWayFm::attach_extras(std::span<const Weight> limits) {
  const multilevel::Level& bare = level_->bare;
  extras_ = bare.constraints - 1;
  if (extras_ == 0) return;
  const Loads loads(bare, sides_, limits);
  extra_rooms_.clear();
  scales_.assign(1, 1);
  for (std::size_t c = 1; c <= extras_; ++c) {
    extra_rooms_.push_back({loads.room(0, c), loads.room(1, c)});
    scales_.push_back(loads.scale(c));
  }
  main_weight_.assign(bare.nodes(), 0);
  for (NodeId u = 0; u < bare.nodes(); ++u) {
    const auto scaled = [&](std::size_t c) {
      return scales_[c] * static_cast<double>(bare.weight(u, c));
    };
    for (std::uint32_t c = 1; c <= extras_; ++c) {
      if (scaled(c) > scaled(main_weight_[u])) main_weight_[u] = c;
    }
  }
}

double TwoWayFm::scaled_room(BlockId side, std::size_t c) const {
  return scales_[c] * static_cast<double>(c == 0 ? room(side) : extra_rooms_[c - 1][side]);
}

bool TwoWayFm::fits(NodeId u, BlockId side) const {
  for (std::size_t c = 0; c < extras_; ++c) {
    if (level_->bare.weight(u, c + 1) > std::max<Weight>(0, extra_rooms_[c][side])) return false;
  }
  return level_->hypergraph.weight(u) <= room(side);
}

bool TwoWayFm::is_roomier(BlockId side) const {
  if (extras_ == 0) return room(side) > room(1 - side);
  double lead = 0;
  for (std::size_t c = 0; c <= extras_; ++c)
    lead += scaled_room(side, c) - scaled_room(1 - side, c);
  return lead > 0;
}

/// Calls changed(v) after each change of a gain. `u` must be locked, if that matters to it.
template <class Changed>
void TwoWayFm::flip(NodeId u, const Changed& changed) {
  const Hypergraph& hypergraph = level_->hypergraph;
  const BlockId from = sides_[u];
  const BlockId to = sides_[u] = 1 - from;
  const Weight gain = gains_[u];
  loads_[from] -= hypergraph.weight(u);
  loads_[to] += hypergraph.weight(u);
  for (std::size_t c = 0; c < extras_; ++c) {
    extra_rooms_[c][from] += level_->bare.weight(u, c + 1);
    extra_rooms_[c][to] -= level_->bare.weight(u, c + 1);
  }
  cut_ -= gain;
  const auto add = [&](NodeId v, Weight change) {
    gains_[v] += change;
    changed(v);
  };
  for (const NodeId e : hypergraph.nets_of(u)) {
    Net& net = nets_[e];
    const Weight weight = hypergraph.net_weight(e);
    const NodeId left = --net.pins[from];
    const NodeId met = net.pins[to]++;
    net.id_sum[from] ^= u;
    if (left + met == 1) {
      add(net.id_sum[left == 1 ? from : to], left == 1 ? 2 * weight : -2 * weight);
    } else {
      if ((met == 0) != (left == 0)) {
        for (const NodeId pin : hypergraph.pins_of(e)) add(pin, met == 0 ? weight : -weight);
      }
      if (met == 1) add(net.id_sum[to], -weight);
      if (left == 1) add(net.id_sum[from], weight);
    }
    net.id_sum[to] ^= u;
  }
  gains_[u] = -gain;
}

Quality TwoWayFm::quality() const {
  auto overload =
      static_cast<double>(std::max<Weight>(0, -room(0)) + std::max<Weight>(0, -room(1)));
  for (std::size_t c = 1; c <= extras_; ++c) {
    overload -= std::min(0.0, scaled_room(0, c)) + std::min(0.0, scaled_room(1, c));
  }
  return {overload, cut_};
}

void TwoWayFm::unlock_free_nodes() {
  locked_.resize(level_->nodes());
  for (NodeId u = 0; u < level_->nodes(); ++u) locked_[u] = level_->is_fixed(u) ? 1 : 0;
}

void TwoWayFm::grow(BlockId side, Growth growth, Random& random) {
  unlock_free_nodes();
  nodes_.resize(level_->nodes());
  std::iota(nodes_.begin(), nodes_.end(), NodeId{0});
  random.shuffle(nodes_);
  NodeHeap<Weight>& heap = heaps_[0];
  Weight clock = 0;
  const auto reach = [&](NodeId v) {
    if (locked_[v] != 0 || growth == Growth::kRandom) return;
    if (growth == Growth::kGreedy) {
      heap.set(v, gains_[v]);
    } else if (!heap.contains(v)) {
      heap.set(v, --clock);
    }
  };
  for (NodeId e = 0; e < nets_.size() && !level_->bare.fixed.empty(); ++e) {
    if (nets_[e].pins[side] != 0) std::ranges::for_each(level_->hypergraph.pins_of(e), reach);
  }
  auto next = nodes_.begin();
  while (is_roomier(side)) {
    while (next != nodes_.end() && locked_[*next] != 0) ++next;
    if (next == nodes_.end()) break;
    const NodeId u = heap.empty() ? *next : heap.pop();
    locked_[u] = 1;
    if (fits(u, side)) flip(u, reach);
  }
  heap.clear();
}

void TwoWayFm::enqueue_boundary(Random& random) {
  nodes_.clear();
  const auto note = [&](NodeId u) {
    if (std::exchange(locked_[u], 1) == 0) nodes_.push_back(u);
  };
  for (NodeId e = 0; e < nets_.size(); ++e) {
    if (nets_[e].pins[0] == 0 || nets_[e].pins[1] == 0) continue;
    std::ranges::for_each(level_->hypergraph.pins_of(e), note);
  }
  const bool unbalanced = extras_ > 0 && quality().overload > 0;
  for (NodeId u = 0; u < level_->nodes(); ++u) {
    if (unbalanced || room(sides_[u]) < 0 || gains_[u] == 0) note(u);
  }
  random.shuffle(nodes_);
  for (const NodeId u : nodes_) {
    locked_[u] = 0;
    heaps_[queue_of(u)].set(u, gains_[u]);
  }
}

/// The better of the moves that fit. If neither does, the fuller side gives way all the same, which
/// lets nodes trade places under tight limits.
BlockId TwoWayFm::next_source() const {
  const BlockId fuller = room(0) <= room(1) ? 0 : 1;
  const BlockId other = 1 - fuller;
  const auto can_give = [&](BlockId side) {
    return !heaps_[side].empty() && level_->hypergraph.weight(heaps_[side].top()) <= room(1 - side);
  };
  if (can_give(other) &&
      (!can_give(fuller) || heaps_[other].top_key() > heaps_[fuller].top_key())) {
    return other;
  }
  return heaps_[fuller].empty() ? kNoBlock : fuller;
}

/// The same for several weights (Karypis and Kumar): an overload is relieved from its own queue.
BlockId TwoWayFm::next_queue() const {
  const auto room_of = [&](BlockId queue) { return scaled_room(queue % 2, queue / 2); };
  BlockId fullest = kNoBlock;
  BlockId best = kNoBlock;
  for (BlockId queue = 0; queue < std::ssize(heaps_); ++queue) {
    const NodeHeap<Weight>& heap = heaps_[queue];
    if (heap.empty()) continue;
    if (fullest == kNoBlock || room_of(queue) < room_of(fullest)) fullest = queue;
    if (fits(heap.top(), 1 - queue % 2) &&
        (best == kNoBlock || heap.top_key() > heaps_[best].top_key())) {
      best = queue;
    }
  }
  return best == kNoBlock || room_of(fullest) < 0 ? fullest : best;
}

bool TwoWayFm::run_pass(std::size_t patience, Random& random) {
  unlock_free_nodes();
  enqueue_boundary(random);
  const auto rate = [&] { return std::pair(quality(), -std::min(room(0), room(1))); };
  const Quality before = quality();
  auto best = rate();
  const auto move = [&] {
    const BlockId from = extras_ == 0 ? next_source() : next_queue();
    if (from == kNoBlock) return kNoNode;
    const NodeId u = heaps_[from].pop();
    locked_[u] = 1;
    flip(u, [&](NodeId v) {
      if (locked_[v] == 0) heaps_[queue_of(v)].set(v, gains_[v]);
    });
    return u;
  };
  const auto is_best_yet = [&] {
    if (!(rate() < best)) return false;
    best = rate();
    return true;
  };
  run_two_way_pass(patience, nodes_, move, is_best_yet, [&](NodeId u) { flip(u, [](NodeId) {}); });
  for (NodeHeap<Weight>& heap : heaps_) heap.clear();
  return best.first < before;
}

Quality TwoWayFm::improve(int passes, std::size_t patience, Random& random) {
  while (passes > 0 && run_pass(patience, random)) --passes;
  return quality();
}

}  // namespace sluice::multilevel::hyper
