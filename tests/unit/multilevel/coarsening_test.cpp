#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "core/random.hpp"
#include "multilevel/common/coarsening/clustering.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/common/coarsening/matching.hpp"
#include "multilevel/common/label_vote.hpp"
#include "support/graphs.hpp"

namespace sluice::multilevel {

TEST(Contraction, SumsWeightsOfEitherSignLikeAMap) {
  Random random(1);
  Vector<testing::Edge> edges;
  Buffer<NodeId> cluster_of;
  for (NodeId u = 0; u < 4000; ++u) cluster_of.push_back(u < 150 ? u : random.below(150U));
  std::map<std::pair<NodeId, NodeId>, Weight> expected;
  for (int i = 0; i < 20'000; ++i) {
    const NodeId u = random.below(3999U);
    const testing::Edge edge{u, u + 1 + random.below(3999 - u), random.below(5) - 2};
    edges.push_back(edge);
    if (cluster_of[edge.u] == cluster_of[edge.v]) continue;
    expected[{cluster_of[edge.u], cluster_of[edge.v]}] += edge.weight;
    expected[{cluster_of[edge.v], cluster_of[edge.u]}] += edge.weight;
  }
  Threads threads(2);
  const Graph coarse = contract(testing::graph_of(4000, edges), cluster_of, 150, threads);
  std::map<std::pair<NodeId, NodeId>, Weight> found;
  for (NodeId c = 0; c < coarse.nodes(); ++c) {
    EXPECT_EQ(coarse.weight(c), std::ranges::count(cluster_of, c));
    coarse.for_each_neighbor(c, [&](NodeId d, Weight weight) { found[{c, d}] = weight; });
  }
  EXPECT_EQ(found, expected);
  EXPECT_EQ(coarse.entries(), expected.size());
}

TEST(Clustering, KeepsTheCapTheGroupsAndFrozenNodesApart) {
  for (const NodeId nodes : {500U, 12'000U}) {
    const Graph graph = testing::random_graph(nodes, 4 * nodes, 2, 4, 6);
    Vector<BlockId> groups(nodes);
    Vector<BlockId> frozen(nodes, kNoBlock);
    for (NodeId u = 0; u < nodes; ++u) groups[u] = static_cast<BlockId>(u % 2);
    for (NodeId u = 0; u < nodes; u += 9) frozen[u] = 0;
    Threads threads(2);
    const Clustering result =
        cluster(graph, {.max_weight = 15, .groups = groups, .frozen = frozen, .two_hop_above = 1},
                1, threads);
    EXPECT_LT(result.clusters, nodes / 2);
    const Members members(result.cluster_of, result.clusters);
    for (NodeId c = 0; c < result.clusters; ++c) {
      Weight weight = 0;
      for (const NodeId u : members.of(c)) {
        weight += graph.weight(u);
        ASSERT_EQ(groups[u], groups[members.of(c).front()]);
      }
      ASSERT_LE(weight, 15);
      ASSERT_LE(std::ranges::count_if(members.of(c), [&](NodeId u) { return frozen[u] == 0; }), 1);
    }
  }
}

TEST(Clustering, TwoHopsShrinkAStar) {
  Threads threads;
  const Graph graph = testing::star(999);
  EXPECT_GT(cluster(graph, {.max_weight = 10}, 1, threads).clusters, 900U);
  EXPECT_EQ(cluster(graph, {.max_weight = 10, .two_hop_above = 1}, 1, threads).clusters, 100U);
}

TEST(Matching, PairsNeighboursOnlyAndNearlyAllOfALargeGridInAnyOrder) {
  Threads threads(2);
  const Graph grid = testing::grid(110, 110);
  for (const Graph& graph :
       {grid, testing::renumbered(grid, testing::random_order(grid.nodes(), 1))}) {
    for (const auto match : {match_global_paths, match_greedily}) {
      const Clustering pairs = match(graph, {}, 1, threads);
      EXPECT_LT(pairs.clusters, 0.56 * graph.nodes());
      const Members members(pairs.cluster_of, pairs.clusters);
      for (NodeId c = 0; c < pairs.clusters; ++c) {
        const std::span<const NodeId> pair = members.of(c);
        ASSERT_TRUE(
            pair.size() == 1 ||
            (pair.size() == 2 && std::ranges::count(graph.neighbors(pair[0]), pair[1]) == 1));
      }
    }
  }
}

TEST(LabelVote, FindsTheStrongestOtherLabelAtEveryVectorWidth) {
  Random random(1);
  const Vector<NodeId> label_of{7, 7, 3, 0xfffffff0, 9, 3, 1};
  for (int trial = 0; trial < 200; ++trial) {
    AdjacencyArrays rows;
    Vector<NodeId> batch(1 + random.below(LabelVote::kLanes));
    LabelVote vote;
    for (NodeId lane = 0; lane < batch.size(); ++lane) {
      for (EdgeId left = random.below(LabelVote::kLongestRow + 1); left > 0; --left) {
        rows.add(random.below(7U), trial % 2 == 0 ? 1 : random.below(5) - 1);
      }
      rows.end_row();
      batch[lane] = lane;
      vote.own[lane] = label_of[random.below(7U)];
      vote.salt[lane] = static_cast<NodeId>(random.next());
    }
    vote.counter = LabelVote::counter_for(
        static_cast<VectorWidth>(trial % (static_cast<int>(widest_vectors()) + 1)));
    vote.count(rows.view(), batch, label_of.data());
    for (const NodeId lane : batch) {
      std::map<NodeId, Weight> sums;
      rows.view().for_each(lane, [&](NodeId v, Weight weight) { sums[label_of[v]] += weight; });
      EXPECT_EQ(vote.inside[lane], sums[vote.own[lane]]);
      sums.erase(vote.own[lane]);
      std::pair<Weight, NodeId> best;
      for (const auto [label, sum] : sums) best = std::max(best, {sum, label ^ vote.salt[lane]});
      ASSERT_EQ(vote.strength[lane], best.first);
      ASSERT_TRUE(best.first == 0 || vote.best[lane] == (best.second ^ vote.salt[lane]));
    }
  }
}

TEST(Matching, GlobalPathsPrefersTwoGoodEdgesToTheBestOneBetweenThem) {
  Threads threads;
  const Graph path = testing::graph_of(4, {{0, 1, 4}, {1, 2, 5}, {2, 3, 4}});
  EXPECT_EQ(match_global_paths(path, {}, 1, threads).cluster_of, (Buffer<NodeId>{0, 0, 1, 1}));
  const Graph steep = testing::graph_of(4, {{0, 1, 1}, {1, 2, 5}, {2, 3, 1}});
  EXPECT_EQ(match_global_paths(steep, {}, 1, threads).cluster_of, (Buffer<NodeId>{0, 1, 1, 2}));
}

}  // namespace sluice::multilevel
