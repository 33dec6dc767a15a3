#include "streaming/sketch/hypergraph/net_plan.hpp"

#include "io/store/entry_sorter.hpp"

namespace sluice::sketch {
namespace {

constexpr double kRefiningBytesPerNode = 100;
constexpr double kRefiningBytesPerNet = 60;
constexpr double kRefiningBytesPerPin = 32;
/// A node has a gain for each block that its nets touch, and they seldom touch more.
constexpr double kBytesPerGain = 8;
constexpr BlockId kMostGains = 16;
/// The engine's own levels, and its bisections.
constexpr double kPartitioningOverRefining = 1.6;

/// A reader's buffers, decoded pages and the tapes' buffers.
constexpr double kFixedBytes = 1 << 20;
constexpr double kFixedBytesPerBlock = 256;
/// A node's cluster on the level at hand, the clustering of that level, and its nodes' weights.
constexpr double kWorkingBytesPerNode = 12;

constexpr double kSmallestEngineBytes = 1 << 20;
constexpr double kSmallestEngineBytesPerBlock = 8 << 10;
// Without a limit. That is about what the rows and the clustering take.
constexpr double kPlainEngineBytes = 4e6;
constexpr double kPlainEngineBytesPerBlock = 32e3;
constexpr double kPlainEngineBytesPerPin = 12;

}  // namespace

double refining_bytes(const NetCounts& counts, BlockId blocks) {
  return (kRefiningBytesPerNode + kBytesPerGain * std::min(blocks, kMostGains)) * counts.nodes +
         kRefiningBytesPerNet * counts.nets + kRefiningBytesPerPin * counts.pins;
}

double partitioning_bytes(const NetCounts& counts, BlockId blocks) {
  return kPartitioningOverRefining * refining_bytes(counts, blocks);
}

StoredPlan plan_nets(const NetCounts& counts, BlockId blocks, double bytes_per_node, double room,
                     bool use_room) {
  const double held = kFixedBytes + kFixedBytesPerBlock * blocks +
                      (kWorkingBytesPerNode + bytes_per_node) * counts.nodes;
  const double whole = partitioning_bytes(counts, blocks);
  const double least =
      std::min(whole, kSmallestEngineBytes + kSmallestEngineBytesPerBlock * blocks);
  const double usual = std::max({kPlainEngineBytes, kPlainEngineBytesPerBlock * blocks,
                                 kPlainEngineBytesPerPin * counts.pins});
  const double spare = std::max(room - held, 0.0);
  StoredPlan plan;
  plan.least_bytes = held - kFixedBytes / 2;
  plan.sort_bytes = sort_bytes_for(counts.pins, spare);
  plan.engine_bytes = std::min({std::max(spare / 2, least), whole, use_room ? whole : usual});
  plan.working_bytes = held + std::max(plan.sort_bytes, plan.engine_bytes);
  plan.usual_bytes = plan.least_bytes + plan.engine_bytes / 8;
  plan.give_rest_to_rows(room, use_room);
  return plan;
}

}  // namespace sluice::sketch
