#pragma once

#include <set>
#include <span>

#include "containers/vector.hpp"
#include "core/random.hpp"
#include "graph/hypergraph.hpp"

// Generated hypergraphs, and their objectives by the textbook formulas.
namespace sluice::testing {

/// Nets of 0 to `most_pins` pins. Weights are uniform from 0 to their maximum, or all 1 if it is 1.
inline Hypergraph random_nets(NodeId nodes, NodeId nets, int most_pins, std::uint64_t seed,
                              Weight max_node_weight = 1, Weight max_net_weight = 1) {
  Random random(seed);
  const auto weight = [&](Weight most) { return most == 1 ? 1 : random.below(most + 1); };
  AdjacencyArrays rows;
  for (NodeId net = 0; net < nets; ++net) {
    for (int pins = random.below(most_pins + 1); pins > 0; --pins) rows.add(random.below(nodes));
    rows.end_row(weight(max_net_weight));
  }
  Buffer<Weight> weights(max_node_weight == 1 ? 0 : nodes);
  for (Weight& value : weights) value = weight(max_node_weight);
  return Hypergraph::from_nets(std::move(rows), nodes, std::move(weights));
}

/// Node u is in group u % groups. Nets lie within a group, except `bridges` with a pin in each.
inline Hypergraph planted_nets(NodeId groups, NodeId group_size, NodeId bridges) {
  Random random(7);
  AdjacencyArrays rows;
  for (NodeId u = 0; u < 3 * groups * group_size; ++u) {
    rows.add(u % (groups * group_size));
    for (int pin = 0; pin < 3; ++pin) rows.add(u % groups + groups * random.below(group_size));
    rows.end_row();
  }
  for (NodeId bridge = 0; bridge < bridges; ++bridge) {
    for (NodeId group = 0; group < groups; ++group) {
      rows.add(group + groups * random.below(group_size));
    }
    rows.end_row();
  }
  return Hypergraph::from_nets(std::move(rows), groups * group_size, {});
}

/// A square grid, with a net for the four corners of each cell.
inline Hypergraph grid_nets(NodeId side, Buffer<Weight> weights = {}) {
  AdjacencyArrays rows;
  for (NodeId u = 0; u + side < side * side; ++u) {
    if (u % side == side - 1) continue;
    for (const NodeId pin : {u, u + 1, u + side, u + side + 1}) rows.add(pin);
    rows.end_row();
  }
  return Hypergraph::from_nets(std::move(rows), side * side, std::move(weights));
}

inline Vector<Weight> block_weights(const Hypergraph& hypergraph, std::span<const BlockId> blocks,
                                    BlockId count) {
  Vector<Weight> weights(count, 0);
  for (NodeId u = 0; u < hypergraph.nodes(); ++u) weights.at(blocks[u]) += hypergraph.weight(u);
  return weights;
}

inline Weight textbook_cost(const Hypergraph& hypergraph, std::span<const BlockId> blocks,
                            NetObjective objective = NetObjective::kConnectivity) {
  Weight cost = 0;
  for (NodeId net = 0; net < hypergraph.nets(); ++net) {
    std::set<BlockId> touched;
    for (const NodeId pin : hypergraph.pins_of(net)) touched.insert(blocks[pin]);
    if (touched.size() < 2) continue;
    cost += hypergraph.net_weight(net) *
            (objective == NetObjective::kCutNet ? 1 : std::ssize(touched) - 1);
  }
  return cost;
}

/// Every block is within its limit and, if there are enough nodes, holds one.
inline bool keeps_limits(const Hypergraph& hypergraph, std::span<const BlockId> blocks,
                         Vector<Weight> limits) {
  for (NodeId u = 0; u < hypergraph.nodes(); ++u) {
    if ((limits.at(blocks[u]) -= hypergraph.weight(u)) < 0) return false;
  }
  return std::set(blocks.begin(), blocks.end()).size() == std::min(limits.size(), blocks.size());
}

}  // namespace sluice::testing
