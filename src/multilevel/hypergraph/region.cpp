#include "multilevel/hypergraph/region.hpp"

#include <algorithm>
#include <utility>

namespace sluice::multilevel::hyper {

Region::Region(const GainCache& cache, std::array<BlockId, 2> pair,
               std::span<const NodeId> cut_nets, const FlowSettings& settings)
    : cache_(cache),
      hypergraph_(cache.level().hypergraph),
      pair_(pair),
      net_ids_(std::min<std::size_t>(settings.growth * cut_nets.size(), hypergraph_.nets()) / 2) {
  for (const int side : {0, 1}) {
    on_first_side_ = nodes_.size();
    grow(side, cut_nets, settings);
  }
  net_ids_ = LocalIds();
}

[[gnu::always_inline]] inline NodeId Region::meet(NodeId net) {
  const NodeId local = net_ids_.insert(net);
  if (local == nets_.size()) nets_.push_back({net, {}, {}, {}});
  return local;
}

/// Breadth first. The block keeps at least one node outside.
void Region::grow(int side, std::span<const NodeId> cut_nets, const FlowSettings& settings) {
  const Loads& loads = cache_.loads();
  const BlockId block = pair_[side];
  auto room = static_cast<Weight>(
      std::min(settings.share * static_cast<double>(loads.load(block)),
               settings.level_share * static_cast<double>(hypergraph_.total_node_weight())));
  std::size_t places =
      std::min<std::size_t>(loads.size(block) - 1, settings.growth * cut_nets.size());
  LocalIds taken(places);
  const auto explore = [&](Net& net) {
    if (places == 0 || room == 0 || std::exchange(net.is_explored[side], true)) return;
    const std::span<const NodeId> pins = hypergraph_.pins_of(net.id);
    if (pins.size() > settings.max_net_size) return;
    work_ += pins.size();
    for (const NodeId pin : pins) {
      if (cache_.block(pin) != block || cache_.level().is_fixed(pin) ||
          hypergraph_.weight(pin) > room || !taken.add(pin)) {
        continue;
      }
      room -= hypergraph_.weight(pin);
      nodes_.push_back(pin);
      if (--places == 0) return;
    }
  };
  std::size_t next = nodes_.size();
  for (const NodeId net : cut_nets) explore(nets_[meet(net)]);
  for (int layer = 0; next < nodes_.size(); ++layer) {
    if (layer == settings.depth) places = 0;
    for (const std::size_t last = nodes_.size(); next < last; ++next) {
      for (const NodeId net : hypergraph_.nets_of(nodes_[next])) {
        const NodeId local = meet(net);
        nets_by_node_.push_back(local);
        ++nets_[local].pins[side];
        explore(nets_[local]);
      }
    }
  }
}

/// Cutting the pins from each other, or from the terminal that anchors them, costs the net's
/// weight.
template <class Add>
void Region::add_edges(const Net& net, const NodeId* pins, NodeId& vertices, const Add& add) const {
  const Weight weight = hypergraph_.net_weight(net.id);
  const Weight full = kCapacityScale * weight;
  const NodeId size = net.pins[0] + net.pins[1];
  const NodeId ends = size + (net.anchored[0] || net.anchored[1] ? 1 : 0);
  const NodeId last = net.anchored[0] ? 0 : net.anchored[1] ? 1 : pins[size - 1];
  if (ends == 2) {
    add(pins[0], last, full, full);
  } else if (ends == 3) {
    add(pins[0], pins[1], weight, weight);
    for (const NodeId pin : {pins[0], pins[1]}) add(pin, last, weight, weight);
  } else {
    // Flow enters the net at one vertex and leaves at another. A terminal can be one of them.
    const NodeId in = net.anchored[0] ? 0 : vertices++;
    const NodeId out = net.anchored[1] ? 1 : vertices++;
    add(in, out, full, 0);
    for (const NodeId pin : std::span(pins, size)) {
      if (!net.anchored[0]) add(pin, in, full + 1, 0);
      if (!net.anchored[1]) add(out, pin, full + 1, 0);
    }
  }
}

/// It looks at no pin outside the region: the pin counts tell of those.
Weight Region::build(FlowNetwork& network) {
  work_ += nets_by_node_.size();
  if (nodes_.size() + 2 * nets_by_node_.size() >= kNoNode - 2 * kTerminals) return 0;
  const auto band_nodes = static_cast<NodeId>(nodes_.size() + kTerminals);
  Buffer<NodeId> starts(nets_.size());
  Buffer<NodeId> open;
  NodeId end = 0;
  Weight cut = 0;
  WideWeight capacity = 0;
  NodeId vertices = band_nodes;
  for (NodeId i = 0; i < nets_.size(); ++i) {
    heartbeat_at(i);
    Net& net = nets_[i];
    const NodeId size = net.pins[0] + net.pins[1];
    starts[i] = end += size;
    const auto [first, second] = cache_.pin_counts().in(net.id, pair_[0], pair_[1]);
    net.anchored = {first > net.pins[0], second > net.pins[1]};
    const std::size_t least =
        cache_.objective() == NetObjective::kCutNet ? hypergraph_.by_net().degree(net.id) : 0;
    const NodeId anchors = (net.anchored[0] ? 1 : 0) + (net.anchored[1] ? 1 : 0);
    // A net whose cost no move in the region can change is left out.
    if (size == 0 || anchors == 2 || first + second < std::max<std::size_t>(2, least)) continue;
    const Weight weight = hypergraph_.net_weight(net.id);
    capacity += WideWeight{weight} * 8 * (size + 1);
    if (capacity > kMaxWeightSum) return 0;
    cut += first > 0 && second > 0 ? kCapacityScale * weight : 0;
    vertices += size + anchors > 3 ? 2 - anchors : 0;
    open.push_back(i);
  }
  if (cut == 0) return 0;
  Buffer<NodeId> pins(end);
  const NodeId* local = nets_by_node_.data();
  for (NodeId i = 0; i < nodes_.size(); ++i) {
    for (std::size_t left = hypergraph_.nets_of(nodes_[i]).size(); left > 0; --left) {
      pins[--starts[*local++]] = i + kTerminals;
    }
  }
  release(nets_by_node_);
  network.reset(vertices, [&](const auto& add) {
    NodeId next = band_nodes;
    for (const NodeId i : open) add_edges(nets_[i], pins.data() + starts[i], next, add);
  });
  release(nets_);
  return cut;
}

Vector<BlockId> Region::sides() const {
  Vector<BlockId> result(nodes_.size() + kTerminals, 1);
  result[0] = 0;
  std::fill_n(result.data() + kTerminals, on_first_side_, 0);
  return result;
}

multilevel::Level Region::band() const {
  const multilevel::Level& whole = cache_.level().bare;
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
    for (const int side : {0, 1}) weight(side) = cache_.loads().load(pair_[side], c);
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      weight(i + kTerminals) = whole.weight(nodes_[i], c);
      weight(i < on_first_side_ ? 0 : 1) -= whole.weight(nodes_[i], c);
    }
  }
  return {Graph(std::move(arrays)), {}, whole.constraints, std::move(extra_weights)};
}

}  // namespace sluice::multilevel::hyper
