#include "streaming/sketch/stored/plan.hpp"

#include <algorithm>

#include "io/store/entry_sorter.hpp"

namespace sluice::sketch {
namespace {

/// A reader's buffers, decoded pages, a wave's moves and the tapes' buffers.
constexpr double kBufferBytes = 2 << 20;
constexpr double kBytesPerBlock = 256;
/// A row is decoded whole, with a label for each entry.
constexpr double kBytesPerLongEntry = 24;
/// A label, a cluster's size, and a few bits. Once the finest level is contracted they are free,
/// and later hold its blocks.
constexpr double kClusteringBytesPerNode = 6.5;
/// The index of the pages of all levels.
constexpr double kIndexBytesPerEntry = 0.01;

constexpr double kLeastEngineBytes = 1 << 20;
constexpr double kLeastEngineBytesPerBlock = 3 << 10;
// Without a limit. That is about what the clustering and the rows take, and more gains little.
constexpr double kUsualEngineBytes = 7e6;
constexpr double kUsualEngineBytesPerBlock = 16e3;
constexpr double kUsualEngineBytesPerNode = 8;
/// Any machine has so much, and so a small graph stays whole.
constexpr double kWholeGraphBytes = 20e6;

/// With a disk, the rows leave the rest of their room to further threads, and to a hub that comes
/// late.
constexpr double kUsualShareOfRows = 0.75;
/// Without a limit, more rows than this are not worth the host's memory.
constexpr double kMostUsualRowBytes = 1 << 30;

}  // namespace

StoredDemand demand_of(const Shape& shape, BlockId blocks, bool has_fixed_nodes,
                       std::size_t constraints) {
  // A fixed block and a further weight are held by the caller and by the level, and in part by the
  // coarser levels.
  return {.nodes = static_cast<double>(std::max<std::int64_t>(shape.nodes, 0)),
          .entries = 2 * static_cast<double>(std::max<std::int64_t>(shape.edges, 0)),
          .blocks = blocks,
          .bytes_per_node = (shape.has_node_weights() ? 8 : 0) + (has_fixed_nodes ? 14 : 0) +
                            20 * static_cast<double>(constraints - 1)};
}

void StoredPlan::give_rest_to_rows(double room, bool use_room) {
  row_bytes = std::max(room - working_bytes, 0.0);
  usual_row_bytes = kUsualShareOfRows * row_bytes;
  if (!use_room) usual_row_bytes = std::min(usual_row_bytes, kMostUsualRowBytes);
}

double usual_engine_bytes(double nodes, double entries, BlockId blocks) {
  return std::max({kUsualEngineBytes, kUsualEngineBytesPerBlock * blocks,
                   kUsualEngineBytesPerNode * nodes + entries});
}

StoredPlan plan_stored(const StoredDemand& demand, double room, bool use_room) {
  const double held = kBufferBytes + kBytesPerBlock * demand.blocks +
                      demand.bytes_per_node * demand.nodes + kIndexBytesPerEntry * demand.entries +
                      kBytesPerLongEntry * demand.longest_row;
  const double clustering = kClusteringBytesPerNode * demand.nodes;
  const double least_engine = kLeastEngineBytes + kLeastEngineBytesPerBlock * demand.blocks;
  const double whole = engine_bytes(demand.nodes, demand.entries);
  const double usual_engine = whole < kWholeGraphBytes
                                  ? whole
                                  : usual_engine_bytes(demand.nodes, demand.entries, demand.blocks);
  const double spare = std::max(room - held - clustering, 0.0);
  StoredPlan plan;
  plan.least_bytes =
      held + std::max(clustering + kLeastSortBytes, clustering / 4 + std::min(whole, least_engine));
  plan.sort_bytes = sort_bytes_for(demand.entries, spare);
  // The engine runs when the finest level needs only its blocks.
  const double most_engine = clustering / 4 + std::max(spare / 2, std::min(whole, least_engine));
  plan.engine_bytes = std::min({most_engine, whole, use_room ? whole : usual_engine});
  const auto working_with = [&](double engine) {
    return held + clustering + std::max(plan.sort_bytes, engine - clustering / 4);
  };
  plan.working_bytes = working_with(plan.engine_bytes);
  plan.usual_bytes = working_with(plan.engine_bytes / 6);
  plan.give_rest_to_rows(room, use_room);
  return plan;
}

}  // namespace sluice::sketch
