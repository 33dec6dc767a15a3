// The communication volume of a graph, as the connectivity of a net for each node and its
// neighbours (Çatalyürek and Aykanat).
#pragma once

#include <span>

#include "containers/vector.hpp"
#include "graph/graph.hpp"

namespace sluice::multilevel {

class VolumeModel {
 public:
  /// Empty `sizes` are all 1; they are borrowed. With `group_of`, the pins are those groups.
  /// Refuses sizes for which the volume could pass 2^62.
  VolumeModel(const Graph& graph, std::span<const Weight> sizes, std::span<const NodeId> group_of);

  [[nodiscard]] NodeId nets() const { return nets_; }
  [[nodiscard]] Weight size(NodeId net) const { return sizes_.empty() ? 1 : sizes_[net]; }
  /// Each pin's nets, without repeats.
  [[nodiscard]] Adjacency by_pin() const { return by_pin_.view(); }

  [[nodiscard]] Weight volume(std::span<const BlockId> blocks, BlockId count) const;

 private:
  NodeId nets_;
  std::span<const Weight> sizes_;
  AdjacencyArrays by_pin_;
};

/// The graph with edge weights under which a small cut has a small volume: the sizes of both ends.
Graph weighted_for_volume(const Graph& graph, std::span<const Weight> sizes);

}  // namespace sluice::multilevel
