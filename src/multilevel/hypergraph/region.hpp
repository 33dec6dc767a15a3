// The flow problem of a pair of blocks: a region around their cut, and its nets as a network
// (Lawler; Heuer, Sanders and Schlag).
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "containers/buffer.hpp"
#include "containers/vector.hpp"
#include "multilevel/graph/pairwise/flow_network.hpp"
#include "multilevel/hypergraph/gain_cache.hpp"
#include "multilevel/hypergraph/local_ids.hpp"
#include "multilevel/hypergraph/presets.hpp"

namespace sluice::multilevel::hyper {

/// A band as FlowCutter takes it. It only reads the cache, and its memory follows its own size.
class Region {
 public:
  /// Capacities are this multiple of the net weights, so that a triangle can stand for three pins.
  static constexpr Weight kCapacityScale = 2;

  /// Grows from the pins of `cut_nets`. Borrows the cache.
  Region(const GainCache& cache, std::array<BlockId, 2> pair, std::span<const NodeId> cut_nets,
         const FlowSettings& settings);

  /// Fills the network. Returns the capacity of the present cut in it, or 0 if there is nothing to
  /// gain or the weights are too large. Call it once.
  Weight build(FlowNetwork& network);

  /// The level's node for each of the band's, from the third on.
  [[nodiscard]] std::span<const NodeId> nodes() const { return nodes_; }
  /// The weights of the band's nodes, without edges.
  [[nodiscard]] multilevel::Level band() const;
  [[nodiscard]] Vector<BlockId> sides() const;
  /// The pins that it has looked at.
  [[nodiscard]] EdgeId work() const { return work_; }

 private:
  static constexpr NodeId kTerminals = 2;

  /// A net with its pins on each side of the region. A pin beyond that anchors it to a terminal.
  struct Net {
    NodeId id;
    std::array<NodeId, 2> pins;
    std::array<bool, 2> anchored;
    std::array<bool, 2> is_explored;
  };

  NodeId meet(NodeId net);
  void grow(int side, std::span<const NodeId> cut_nets, const FlowSettings& settings);
  template <class Add>
  void add_edges(const Net& net, const NodeId* pins, NodeId& vertices, const Add& add) const;

  const GainCache& cache_;
  const Hypergraph& hypergraph_;
  std::array<BlockId, 2> pair_;
  Buffer<NodeId> nodes_;
  std::size_t on_first_side_ = 0;
  LocalIds net_ids_;
  Buffer<Net> nets_;
  Buffer<NodeId> nets_by_node_;  ///< The nets of each node in turn, by their local ids.
  EdgeId work_ = 0;
};

}  // namespace sluice::multilevel::hyper
