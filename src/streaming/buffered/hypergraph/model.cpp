#include "streaming/buffered/hypergraph/model.hpp"

#include <algorithm>
#include <numeric>

#include "multilevel/hypergraph/kway.hpp"

namespace sluice {
namespace {

/// A net that touches more blocks says little about any, and would swell the model.
constexpr std::size_t kMaxAnchorsOfNet = 32;

/// Few levels and a few broad searches: a batch's model is only a guess at the rest of the stream,
/// so more work gains 1% of the km1 for 40% more time.
multilevel::hyper::Preset batch_preset(std::size_t blocks) {
  multilevel::hyper::Preset preset = multilevel::hyper::preset_named("fast");
  preset.nodes_per_block = 8;
  preset.bisection = {.repetitions = 1, .attempts = blocks <= 32 ? 8 : 1};
  preset.shrink = 6;
  preset.fm = {.rounds = 2, .seeds = 250, .patience = 15, .effort = 0.5};
  preset.searches.most_pins = 30000;
  return preset;
}

/// Adds the roomiest blocks: enough to hold the rows with room to spare, or else one for each row,
/// which hold them if any blocks do.
void add_roomiest(std::span<const Weight> rooms, const Adjacency& rows, Vector<bool>& in_play) {
  constexpr double kSpare = 1.2;
  constexpr std::ptrdiff_t kFewest = 8;
  Vector<BlockId> blocks(rooms.size());
  std::iota(blocks.begin(), blocks.end(), 0);
  const auto most = std::min<std::ptrdiff_t>(rows.rows, std::ssize(blocks));
  std::ranges::partial_sort(blocks, blocks.begin() + most, {},
                            [&](BlockId b) { return std::pair(-rooms[b], b); });
  double wanted = 0;
  Weight heaviest = 0;
  for (NodeId row = 0; row < rows.rows; ++row) {
    wanted += kSpare * static_cast<double>(rows.weight(row));
    heaviest = std::max(heaviest, rows.weight(row));
  }
  for (std::ptrdiff_t i = 0; i < most && (wanted > 0 || i < kFewest); ++i) {
    in_play[blocks[i]] = true;
    wanted -= static_cast<double>(std::max<Weight>(0, rooms[blocks[i]] - heaviest + 1));
  }
}

}  // namespace

void PlacedPins::change(const Adjacency& rows, NodeId row, BlockId block, int sign) {
  rows.for_each(row, [&](NodeId net, Weight weight) {
    const auto before = std::ssize(counts_[net]);
    counts_.add(net, block, static_cast<NodeId>(sign));
    const auto after = std::ssize(counts_[net]);
    if (std::min(before, after) >= 1) connectivity_ += weight * (after - before);
    if (std::min(before, after) == 1) cut_nets_ += weight * (after - before);
  });
}

void PlacedPins::report(Result& result) const {
  result.set("km1", connectivity_);
  result.set("cut-net", cut_nets_);
}

AdjacencyArrays BatchModel::nets_of(const Adjacency& rows) {
  Vector<std::pair<NodeId, Weight>> listed;
  AdjacencyArrays by_node;
  for (NodeId row = 0; row < rows.rows; ++row) {
    rows.for_each(row, [&](NodeId net, Weight weight) {
      if (local_net_[net] == kNoNode) {
        local_net_[net] = static_cast<NodeId>(listed.size());
        listed.emplace_back(net, weight);
      }
      by_node.add(local_net_[net]);
    });
    by_node.end_row();
  }
  const AdjacencyArrays by_net = transpose(by_node.view(), static_cast<NodeId>(listed.size()));
  const std::size_t most_anchors = objective_ == NetObjective::kCutNet ? 1 : kMaxAnchorsOfNet;
  AdjacencyArrays nets;
  for (const auto& [net, weight] : listed) {
    const auto pins = by_net.view().row(std::exchange(local_net_[net], kNoNode));
    const auto touched = placed_.blocks_of(net);
    if (touched.size() > most_anchors || pins.size() + touched.size() < 2) continue;
    for (const NodeId pin : pins) nets.add(pin);
    for (const auto& entry : touched) nets.add(rows.rows + entry.block);
    nets.end_row(weight);
  }
  return nets;
}

Vector<BlockId> BatchModel::solve(const Adjacency& rows, std::span<const Weight> rooms,
                                  std::span<const BlockId> start, std::uint64_t seed) {
  namespace hyper = multilevel::hyper;
  const NodeId size = rows.rows;
  AdjacencyArrays nets = nets_of(rows);

  // Only the blocks in play enter the model, so that a small batch is cheap at any k.
  Vector<bool> in_play(rooms.size(), false);
  for (const NodeId pin : nets.targets) {
    if (pin >= size) in_play[pin - size] = true;
  }
  for (const BlockId b : start) in_play[b] = true;
  add_roomiest(rooms, rows, in_play);
  Vector<BlockId> real_block;
  Vector<BlockId> model_block(rooms.size());
  Vector<Weight> limits;
  Vector<BlockId> fixed(size, kNoBlock);
  for (BlockId b = 0; b < std::ssize(rooms); ++b) {
    if (!in_play[b]) continue;
    fixed.push_back(model_block[b] = static_cast<BlockId>(real_block.size()));
    real_block.push_back(b);
    limits.push_back(rooms[b]);
  }
  for (NodeId& pin : nets.targets) pin = pin < size ? pin : size + model_block[pin - size];
  Buffer<Weight> weights(fixed.size(), 0);
  for (NodeId row = 0; row < size; ++row) weights[row] = rows.weight(row);

  const auto nodes = static_cast<NodeId>(fixed.size());
  const hyper::Level level(Hypergraph::from_nets(std::move(nets), nodes, std::move(weights)),
                           fixed);
  const hyper::Preset preset = batch_preset(limits.size());
  const hyper::Job job{limits, objective_, preset, context_.threads, Progress()};
  Vector<BlockId> blocks = std::move(fixed);
  if (start.empty()) {
    blocks = hyper::solve_afresh(level, job, seed);
  } else {
    for (NodeId row = 0; row < size; ++row) blocks[row] = model_block[start[row]];
    hyper::run_v_cycles(level, job, 1, seed, blocks);
  }
  hyper::repair(level, job, seed, blocks);
  blocks.resize(size);
  for (BlockId& block : blocks) block = real_block[block];
  return blocks;
}

}  // namespace sluice
