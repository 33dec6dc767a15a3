#pragma once

#include "graph/graph.hpp"
#include "ingest/source.hpp"

// Brings a stream into memory.
namespace sluice {

/// Keeps every batch.
class Collector final : public BatchSink {
 public:
  /// Given `packers`, it packs a large graph's rows as they come, and the graph may be compact.
  explicit Collector(const Shape& shape, Threads* packers = nullptr);
  void consume(const NodeBatch& batch) override;

  /// Asymmetry is refused, naming an edge, unless `symmetrize` is set.
  Graph take_graph(const PassFacts& facts, bool symmetrize, int base);
  /// A net that is given two weights is refused.
  Hypergraph take_hypergraph(const PassFacts& facts, int base);

 private:
  void pack_waiting_rows();
  Graph take_compact_graph();
  AdjacencyArrays take_rows_by_id();

  Threads* packers_;  ///< Null if the rows stay plain.
  CompactArrays compact_;
  AdjacencyArrays rows_;  ///< All of them, or those that wait to be packed.
  NodeId count_ = 0;
  Buffer<NodeId> ids_;  ///< Empty while the nodes come in order.
};

/// Whether packing saves enough memory to be worth the time.
bool is_worth_packing(const Shape& shape);

struct LoadRules {
  int base = 0;  ///< The option `base`, for a callback.
  bool symmetrize = false;
  bool signed_weights = false;
  bool may_pack = false;  ///< Whether the graph may be compact.
};

/// Arrays that are already in memory, and clean, are used in place. `facts` may be null.
Graph load_graph(Source& source, const LoadRules& rules, Context& context,
                 PassFacts* facts = nullptr);
Hypergraph load_hypergraph(Source& source, int base, Context& context, PassFacts* facts = nullptr);

/// For signed clustering: `unit` gives the weights in `graph` in the caller's terms.
struct SignedGraph {
  Graph graph;
  WeightUnit unit{};
};
SignedGraph load_signed_graph(Source& source, LoadRules rules, Context& context);

/// Reads a pass for its facts alone.
PassFacts survey(Source& source, const IntakeRules& rules, Context& context);

/// For a stream that was found to be asymmetric: reads it into memory, where an edge can be named,
/// and throws that. It returns if the source can't be read again, or doesn't fit.
void name_asymmetry(Source& source, const LoadRules& rules, Context& context);

}  // namespace sluice
