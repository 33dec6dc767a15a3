#include "multilevel/hypergraph/gain_cache.hpp"

namespace sluice::multilevel::hyper {

GainCache::GainCache(const Level& level, std::span<BlockId> blocks, std::span<const Weight> limits,
                     NetObjective objective, std::span<const Weight> floors)
    : level_(level),
      state_(level.bare, blocks, limits),
      floors_(floors),
      cut_net_(objective == NetObjective::kCutNet),
      // A net adds up to its size times min(size, k) affinities.
      max_net_size_(std::max<std::size_t>(256, (std::size_t{1} << 16) / loads().count())),
      known_(level.nodes(), 0) {
  pin_counts_.grow(level.hypergraph.nets());
  affinities_.grow(level.nodes());
  for (NodeId net = 0; net < level.hypergraph.nets(); ++net) {
    if (!counts(net)) continue;
    const std::span<const NodeId> pins = level.hypergraph.pins_of(net);
    const BlockId first = blocks[pins[0]];
    NodeId in_first = 0;
    for (const NodeId pin : pins) {
      if (blocks[pin] == first) {
        ++in_first;
      } else {
        pin_counts_.add(net, blocks[pin], 1);
      }
    }
    pin_counts_.add(net, first, in_first);
  }
}

Vector<NodeId> GainCache::boundary() const {
  Vector<std::uint8_t> marks(level_.nodes(), 0);
  for (NodeId net = 0; net < level_.hypergraph.nets(); ++net) {
    if (pin_counts_[net].size() < 2) continue;
    for (const NodeId pin : level_.hypergraph.pins_of(net)) marks[pin] = 1;
  }
  Vector<NodeId> nodes;
  for (NodeId u = 0; u < level_.nodes(); ++u) {
    if (marks[u] != 0 && !level_.is_fixed(u)) nodes.push_back(u);
  }
  return nodes;
}

Weight GainCache::cost() const {
  Weight sum = 0;
  for (NodeId net = 0; net < level_.hypergraph.nets(); ++net) {
    const auto touched = static_cast<Weight>(pin_counts_[net].size());
    if (touched > 1) sum += level_.hypergraph.net_weight(net) * (cut_net_ ? 1 : touched - 1);
  }
  return sum;
}

void GainCache::compute(NodeId u) {
  known_[u] = 1;
  const BlockId own = block(u);
  Weight at_home = 0;
  for (const NodeId net : level_.hypergraph.nets_of(u)) {
    const Weight weight = level_.hypergraph.net_weight(net);
    const NodeId needed = quorum(net);
    for (const auto [b, pins] : pin_counts_[net]) {
      if (b == own) {
        at_home += pins > needed ? weight : 0;
      } else {
        // For cut-net an affinity of 0 still marks a block as adjacent, and worth a try.
        affinities_.add(u, b, pins >= needed ? weight : 0, cut_net_);
      }
    }
  }
  if (at_home != 0) affinities_.add(u, own, at_home);
}

void GainCache::move(NodeId u, BlockId to) {
  const BlockId from = block(u);
  state_.move(u, to);
  raised_.clear();
  for (const NodeId net : level_.hypergraph.nets_of(u)) {
    if (!counts(net)) continue;
    const NodeId left = pin_counts_.add(net, from, NodeId{0} - 1) - 1;
    const NodeId met = pin_counts_.add(net, to, 1);
    const NodeId needed = quorum(net);
    // A pin sees one pin fewer in its own block than the others do.
    if (left + 1 != needed && left != needed && met + 1 != needed && met != needed) continue;
    const Weight weight = level_.hypergraph.net_weight(net);
    for (const NodeId pin : level_.hypergraph.pins_of(net)) {
      const BlockId own = block(pin);
      const bool loses = left + (own == from ? 0 : 1) == needed;
      const bool wins = met + (own == to ? 0 : 1) == needed;
      if (!(loses || wins) || pin == u || level_.is_fixed(pin)) continue;
      if ((loses && own == from) || (wins && own != to)) raised_.push_back(pin);
      if (known_[pin] == 0) continue;
      if (loses) affinities_.add(pin, from, -weight, cut_net_);
      if (wins) affinities_.add(pin, to, weight, cut_net_);
    }
  }
}

}  // namespace sluice::multilevel::hyper
