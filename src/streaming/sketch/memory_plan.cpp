#include "streaming/sketch/memory_plan.hpp"

#include <algorithm>

#include "core/memory.hpp"
#include "graph/block_array.hpp"

namespace sluice::sketch {
namespace {

/// The peak for each edge of the budget, with its share of the clusters and of the batch. It is
/// reached in the engine, and includes what the allocator holds on to.
constexpr double kBytesPerEdge = 200;
/// The engine's code, and the threads' stacks and heaps.
constexpr double kEngineBytes = 1 << 20;
constexpr double kEdgesPerCluster = 3;

}  // namespace

double plan_budget(const Shape& shape, BlockId blocks, bool has_fixed_nodes,
                   std::int64_t max_memory) {
  const auto nodes = static_cast<double>(std::max<std::int64_t>(shape.nodes, 0));
  // A cluster, a block and a few bits; a weight; a fixed block, in the options and in the goal.
  const double per_node = 4.5 + BlockArray::bytes_per_node(blocks) + (shape.node_weighted ? 8 : 0) +
                          (has_fixed_nodes ? 12 : 0);
  const double arrays = per_node * nodes + 256.0 * blocks + kEngineBytes;
  const double least = std::max(16384.0, 8 * kEdgesPerCluster * blocks);
  const double whole = shape.nodes == kUnknown || shape.edges == kUnknown
                           ? 1e9
                           : std::max(static_cast<double>(shape.edges), kEdgesPerCluster * nodes);
  require_memory(arrays + kBytesPerEdge * std::min(least, whole), max_memory, "sketch");

  double edges = (static_cast<double>(max_memory - kBaseMemory) - arrays) / kBytesPerEdge;
  if (max_memory == kUnknown) {
    edges = shape.nodes == kUnknown
                ? 1 << 20
                : std::clamp(nodes / 8 + static_cast<double>(shape.edges) / 40, 1e5, 0x1p22);
  }
  edges = std::clamp(edges, least, 0x1p31);
  return 1.5 * edges;
}

}  // namespace sluice::sketch
