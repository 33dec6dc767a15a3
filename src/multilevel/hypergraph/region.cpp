#include "multilevel/hypergraph/region.hpp"

#include <algorithm>
#include <utility>

namespace sluice::multilevel::hyper {

Region::Region(const Level& level, const Assignment& state, NetObjective objective)
    : level_(level),
      state_(state),
      cut_net_(objective == NetObjective::kCutNet),
      place_(level.nodes(), kNoNode),
      visited_(level.hypergraph.nets(), 0) {}

bool Region::first_visit(NodeId net) {
  if (std::exchange(visited_[net], 1) != 0) return false;
  visited_nets_.push_back(net);
  return true;
}

void Region::forget_visits() {
  for (const NodeId net : visited_nets_) visited_[net] = 0;
  visited_nets_.clear();
}

/// Breadth first. The block keeps at least one node outside.
void Region::grow(BlockId block, std::span<const NodeId> cut_nets, const FlowSettings& settings) {
  const Hypergraph& hypergraph = level_.hypergraph;
  const std::size_t first = nodes_.size();
  auto room = static_cast<Weight>(
      std::min(settings.share * static_cast<double>(state_.loads.load(block)),
               settings.level_share * static_cast<double>(hypergraph.total_node_weight())));
  const std::size_t end = first + std::min<std::size_t>(state_.loads.size(block) - 1,
                                                        settings.growth * cut_nets.size());
  const auto is_full = [&] { return nodes_.size() == end || room == 0; };
  const auto take_pins = [&](NodeId net) {
    const std::span<const NodeId> pins = hypergraph.pins_of(net);
    if (pins.size() > settings.max_net_size || !first_visit(net)) return;
    work_ += pins.size();
    for (const NodeId pin : pins) {
      if (state_.blocks[pin] != block || place_[pin] != kNoNode || level_.is_fixed(pin) ||
          hypergraph.weight(pin) > room || is_full()) {
        continue;
      }
      room -= hypergraph.weight(pin);
      place_[pin] = static_cast<NodeId>(nodes_.size()) + kTerminals;
      nodes_.push_back(pin);
    }
  };
  std::ranges::for_each(cut_nets, take_pins);
  std::size_t next = first;
  for (int layer = 0; layer < settings.depth && next < nodes_.size() && !is_full(); ++layer) {
    for (const std::size_t last = nodes_.size(); next < last && !is_full(); ++next) {
      std::ranges::for_each(hypergraph.nets_of(nodes_[next]), take_pins);
    }
  }
  forget_visits();
}

/// A net whose cost no move in the region can change is left out.
void Region::add_net(NodeId net) {
  std::array<bool, 2> anchored{};
  std::array<bool, 2> touched{};
  pins_.clear();
  for (const NodeId pin : level_.hypergraph.pins_of(net)) {
    ++work_;
    const BlockId block = state_.blocks[pin];
    if (block != pair_[0] && block != pair_[1]) {
      if (cut_net_) return;
      continue;
    }
    const int side = block == pair_[0] ? 0 : 1;
    touched[side] = true;
    if (place_[pin] != kNoNode) {
      pins_.push_back(place_[pin]);
    } else {
      anchored[side] = true;
      if (anchored[1 - side]) return;
    }
  }
  const Weight weight = level_.hypergraph.net_weight(net);
  capacity_ += WideWeight{weight} * 8 * (pins_.size() + 1);
  if (weight == 0 || capacity_ > kMaxWeightSum) return;
  if (touched[0] && touched[1]) cut_ += kCapacityScale * weight;
  add_edges(anchored, weight);
}

/// Cutting `pins_` from each other, or from the terminal that anchors them, costs the net's weight.
void Region::add_edges(std::array<bool, 2> anchored, Weight weight) {
  const Weight full = kCapacityScale * weight;
  const std::size_t free_pins = pins_.size();
  if (anchored[0] || anchored[1]) pins_.push_back(anchored[0] ? 0 : 1);
  if (pins_.size() == 2) edges_.push_back({pins_[0], pins_[1], full, full});
  if (pins_.size() == 3) {
    for (int i = 0; i < 3; ++i) edges_.push_back({pins_[i], pins_[(i + 1) % 3], weight, weight});
  }
  if (pins_.size() <= 3) return;
  // Flow enters the net at one vertex and leaves at another. A terminal can be one of them.
  const auto in = static_cast<NodeId>(anchored[0] ? 0 : vertices_++);
  const auto out = static_cast<NodeId>(anchored[1] ? 1 : vertices_++);
  edges_.push_back({in, out, full, 0});
  for (const NodeId pin : std::span(pins_).first(free_pins)) {
    if (!anchored[0]) edges_.push_back({pin, in, full + 1, 0});
    if (!anchored[1]) edges_.push_back({out, pin, full + 1, 0});
  }
}

Weight Region::build(std::array<BlockId, 2> pair, std::span<const NodeId> cut_nets,
                     const FlowSettings& settings, FlowNetwork& network) {
  for (const NodeId u : nodes_) place_[u] = kNoNode;
  nodes_.clear();
  edges_.clear();
  pair_ = pair;
  cut_ = 0;
  capacity_ = 0;
  work_ = 0;
  for (const BlockId block : pair) grow(block, cut_nets, settings);
  vertices_ = nodes_.size() + kTerminals;
  for (const NodeId u : nodes_) {
    for (const NodeId net : level_.hypergraph.nets_of(u)) {
      if (first_visit(net)) add_net(net);
    }
  }
  forget_visits();
  if (cut_ == 0 || capacity_ > kMaxWeightSum || vertices_ >= kNoNode - 2) return 0;
  network.reset(static_cast<NodeId>(vertices_), [&](const auto& add) {
    for (const Edge& edge : edges_) add(edge.from, edge.to, edge.forward, edge.backward);
  });
  return cut_;
}

Vector<BlockId> Region::sides() const {
  Vector<BlockId> result{0, 1};
  result.reserve(nodes_.size() + kTerminals);
  for (const NodeId u : nodes_) result.push_back(state_.blocks[u] == pair_[0] ? 0 : 1);
  return result;
}

multilevel::Level Region::band() const {
  const multilevel::Level& whole = level_.bare;
  const std::size_t extras = whole.constraints - 1;
  const std::size_t size = nodes_.size() + kTerminals;
  AdjacencyArrays arrays;
  arrays.offsets.assign(size + 1, 0);
  arrays.row_weights.resize(size);
  Vector<Weight> extra_weights(size * extras);
  for (std::size_t c = 0; c <= extras; ++c) {
    const auto weight = [&](std::size_t i) -> Weight& {
      return c == 0 ? arrays.row_weights[i] : extra_weights[i * extras + c - 1];
    };
    for (const int side : {0, 1}) weight(side) = state_.loads.load(pair_[side], c);
    for (const NodeId u : nodes_) {
      weight(place_[u]) = whole.weight(u, c);
      weight(state_.blocks[u] == pair_[0] ? 0 : 1) -= whole.weight(u, c);
    }
  }
  return {Graph(std::move(arrays)), {}, whole.constraints, std::move(extra_weights)};
}

}  // namespace sluice::multilevel::hyper
