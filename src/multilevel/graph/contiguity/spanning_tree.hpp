// A random spanning tree of some nodes, each of whose edges parts them into two connected sides.
#pragma once

#include <span>

#include "containers/parallel.hpp"
#include "containers/vector.hpp"
#include "core/random.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// Nodes are known by their places in depth-first order, so a subtree is a range of places.
class SpanningTree {
 public:
  SpanningTree(const Graph& graph, Threads& threads)
      : graph_(graph), index_(filled(threads, graph.nodes(), kNoNode)) {}

  /// Prefers heavy edges, which are then seldom cut. Returns false if the nodes aren't connected.
  bool span(std::span<const NodeId> nodes, Random& random);

  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(order_.size()); }
  [[nodiscard]] NodeId node(NodeId place) const { return order_[place]; }
  /// Below `place`; the root, at place 0, is its own.
  [[nodiscard]] NodeId parent(NodeId place) const { return parents_[place]; }
  /// The place after the subtree's last.
  [[nodiscard]] NodeId end(NodeId place) const { return ends_[place]; }

  /// For each place, the weight of the edges between its subtree and the tree's other nodes.
  [[nodiscard]] Vector<Weight> cuts() const;

 private:
  struct Edge {
    float priority;
    NodeId u;
    NodeId v;
    Weight weight;
  };

  void list_edges(std::span<const NodeId> nodes, Random& random);
  void walk(const Adjacency& tree, std::span<const NodeId> nodes);

  const Graph& graph_;
  Buffer<NodeId> index_;  ///< kNoNode between calls.
  Vector<Edge> edges_;    ///< Between places, once the tree stands.
  Vector<NodeId> order_;
  Vector<NodeId> parents_;
  Vector<NodeId> ends_;
};

}  // namespace sluice::multilevel
