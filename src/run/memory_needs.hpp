// What each algorithm needs, as far as an input's counts tell. The budget holds a run to its limit
// whatever these say; they serve to choose an algorithm and its sizes, and to advise the caller.
#pragma once

#include "graph/node_batch.hpp"
#include "run/settings.hpp"
#include "streaming/sketch/sketch.hpp"

namespace sluice {

/// A run as it is known beforehand. Counts that are kUnknown are taken as 0.
struct Demand {
  Shape shape;
  BlockId blocks;
  const Settings& settings;
};

/// In bytes, on one thread, with a copy of the input where the algorithm holds it.
struct MemoryNeed {
  double least = 0;       ///< With less, the run is not even tried.
  double usual = 0;       ///< For a graph whose edges vanish as it is contracted, such as a mesh.
  double enough = 0;      ///< For one whose edges all survive, such as a random graph.
  double per_thread = 0;  ///< For each further thread.
  double hub = 0;         ///< On top of either, for the longest row that the input could have.
};

// Those that adapt to the budget's room give the need of what they plan for it.
MemoryNeed one_pass_need(const Demand& demand);
MemoryNeed multisection_need(const Demand& demand);
MemoryNeed graph_buffered_need(const Demand& demand);
MemoryNeed hypergraph_buffered_need(const Demand& demand);
MemoryNeed sketch_need(const Demand& demand);
MemoryNeed hypergraph_sketch_need(const Demand& demand);
MemoryNeed live_need(const Demand& demand);
MemoryNeed graph_multilevel_need(const Demand& demand);
MemoryNeed hypergraph_multilevel_need(const Demand& demand);
MemoryNeed signed_multilevel_need(const Demand& demand);
MemoryNeed gaec_need(const Demand& demand);
MemoryNeed memetic_need(const Demand& demand);
MemoryNeed local_need(const Demand& demand);

/// For evaluating, checking, converting and halos, which keep so many bytes for each node, and at
/// worst a few copies of the input.
MemoryNeed scanning_need(const Shape& shape, double node_bytes, double copies);
/// The rows as they came, their reverse, and the two merged, which may have twice the entries.
inline constexpr double kCopiesToSymmetrize = 6;
/// The input's rows in memory.
double input_bytes(const Shape& shape);

/// The batches that the settings ask for, or smaller ones if those don't fit the room.
BufferedSettings plan_graph_batches(const Demand& demand);

struct HypergraphBatches {
  NodeId nodes;
  EdgeId pins;
};
HypergraphBatches plan_hypergraph_batches(const Demand& demand);

/// The most for the blocks that a net has forgotten, which only keep a one-pass km1 exact.
double plan_forgotten_bytes(const Demand& demand);

SketchSettings plan_sketch(const Demand& demand);

}  // namespace sluice
