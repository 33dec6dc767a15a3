// Repartitioning with a price on migration, by an anchor node for each block.
#include "multilevel/graph/repartition.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/random.hpp"
#include "multilevel/common/best_of.hpp"
#include "multilevel/common/overlay.hpp"
#include "multilevel/mapping/multisection.hpp"

namespace sluice::multilevel {
namespace {

/// From this migration cost on, moving a hundredth of the weight costs as much as the whole cut, so
/// a start that ignores the previous blocks can't win.
constexpr double kProhibitiveCost = 100;

/// The preset without FM and flows, and with no longer a Jet than `fast` has.
Preset quick_version_of(Preset preset) {
  if (preset.jet.max_rounds > 0) preset.jet = preset_named("fast").jet;
  preset.population = 1;
  preset.cycles = 0;
  preset.fm.rounds = 0;
  preset.pairwise.rounds = 0;
  return preset;
}

/// The unit of the migration cost, which keeps the trade the same whatever the weights measure.
double cut_per_weight(const Graph& graph, std::span<const BlockId> previous) {
  double cut = 0;
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      if (previous[v] != kNoBlock && previous[v] < previous[u]) cut += static_cast<double>(weight);
    });
  }
  return std::max(cut, 1.0) / static_cast<double>(std::max<Weight>(1, graph.total_node_weight()));
}

/// Edge weights are scaled so that fractional costs become whole and no sum overflows. Without
/// stakes, the nodes' weights count.
Level with_anchors(const Level& level, const Job& job, const Homes& homes, double migration_cost) {
  const Graph& graph = level.graph;
  const std::span<const BlockId> previous = homes.blocks;
  const double stakes = homes.stakes.empty()
                            ? static_cast<double>(graph.total_node_weight())
                            : std::accumulate(homes.stakes.begin(), homes.stakes.end(), 0.0);
  const NodeId nodes = graph.nodes();
  const BlockId blocks = level.blocks_of(job.limits);
  const double total = static_cast<double>(graph.total_edge_weight()) + migration_cost * stakes;
  const Weight distance = job.hierarchy != nullptr ? job.hierarchy->max_distance() : 1;
  const double scale =
      0x1p58 / std::max(1.0, total) / static_cast<double>(std::max<Weight>(1, distance));
  const auto scaled = [&](double weight) {
    return static_cast<Weight>(weight * std::min(scale, 0x1p30));
  };
  const auto tie = [&](NodeId u) {
    const Weight stake = homes.stakes.empty() ? graph.weight(u) : homes.stakes[u];
    return scaled(migration_cost * static_cast<double>(stake));
  };
  AdjacencyArrays arrays;
  arrays.targets.reserve(graph.entries() + 2 * EdgeId{nodes});
  arrays.target_weights.reserve(arrays.targets.capacity());
  Vector<Vector<NodeId>> tied(blocks);
  for (NodeId u = 0; u < nodes; ++u) {
    graph.for_each_neighbor(
        u, [&](NodeId v, Weight weight) { arrays.add(v, scaled(static_cast<double>(weight))); });
    if (previous[u] != kNoBlock && tie(u) > 0) {
      arrays.add(nodes + previous[u], tie(u));
      tied[previous[u]].push_back(u);
    }
    arrays.end_row(graph.weight(u));
  }
  Level anchored = level;
  anchored.fixed.resize(nodes, kNoBlock);
  for (BlockId b = 0; b < blocks; ++b) {
    for (const NodeId u : tied[b]) arrays.add(u, tie(u));
    arrays.end_row(0);
    anchored.fixed.push_back(b);
  }
  anchored.graph = Graph(std::move(arrays));
  anchored.extra_weights.resize(anchored.nodes() * (level.constraints - 1), 0);
  return anchored;
}

/// Gives the anchors their blocks, and the first block to the nodes that have none.
void complete(const Level& anchored, Vector<BlockId>& blocks) {
  blocks.resize(anchored.nodes());
  for (NodeId u = 0; u < anchored.nodes(); ++u) {
    blocks[u] = anchored.is_fixed(u) ? anchored.fixed[u] : std::max(0, blocks[u]);
  }
}

}  // namespace

Vector<BlockId> repartition(const Level& level, const Job& job, std::span<const BlockId> before,
                            double migration_cost, std::uint64_t seed) {
  const BlockId block_count = level.blocks_of(job.limits);
  // A node whose block is gone moves in any case, and so is as free as a new one.
  Vector<BlockId> previous(before.begin(), before.end());
  std::ranges::replace_if(
      previous, [&](BlockId b) { return b >= block_count; }, kNoBlock);
  const Level anchored = with_anchors(level, job, {previous, {}},
                                      migration_cost * cut_per_weight(level.graph, before));
  // Where migration outweighs the cut, the searches that polish a cut don't decide which start
  // wins, so only the winner gets them.
  const bool prohibitive = migration_cost >= kProhibitiveCost;
  const Preset trial_preset = prohibitive ? quick_version_of(job.preset) : job.preset;
  const Job trial{job.limits, job.hierarchy, trial_preset, job.context};
  // Small changes favour the old assignment, large ones a new start that is pulled towards it,
  // and a low cost one that is only named after it.
  Vector<BlockId> best = best_of(prohibitive ? 2 : 3, job.context.threads, [&](std::size_t start) {
    Vector<BlockId> blocks(previous.begin(), previous.end());
    if (start == 1) blocks = solve_afresh(anchored, trial, seed);
    if (start == 2) blocks = solve_afresh(level, job, seed);
    if (start == 2 && job.hierarchy == nullptr) {
      relabel_towards(previous, block_count, blocks, block_count,
                      level.graph.node_rows().row_weights);
    }
    complete(anchored, blocks);
    if (start != 1) run_v_cycles(anchored, trial, 1, mix(seed, start), blocks);
    const Quality quality = rate(anchored, job, blocks);
    return Solution{std::move(blocks), quality};
  });
  run_v_cycles(anchored, job, 1 + job.preset.cycles, ~seed, best);
  best.resize(level.nodes());
  return best;
}

Vector<BlockId> partition_near(const Level& level, const Job& job, const Homes& homes, double price,
                               std::uint64_t seed) {
  const BlockId block_count = level.blocks_of(job.limits);
  Vector<BlockId> fresh = solve_afresh(level, job, seed);
  const auto cut = static_cast<double>(std::max<Weight>(rate(level, job, fresh).cost, 1));
  relabel_towards(homes.blocks, block_count, fresh, block_count, homes.stakes.data());
  const Level anchored = with_anchors(level, job, homes, price * cut);
  Vector<BlockId> best = best_of(2, job.context.threads, [&](std::size_t start) {
    Vector<BlockId> blocks = fresh;
    for (NodeId u = 0; start == 0 && u < level.nodes(); ++u) {
      if (homes.blocks[u] != kNoBlock) blocks[u] = homes.blocks[u];
    }
    complete(anchored, blocks);
    run_v_cycles(anchored, job, 1, mix(seed, start), blocks);
    const Quality quality = rate(anchored, job, blocks);
    return Solution{std::move(blocks), quality};
  });
  best.resize(level.nodes());
  return best;
}

void improve_near(const Level& level, const Job& job, const Homes& homes, double price,
                  std::uint64_t seed, Vector<BlockId>& blocks) {
  const Level anchored = with_anchors(level, job, homes, price);
  complete(anchored, blocks);
  run_v_cycles(anchored, job, 1, seed, blocks);
  blocks.resize(level.nodes());
}

}  // namespace sluice::multilevel
