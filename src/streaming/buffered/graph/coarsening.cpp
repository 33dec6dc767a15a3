#include "streaming/buffered/graph/coarsening.hpp"

#include "core/random.hpp"
#include "multilevel/common/coarsening/clustering.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/common/cycle.hpp"

namespace sluice::buffered {
namespace {

// Clusters stay small enough to fill a block closely, and to leave a batch some choices.
constexpr Weight kClustersPerBlock = 8;
constexpr Weight kClustersPerBatch = 32;
/// Around hubs, large clusters join nodes that have little in common.
constexpr Weight kClustersPerBatchWithHubs = 100;
constexpr Weight kMostGrowth = 16;  ///< Of a cluster on one level, in nodes of the mean weight.
constexpr NodeId kBallSize = 8;     ///< A ball of this size takes no further node's neighbours.

/// Breadth-first balls, as in aggregation multigrid (Vaněk, Mandel and Brezina). Where all edges
/// weigh the same, a first round of label propagation knows no better and reads far more rows.
multilevel::Clustering grow_balls(const ModelLevel& level, Weight cap) {
  const Graph& graph = level.graph;
  multilevel::Clustering balls{Buffer<NodeId>(graph.nodes(), kNoNode)};
  NodeId* const ball_of = balls.cluster_of.data();
  const BlockId* const groups = level.groups.empty() ? nullptr : level.groups.data();
  const auto most = static_cast<NodeId>(std::clamp<Weight>(cap, 1, 4 * kBallSize));
  Buffer<NodeId> members(most + 1);
  Vector<NodeId> sizes;
  for (NodeId seed = 0; seed < graph.nodes(); ++seed) {
    if (ball_of[seed] != kNoNode) continue;
    const auto is_akin = [&](NodeId v) { return groups == nullptr || groups[v] == groups[seed]; };
    NodeId ball = balls.clusters;
    NodeId size = 1;
    members[0] = seed;
    ball_of[seed] = ball;
    for (NodeId next = 0; next < size && size < kBallSize; ++next) {
      for (const NodeId v : graph.neighbors(members[next])) {
        const bool taken = (ball_of[v] == kNoNode) & (size < most) & is_akin(v);
        ball_of[v] = taken ? ball : ball_of[v];
        members[size] = v;
        size += taken ? 1 : 0;
      }
    }
    // What is left between balls joins one of them.
    if (size <= 2) {
      for (const NodeId v : graph.neighbors(seed)) {
        if (ball_of[v] >= ball || sizes[ball_of[v]] + size > most || !is_akin(v)) continue;
        ball = ball_of[v];
        break;
      }
    }
    if (ball == balls.clusters) {
      sizes.push_back(size);
      ++balls.clusters;
    } else {
      sizes[ball] += size;
      for (NodeId i = 0; i < size; ++i) ball_of[members[i]] = ball;
    }
  }
  return balls;
}

multilevel::Clustering cluster_level(const ModelLevel& level, Weight cap, std::uint64_t seed,
                                     Threads& threads) {
  const Graph& graph = level.graph;
  if (!graph.has_edge_weights() && !graph.has_node_weights()) return grow_balls(level, cap);
  const Weight mean = graph.total_node_weight() / graph.nodes() + 1;
  const Weight max_weight = mean < cap / kMostGrowth ? mean * kMostGrowth : cap;
  return multilevel::cluster(graph, {.max_weight = max_weight, .rounds = 1, .groups = level.groups},
                             seed, threads);
}

}  // namespace

bool coarsen_once(Model& model, const Goal& goal, std::uint64_t seed, Threads& threads) {
  const Weight batch_weight = model.levels[0].graph.total_node_weight();
  model.cluster_cap =
      std::min(model.total / goal.blocks() / kClustersPerBlock,
               batch_weight / (model.has_hubs ? kClustersPerBatchWithHubs : kClustersPerBatch));
  ModelLevel& fine = model.levels.back();
  const NodeId nodes = fine.graph.nodes();
  if (model.cluster_cap == 0 || batch_weight / nodes > model.cluster_cap / 2) return false;
  multilevel::Clustering clustering =
      cluster_level(fine, model.cluster_cap, mix(seed, model.levels.size()), threads);
  if (nodes - clustering.clusters <= nodes / 10) return false;
  ModelLevel coarse{
      multilevel::contract(fine.graph, clustering.cluster_of, clustering.clusters, threads),
      multilevel::restrict_labels(fine.groups, clustering.cluster_of, clustering.clusters)};
  coarse.open_edges.resize(fine.open_edges.empty() ? 0 : clustering.clusters);
  for (NodeId u = 0; u < fine.open_edges.size(); ++u) {
    coarse.open_edges[clustering.cluster_of[u]] += fine.open_edges[u];
  }
  fine.coarse_node = std::move(clustering.cluster_of);
  model.levels.push_back(std::move(coarse));
  return true;
}

}  // namespace sluice::buffered
