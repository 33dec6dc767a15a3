#pragma once

#include <memory>
#include <span>

#include "graph/adjacency.hpp"

namespace sluice {

class Threads;

enum class NetObjective {
  kConnectivity,  ///< km1: each net costs its weight for every block it touches beyond the first.
  kCutNet,        ///< Each net that touches several blocks costs its weight.
};

/// An immutable hypergraph, held by node and by net. No net repeats a pin; nets may have no pin
/// or one, and weights may be zero. Copies share the arrays.
class Hypergraph {
 public:
  Hypergraph() : Hypergraph(from_nets({}, 0, {})) {}

  /// Rows are nets, with the net weights as row weights. Repeated pins are dropped.
  /// Empty `node_weights` means all ones.
  static Hypergraph from_nets(AdjacencyArrays nets, NodeId nodes, Buffer<Weight> node_weights);
  /// The same in parallel, for nets that repeat no pin.
  static Hypergraph from_clean_nets(AdjacencyArrays nets, NodeId nodes, Buffer<Weight> node_weights,
                                    Threads& threads);
  /// Rows are nodes, with the node weights as row weights, and list no net twice.
  static Hypergraph from_nodes(AdjacencyArrays nodes, NodeId nets, Buffer<Weight> net_weights);

  [[nodiscard]] NodeId nodes() const { return by_node_.rows; }
  [[nodiscard]] NodeId nets() const { return by_net_.rows; }
  [[nodiscard]] EdgeId pins() const { return by_net_.entries(); }
  [[nodiscard]] Weight weight(NodeId u) const { return by_node_.weight(u); }
  [[nodiscard]] Weight net_weight(NodeId net) const { return by_net_.weight(net); }
  [[nodiscard]] Weight total_node_weight() const { return total_node_weight_; }
  [[nodiscard]] std::span<const NodeId> nets_of(NodeId u) const { return by_node_.row(u); }
  [[nodiscard]] std::span<const NodeId> pins_of(NodeId net) const { return by_net_.row(net); }
  [[nodiscard]] const Adjacency& by_node() const { return by_node_; }
  [[nodiscard]] const Adjacency& by_net() const { return by_net_; }

 private:
  Hypergraph(AdjacencyArrays nodes, AdjacencyArrays nets);

  std::shared_ptr<const std::pair<AdjacencyArrays, AdjacencyArrays>> arrays_;
  Adjacency by_node_;
  Adjacency by_net_;
  Weight total_node_weight_ = 0;
};

}  // namespace sluice
