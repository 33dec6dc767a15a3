#pragma once

#include "containers/collections.hpp"
#include "containers/node_set.hpp"
#include "graph/node_batch.hpp"

namespace sluice {

/// Lists every edge at both ends, once. Where the directions differ, the heavier counts.
/// The rows have no self-loops.
AdjacencyArrays symmetrized(const Adjacency& rows);

/// Throws an error that names an edge without an equal reverse edge, if there is one.
void require_symmetry(const Adjacency& rows, int base);

/// Symmetrizes a stream on its way to another sink, which gets each edge at its later end. It
/// holds the edges to nodes that have yet to come, so its memory depends on the stream's order.
class Symmetrizer final : public BatchSink {
 public:
  explicit Symmetrizer(BatchSink& next) : next_(next) {}

  void reserve(NodeId nodes, NodeId nets) override;
  void consume(const NodeBatch& batch) override;
  [[nodiscard]] const BlockArray* answers() const override { return next_.answers(); }

  /// Corrects the pass's edge counts, and gets ready for another.
  void end_pass(PassFacts& facts);

 private:
  BatchSink& next_;
  NodeSet arrived_;
  HashMap<NodeId, Vector<std::pair<NodeId, Weight>>> waiting_;
  AdjacencyArrays merged_;
  EdgeId edges_ = 0;
  Weight total_weight_ = 0;
};

}  // namespace sluice
