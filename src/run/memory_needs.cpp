#include "run/memory_needs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "containers/block_array.hpp"
#include "core/budget.hpp"
#include "ingest/load.hpp"
#include "multilevel/hypergraph/presets.hpp"
#include "run/in_memory.hpp"
#include "streaming/live/repair.hpp"
#include "streaming/sketch/hypergraph/net_plan.hpp"

// The rates are fitted to measured peaks: the usual ones on meshes, road networks and circuits, and
// those that are enough on random graphs. The test capi.estimates holds them to that.

namespace sluice {
namespace {

/// A reader's buffers. Each further thread reads ahead into twice as much.
constexpr double kReaderBytes = 512 << 10;
constexpr double kReadAheadBytes = 2 * kReaderBytes;

double known(std::int64_t count) { return static_cast<double>(std::max<std::int64_t>(count, 0)); }

bool is_sized(const Shape& shape) { return shape.nodes != kUnknown && shape.edges != kUnknown; }

/// The neighbours or pins in all rows. A header doesn't count the pins, so they may be guessed.
double entries_of(const Shape& shape) {
  if (!shape.hypergraph) return 2 * known(shape.edges);
  return shape.pins != kUnknown ? known(shape.pins) : 3 * (known(shape.nodes) + known(shape.edges));
}

double mean_degree(const Shape& shape) {
  return entries_of(shape) / std::max(known(shape.nodes), 1.0);
}

/// Bytes for each node, and for each neighbour or pin. A net counts as a node.
struct Rates {
  double per_node;
  double per_entry;

