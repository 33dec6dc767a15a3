#include "multilevel/common/coarsening/coarsen.hpp"

#include <algorithm>

#include "multilevel/common/coarsening/clustering.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/common/coarsening/matching.hpp"

namespace sluice::multilevel {
namespace {

/// Above this a second round of clustering is run, which halves the next level's memory.
constexpr NodeId kLargeLevel = 500'000;
/// No further round is run once the level shrinks by this much.
constexpr NodeId kEnoughShrinkage = 5;

Coarser<Level> contract_level(const Level& level, Clustering clustering, Threads& threads) {
  const auto& [cluster_of, clusters] = clustering;
  const std::size_t extras = level.constraints - 1;
  Level coarse{contract(level.graph, cluster_of, clusters, threads, Storing::kCompact),
               restrict_labels(level.fixed, cluster_of, clusters), level.constraints,
               Vector<Weight>(clusters * extras, 0), level.least_fill};
  for (std::size_t c = 0; c < extras; ++c) {
    for (NodeId u = 0; u < level.nodes(); ++u) {
      coarse.extra_weights[cluster_of[u] * extras + c] += level.weight(u, c + 1);
    }
  }
  return {std::move(coarse), std::move(clustering.cluster_of)};
}

/// The graph with each node weighing its shares of all constraints, so that one cap bounds them
/// all.
Graph with_combined_weights(const Level& level) {
  Buffer<Weight> weights(level.nodes(), 0);
  for (std::size_t c = 0; c < level.constraints; ++c) {
    const double unit = 0x1p40 / static_cast<double>(std::max<Weight>(1, level.total_weight(c)));
    for (NodeId u = 0; u < level.nodes(); ++u) {
      weights[u] += static_cast<Weight>(static_cast<double>(level.weight(u, c)) * unit);
    }
  }
  return level.graph.with_node_weights(std::move(weights));
}

}  // namespace

std::optional<Coarser<Level>> coarsen(const Level& level, std::span<const BlockId> blocks,
                                      std::size_t target, const CoarseningSettings& settings,
                                      std::uint64_t seed, Threads& threads) {
  const NodeId nodes = level.nodes();
  if (nodes <= target + target / 4) return std::nullopt;
  Vector<BlockId> groups;
  if (!blocks.empty() && !level.fixed.empty()) {
    groups.assign(blocks.begin(), blocks.end());
    for (NodeId u = 0; u < nodes; ++u) groups[u] = level.is_fixed(u) ? ~groups[u] : groups[u];
    blocks = groups;
  }
  const Graph graph = level.constraints == 1 ? level.graph : with_combined_weights(level);
  const auto total = static_cast<double>(graph.total_node_weight());
  const double final_cap = 2 * total / static_cast<double>(target);
  const auto cap = [&](double growth) {
    return static_cast<Weight>(std::min({growth * total / nodes, final_cap, total}));
  };
  ClusteringRules rules{
      .max_weight = cap(settings.growth),
      .rounds = std::max(settings.rounds, nodes > kLargeLevel ? 2 : 1),
      .groups = blocks.empty() ? level.fixed : blocks,
      .two_hop_above = static_cast<NodeId>(std::max<std::size_t>(target, nodes / 2)),
      .enough = nodes / kEnoughShrinkage};
  Clustering clustering{{}, nodes};
  if (settings.method == Coarsening::kMatching) {
    clustering = match_global_paths(graph, rules, seed, threads);
  } else if (settings.method == Coarsening::kGreedyMatching) {
    clustering = match_greedily(graph, rules, seed, threads);
  }
  // Matchings stall on stars, and a tight cap stalls where node weights are uneven.
  const auto stalled = [&] { return clustering.clusters > nodes - nodes / 4; };
  if (stalled()) clustering = cluster(graph, rules, seed, threads);
  if (stalled() && rules.max_weight < cap(nodes)) {
    rules.max_weight = cap(nodes);
    clustering = cluster(graph, rules, seed, threads);
  }
  if (clustering.clusters >= nodes - nodes / 10) return std::nullopt;
  return contract_level(level, std::move(clustering), threads);
}

}  // namespace sluice::multilevel
