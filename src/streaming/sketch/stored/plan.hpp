// How a sketch that keeps its rows divides its memory.
#pragma once

#include <algorithm>

#include "graph/node_batch.hpp"

namespace sluice::sketch {

/// What the in-memory engine takes at most, with the graph that it is given.
inline constexpr double kEngineBytesPerNode = 160;
inline constexpr double kEngineBytesPerEntry = 48;

inline double engine_bytes(double nodes, double entries) {
  return kEngineBytesPerNode * nodes + kEngineBytesPerEntry * entries;
}

struct StoredDemand {
  double nodes = 0;
  double entries = 0;
  BlockId blocks = 1;
  double bytes_per_node = 0;  ///< For weights and fixed blocks.
  double longest_row = 0;
};

/// Counts that are unknown are taken as 0.
StoredDemand demand_of(const Shape& shape, BlockId blocks, bool has_fixed_nodes,
                       std::size_t constraints);

struct StoredPlan {
  double least_bytes = 0;    ///< In less room the rows can't be kept, even on disk.
  double working_bytes = 0;  ///< All but the rows, at most.
  double usual_bytes = 0;    ///< The same for a mesh.
  double engine_bytes = 0;   ///< For a level or a band that is loaded.
  double sort_bytes = 0;
  double row_bytes = 0;        ///< For the rows of all levels, if there is no disk.
  double usual_row_bytes = 0;  ///< The same if there is one.

  /// Sets those two from the working bytes.
  void give_rest_to_rows(double room, bool use_room);

  [[nodiscard]] bool engine_takes(NodeId nodes, EdgeId entries) const {
    return sketch::engine_bytes(nodes, static_cast<double>(entries)) <= engine_bytes;
  }
  /// The entries that the engine has room for beside so many nodes.
  [[nodiscard]] double entries_beside(double nodes) const {
    return std::max(0.0, engine_bytes - kEngineBytesPerNode * nodes) / kEngineBytesPerEntry;
  }
};

/// What the engine gets without a limit, for a graph that is too large to stay whole.
double usual_engine_bytes(double nodes, double entries, BlockId blocks);

/// With `use_room` the plan grows to fill the room. Otherwise it suits the graph, if that fits.
StoredPlan plan_stored(const StoredDemand& demand, double room, bool use_room);

}  // namespace sluice::sketch