  [[nodiscard]] double bytes(double nodes, double entries) const {
    return per_node * nodes + per_entry * entries;
  }
  [[nodiscard]] double bytes(const Shape& shape) const {
    return bytes(known(shape.nodes) + (shape.hypergraph ? known(shape.edges) : 0),
                 entries_of(shape));
  }
};

/// What every streaming algorithm holds for each node: its block, and a fixed one, in the goal and
/// in its copy.
double assignment_bytes(const Demand& demand) {
  return known(demand.shape.nodes) *
         (BlockArray::bytes_per_node(demand.blocks) + (demand.settings.fixed_blocks.given ? 8 : 0));
}

/// The room beside a stream's arrays. One of unknown size keeps half for those.
double spare_room(const Demand& demand, double arrays) {
  return std::max(budget().room() / (is_sized(demand.shape) ? 1 : 2) - arrays - kReaderBytes, 0.0);
}

/// A one-pass algorithm keeps each net's latest blocks, and in further passes the earlier ones too.
double one_pass_arrays(const Demand& demand, double bytes_per_block) {
  const double nets = demand.shape.hypergraph ? known(demand.shape.edges) : 0;
  return assignment_bytes(demand) + nets * (demand.settings.streaming.passes() > 1 ? 32 : 16) +
         bytes_per_block * demand.blocks;
}

constexpr double kFennelBytesPerBlock = 72;
constexpr double kMultisectionBytesPerBlock = 170;

MemoryNeed placing_need(const Demand& demand, double bytes_per_block) {
  const double arrays = one_pass_arrays(demand, bytes_per_block);
  // A net remembers eight blocks by itself.
  const double forgotten =
      demand.shape.hypergraph && demand.blocks > 8
          ? std::min(plan_forgotten_bytes(demand), 16 * entries_of(demand.shape))
          : 0;
  return {one_pass_arrays(demand, bytes_per_block / 2), arrays + kReaderBytes,
          arrays + kReaderBytes + forgotten, kReadAheadBytes};
}

// A batch of a graph, with its model and the levels of that, and the nodes that wait for one.
constexpr Rates kUsualBatch{130, 18};
constexpr Rates kWorstBatch{200, 72};
constexpr Rates kWorstOnlyBatch{200, 24};  ///< Without other batches, no edge leads to a ghost.
constexpr Rates kWaitingNodes{72, 8};
/// With less than this for its batches, buffered is hardly better than one pass.
constexpr double kLeastBatchBytes = 256 << 10;

double graph_buffered_arrays(const Demand& demand) {
  const double node_bytes = BlockArray::bytes_per_node(4 * demand.blocks + 3) + 0.25 +
                            (demand.settings.streaming.batches.priority_buffer > 0 ? 4 : 0);
  return assignment_bytes(demand) + node_bytes * known(demand.shape.nodes) + 200.0 * demand.blocks;
}

/// With nodes of `degree` neighbours, or as many of those as the settings admit.
double batch_bytes(const Shape& shape, const BufferedSettings& batches, Rates batch,
                   double degree) {
  const auto store = [&](NodeId capacity, const Rates& rates) {
    const double nodes =
        is_sized(shape) ? std::min<double>(capacity, known(shape.nodes)) : capacity;
    double entries = std::min(nodes * degree, static_cast<double>(batches.most_entries(capacity)));
    if (is_sized(shape)) entries = std::min(entries, entries_of(shape));
    return rates.bytes(nodes, entries) + (shape.edge_weighted ? 16 * entries : 0);
  };
  return store(batches.batch_size, batch) + store(batches.priority_buffer, kWaitingNodes);
}

double worst_batch_bytes(const Shape& shape, const BufferedSettings& batches, double degree) {
  const bool is_only = is_sized(shape) && shape.nodes <= batches.batch_size;
  return batch_bytes(shape, batches, is_only ? kWorstOnlyBatch : kWorstBatch, degree);
}

constexpr Rates kHypergraphBatch{100, 160};
/// The record of each net's blocks: its least, and its usual size.
constexpr double kLeastRecordPerNet = 32;
constexpr double kUsualRecordPerNet = 48;

double hypergraph_buffered_arrays(const Demand& demand) {
  return assignment_bytes(demand) + known(demand.shape.nodes) +
         (4 + kLeastRecordPerNet) * known(demand.shape.edges) + 100.0 * demand.blocks;
}

/// What a preset holds beyond the input, over what `fast` does.
double preset_factor(const multilevel::Preset& preset) {
  return preset.population > 1 ? 1.45 : preset.pairwise.rounds > 0 ? 1.1 : 1;
}

}  // namespace

double input_bytes(const Shape& shape) {
  return Rates{shape.node_weighted ? 16.0 : 8.0, shape.edge_weighted ? 12.0 : 4.0}.bytes(shape);
}

MemoryNeed scanning_need(const Shape& shape, double node_bytes, double copies) {
  const double usual = node_bytes * known(shape.nodes) + kReaderBytes;
  return {0, usual, usual + copies * input_bytes(shape), kReadAheadBytes};
}

double plan_forgotten_bytes(const Demand& demand) {
  // The table is at most half full, and held three times over while it doubles.
  const double usual = 48 * std::max(known(demand.shape.edges), 0x1p19);
  if (!budget().has_limit()) return usual;
  return std::min(spare_room(demand, one_pass_arrays(demand, kMultisectionBytesPerBlock)), usual);
}

MemoryNeed one_pass_need(const Demand& demand) {
  return placing_need(demand, kFennelBytesPerBlock);
}

MemoryNeed multisection_need(const Demand& demand) {
  return placing_need(demand, kMultisectionBytesPerBlock);
}

BufferedSettings plan_graph_batches(const Demand& demand) {
  const Shape& shape = demand.shape;
  BufferedSettings batches = demand.settings.streaming.batches;
  const double arrays = graph_buffered_arrays(demand);
  const auto worst = [&] { return worst_batch_bytes(shape, batches, batches.entries_per_node); };
  if (!budget().has_limit() && budget().fits(arrays + kReaderBytes + worst())) return batches;
  const double room = std::max(spare_room(demand, arrays), kLeastBatchBytes);
  // First only the batches that are rich in hubs end early, and then all get smaller.
  constexpr double kGuessedDegree = 16;
  constexpr double kStep = 0.9;
  const double degree = std::max(is_sized(shape) ? mean_degree(shape) : kGuessedDegree, 1.0);
  while (worst() > room && batches.batch_size > 1) {
    batches.fewest_entries = 1;
    if (kStep * batches.entries_per_node > degree) {
      batches.entries_per_node *= kStep;
    } else {
      batches.batch_size = static_cast<NodeId>(kStep * batches.batch_size);
      batches.priority_buffer = static_cast<NodeId>(kStep * batches.priority_buffer);
    }
  }
  return batches;
}

MemoryNeed graph_buffered_need(const Demand& demand) {
  const BufferedSettings batches = plan_graph_batches(demand);
  const double arrays = graph_buffered_arrays(demand) + kReaderBytes;
  const double degree =
      is_sized(demand.shape) ? mean_degree(demand.shape) : batches.entries_per_node;
  const double usual = batch_bytes(demand.shape, batches, kUsualBatch, degree);
  // A second thread places one batch while the first builds the next.
  return {arrays + std::min(usual, kLeastBatchBytes), arrays + usual,
          arrays + worst_batch_bytes(demand.shape, batches, degree), kReadAheadBytes + usual / 2};
}

HypergraphBatches plan_hypergraph_batches(const Demand& demand) {
  constexpr double kPinsPerNode = 32;
  constexpr double kFewestPins = 4096;
  auto nodes = static_cast<double>(demand.settings.streaming.batches.batch_size);
  double pins = std::max(kPinsPerNode * nodes, kFewestPins);
  if (budget().has_limit()) {
    // A batch's nodes and its pins each get a quarter of what is spare, and the record the rest.
    const double spare =
        std::max(spare_room(demand, hypergraph_buffered_arrays(demand)), kLeastBatchBytes);
    nodes = std::min(nodes, spare / 4 / kHypergraphBatch.per_node);
    pins = std::min(pins, spare / 4 / kHypergraphBatch.per_entry);
  }
  return {static_cast<NodeId>(nodes), static_cast<EdgeId>(pins)};
}

MemoryNeed hypergraph_buffered_need(const Demand& demand) {
  const Shape& shape = demand.shape;
  const HypergraphBatches plan = plan_hypergraph_batches(demand);
  const double nodes = std::min<double>(plan.nodes, known(shape.nodes));
  const double batch = kHypergraphBatch.bytes(
      nodes, std::min(static_cast<double>(plan.pins), nodes * mean_degree(shape)));
  const double least = hypergraph_buffered_arrays(demand) + kReaderBytes + kLeastBatchBytes;
  const double usual =
      least + (kUsualRecordPerNet - kLeastRecordPerNet) * known(shape.edges) + 0.55 * batch;
  // At worst every pin adds a block to the record.
  return {least, usual, usual + 0.2 * batch + 28 * entries_of(shape), kReadAheadBytes + batch / 2};
}

SketchSettings plan_sketch(const Demand& demand) {
  return {.batch_size = demand.settings.streaming.batches.batch_size,
          .spill = demand.settings.reading.spill,
          .wanted_threads = demand.settings.wanted_threads,
          .room = budget().room(),
          .is_limited = budget().has_limit()};
}

MemoryNeed sketch_need(const Demand& demand) {
  // The shares of its plan that a merging sketch takes. The rest is a margin, since a pipe can't be
  // read again.
  constexpr double kUsualMergingShare = 0.44;
  constexpr double kMostMergingShare = 0.6;
  // An entry on all levels: with a mesh's short gaps, and for each bit of a random graph's ids.
  constexpr double kUsualEntryBytes = 1.3;
  constexpr double kEntryBytesPerIdBit = 0.4;
  constexpr double kUsualWeightBytes = 1;
  constexpr double kMostWeightBytes = 3;
  // The engine seldom takes more than this share of what its plan has beyond a mesh's need.
  constexpr double kMostEngineShare = 0.4;
  constexpr double kSharePerThread = 1.0 / 16;
  const SketchSettings settings = plan_sketch(demand);
  const bool fixed = demand.settings.fixed_blocks.given;
  const sketch::Plan merging = sketch::plan_merging(demand.shape, demand.blocks, fixed, settings);
  const sketch::StoredDemand stored = sketch::demand_of(demand.shape, demand.blocks, fixed, 1);
  const sketch::StoredPlan plan = sketch::plan_stored(stored, settings.room, settings.is_limited);
  const double least = std::min(merging.least_bytes, plan.least_bytes);
  if (plan.least_bytes > settings.room && merging.least_bytes < plan.least_bytes) {
    return {least, std::max(least, merging.array_bytes + kUsualMergingShare * merging.sketch_bytes),
            std::max(least, merging.array_bytes + kMostMergingShare * merging.sketch_bytes),
            kReadAheadBytes + kSharePerThread * merging.sketch_bytes};
  }
  const double weights = demand.shape.edge_weighted ? 1 : 0;
  const double usual_rows = (kUsualEntryBytes + kUsualWeightBytes * weights) * stored.entries;
  const double most_rows =
      (kEntryBytesPerIdBit * std::log2(stored.nodes + 2) + kMostWeightBytes * weights) *
      stored.entries;
  const double working = std::lerp(plan.usual_bytes, plan.working_bytes, kMostEngineShare);
  return {least, std::max(least, plan.usual_bytes + std::min(usual_rows, plan.usual_row_bytes)),
          std::max(least, working + std::min(most_rows, plan.row_bytes)),
          kReadAheadBytes + kSharePerThread * plan.engine_bytes};
}

MemoryNeed hypergraph_sketch_need(const Demand& demand) {
  constexpr double kUsualRowBytesPerPin = 5;
  constexpr double kMostRowBytesPerPin = 18;
  const Shape& shape = demand.shape;
  const sketch::NetCounts counts{known(shape.nodes), known(shape.edges), entries_of(shape)};
  const double node_bytes =
      sketch::demand_of(shape, demand.blocks, demand.settings.fixed_blocks.given, 1).bytes_per_node;
  const sketch::StoredPlan plan =
      sketch::plan_nets(counts, demand.blocks, node_bytes, budget().room(), budget().has_limit());
  return {plan.least_bytes,
          plan.usual_bytes + std::min(kUsualRowBytesPerPin * counts.pins, plan.usual_row_bytes),
          std::midpoint(plan.usual_bytes, plan.working_bytes) + kMostRowBytesPerPin * counts.pins,
          kReadAheadBytes + plan.engine_bytes / 2};
}

MemoryNeed live_need(const Demand& demand) {
  // The placer and two layouts.
  constexpr double kBytesPerBlock = 200;
  // An entry in the pages, in the log and on a repair's levels: with a mesh's short gaps, and for
  // each bit of a random graph's ids.
  constexpr double kUsualEntryBytes = 1.6;
  constexpr double kEntryBytesPerIdBit = 0.5;
  constexpr double kWeightBytes = 3;
  const sketch::StoredDemand stored = sketch::demand_of(demand.shape, demand.blocks, false, 1);
  const double held = kBytesPerBlock * demand.blocks +
                      (live::bytes_per_node(demand.blocks) + stored.bytes_per_node) * stored.nodes;
  const double weights = demand.shape.edge_weighted ? kWeightBytes * stored.entries : 0;
  const sketch::StoredPlan plan =
      sketch::plan_stored(stored, std::numeric_limits<double>::max(), false);
  return {held, held + weights + plan.usual_bytes + kUsualEntryBytes * stored.entries,
          held + 2 * weights + plan.usual_bytes +
              kEntryBytesPerIdBit * std::log2(stored.nodes + 2) * stored.entries,
          kReadAheadBytes + plan.sort_bytes};
}

MemoryNeed graph_multilevel_need(const Demand& demand) {
  const Shape& shape = demand.shape;
  const multilevel::Preset& preset = multilevel::preset_named(demand.settings.levels.preset);
  const double blocks = 100.0 * demand.blocks;
  // The volume has a net for each node, with counts of its pins, and groups a contracted copy.
  const double shaping =
      (demand.settings.objective == Objective::kVolume ? Rates{48, 16}.bytes(shape) : 0) +
      (demand.settings.groups.given ? Rates{40, 12}.bytes(shape) : 0);
  // A packed entry takes some bits on a mesh, and a whole id on a random graph. A weight is narrow.
  const bool is_packed = packs_input(demand.settings) && is_worth_packing(shape);
  const double packed =
      Rates{shape.node_weighted ? 16.0 : 8.0, shape.edge_weighted ? 3.5 : 1.5}.bytes(shape);
  const double whole_ids = is_packed ? Rates{0, shape.edge_weighted ? 4.0 : 2.0}.bytes(shape) : 0;
  const double fixed =
      (is_packed ? packed : input_bytes(shape)) + blocks + 2.5 * kReaderBytes + shaping;
  // The coarsest graph is held several times over while it is bisected.
  const double coarsest =
      std::min(known(shape.nodes), 1.0 * demand.blocks * preset.nodes_per_block);
  const double levels = preset_factor(preset) * Rates{21, 0.6}.bytes(shape) +
                        Rates{16, 1}.bytes(coarsest, coarsest * mean_degree(shape));
  // A matching only halves the nodes, so more levels keep most of the edges.
  const multilevel::Coarsening coarsening = demand.settings.levels.coarsening;
  const bool matches = coarsening == multilevel::Coarsening::kMatching ||
                       coarsening == multilevel::Coarsening::kGreedyMatching;
  const double dense_levels = whole_ids + Rates{30, matches ? 32.0 : 13.0}.bytes(shape) +
                              std::min(2 * entries_of(shape), 12e6);
  // Arrays of the caller's are used in place, so not even the input is sure to be needed.
  return {blocks + 12 * known(shape.nodes), fixed + levels, fixed + levels + dense_levels,
          kReadAheadBytes + (preset.population > 1 ? levels / 4 : 0)};
}

MemoryNeed hypergraph_multilevel_need(const Demand& demand) {
  const Shape& shape = demand.shape;
  const bool communities =
      multilevel::hyper::preset_named(demand.settings.levels.preset).community_rounds > 0;
  const double blocks = 100.0 * demand.blocks;
  const double grouped = demand.settings.groups.given ? Rates{40, 8}.bytes(shape) : 0;
  const double usual =
      blocks + kReaderBytes + grouped + Rates{60, communities ? 55.0 : 15.0}.bytes(shape);
  // With few blocks, the wide flow networks of `strong` hold much of the input.
  constexpr BlockId kFewBlocks = 4;
  const bool is_strong = demand.settings.levels.preset == "strong";
  const double flows = is_strong && demand.blocks <= kFewBlocks ? Rates{0, 100}.bytes(shape) : 0;
  // A node has a gain for each block that its nets touch.
  const double reach = mean_degree(shape) * entries_of(shape) / std::max(known(shape.edges), 1.0);
  const double gains = known(shape.nodes) * (12 * std::min<double>(demand.blocks, reach) +
                                             24 * std::min<double>(demand.blocks, reach / 16));
  // A thread holds one task's tables, but with `strong` it may solve a part of its own.
  return {blocks + 12 * known(shape.nodes), usual + gains / 8,
          usual + Rates{20, communities ? 35.0 : 50.0}.bytes(shape) + gains + flows,
          kReadAheadBytes + usual / (is_strong ? 8 : 32)};
}

MemoryNeed signed_multilevel_need(const Demand& demand) {
  const Shape& shape = demand.shape;
  return {input_bytes(shape) / 2, kReaderBytes + Rates{60, 30}.bytes(shape),
          kReaderBytes + Rates{160, 44}.bytes(shape), kReadAheadBytes};
}

MemoryNeed gaec_need(const Demand& demand) {
  const Shape& shape = demand.shape;
  return {input_bytes(shape) / 2, kReaderBytes + Rates{40, 28}.bytes(shape),
          kReaderBytes + Rates{50, 58}.bytes(shape), kReadAheadBytes};
}

MemoryNeed memetic_need(const Demand& demand) {
  constexpr int kUsualPopulation = 16;
  const Shape& shape = demand.shape;
  const signed_clustering::MemeticSettings& memetic = demand.settings.memetic;
  const double island = Rates{4, 1.0 / 16}.bytes(shape) *
                        (memetic.population > 0 ? memetic.population : kUsualPopulation);
  const MemoryNeed cycles = signed_multilevel_need(demand);
  // One founder is made greedily, from the kernel, which is held beside the input.
  const double greedy = gaec_need(demand).enough + input_bytes(shape);
  // In a run by generations, there may be as many offspring waiting as there are members.
  const double islands = memetic.island_count(1) * island * (memetic.generations ? 2 : 1);
  return {cycles.least, cycles.usual + islands / 4, std::max(cycles.enough, greedy) + islands / 2,
          Rates{100, 32}.bytes(shape) + island};
}

MemoryNeed local_need(const Demand& demand) {
  // A ball in a dense core, with its motifs and its model. One in a mesh is next to nothing.
  constexpr double kBallBytes = 32 << 20;
  const double input = input_bytes(demand.shape) + kReaderBytes;
  const double ball =
      kBallBytes * std::max(1.0, static_cast<double>(demand.settings.balls.max_ball_volume) /
                                     local::kUsualBallVolume);
  return {0, input, input + ball, ball};
}

}  // namespace sluice
