#pragma once

#include "containers/block_array.hpp"
#include "graph/adjacency.hpp"

namespace sluice {

/// What a producer declares before its first node. Any count may be kUnknown.
struct Shape {
  bool hypergraph = false;
  std::int64_t nodes = kUnknown;
  std::int64_t edges = kUnknown;  ///< Each edge once; for a hypergraph, the nets.
  std::int64_t pins = kUnknown;
  Weight total_node_weight = kUnknown;
  Weight total_edge_weight = kUnknown;
  /// Set where weights are known to come. A pushed stream may bring weights without saying so.
  bool node_weighted = false;
  bool edge_weighted = false;

  /// It goes by the total where that is known, since every producer can declare one.
  [[nodiscard]] bool has_node_weights() const {
    return total_node_weight == kUnknown ? node_weighted : total_node_weight != nodes;
  }
};

/// Consecutive nodes of a stream, with their neighbours or nets. Ids are 0-based.
struct NodeBatch {
  Adjacency rows;
  NodeId first = 0;
  const NodeId* ids = nullptr;  ///< Null if the ids are `first` and those after it.

  [[nodiscard]] NodeId size() const { return rows.rows; }
  [[nodiscard]] NodeId id(NodeId row) const { return ids ? ids[row] : first + row; }
  [[nodiscard]] NodeBatch slice(NodeId begin, NodeId end) const {
    return {rows.slice(begin, end), first + begin, ids ? ids + begin : nullptr};
  }
};

/// Takes validated batches: ids are in range, weights are not negative and their sums are within
/// kMaxWeightSum, no node comes twice in a pass, and there are no self-loops or repeated pins.
/// Parallel edges remain. Symmetry is known only when the pass ends, so a sink must survive its
/// absence: an edge is sure to be listed at its later end only. The arrays last for the call.
class BatchSink {
 public:
  virtual ~BatchSink() = default;
  /// Every node id, and every net id, of the batches to come is below these until the next call.
  virtual void reserve(NodeId /*nodes*/, NodeId /*nets*/) {}
  virtual void consume(const NodeBatch& batch) = 0;
  /// For a caller who asks for blocks: those given out so far, or null. They may lack some nodes.
  [[nodiscard]] virtual const BlockArray* answers() const { return nullptr; }
};

/// Where a graph's edges were listed.
enum class Listing { kBothEnds, kLaterEnd, kAsymmetric };

/// What one complete pass held.
struct PassFacts {
  NodeId nodes = 0;
  NodeId nets = 0;
  EdgeId entries = 0;     ///< Neighbours or pins, without self-loops and repeated pins.
  EdgeId back_edges = 0;  ///< The entries that name an earlier node: each edge once. Or the pins.
  EdgeId dropped = 0;     ///< Self-loops or repeated pins.
  Weight total_node_weight = 0;
  Weight total_edge_weight = 0;  ///< Of the back edges, or of the pins; in absolute values.
  Weight heaviest_weight = 0;
  NodeId heaviest_node = 0;
  Listing listing = Listing::kBothEnds;
  /// Whether some edge has more entries at one end than at the other, though they weigh the same.
  bool uneven_entries = false;
};

}  // namespace sluice
