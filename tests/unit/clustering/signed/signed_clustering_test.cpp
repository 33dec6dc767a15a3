#include "clustering/signed/signed_clustering.hpp"

#include <gtest/gtest.h>

#include <set>

#include "clustering/signed/signed_graphs.hpp"
#include "support/recount.hpp"

namespace sluice::signed_clustering {
namespace {

const Settings kMultilevel{};
const Settings kGreedy{Algorithm::kGreedy};
const Settings kMemetic{Algorithm::kMemetic, 0, {.generations = 6, .islands = 2}};

/// Also checks that the ids are dense and the cut is as reported.
Clustering checked_run(const Graph& graph, const Settings& settings, int thread_count = 1,
                       Termination&& termination = Termination()) {
  Threads threads(thread_count);
  Clustering result = cluster(graph, settings, threads, termination);
  EXPECT_EQ(result.labels.size(), graph.nodes());
  EXPECT_EQ(result.cut, edge_cut(graph, result.labels));
  const std::set<BlockId> ids(result.labels.begin(), result.labels.end());
  EXPECT_TRUE(std::ranges::equal(ids, singletons(result.clusters)));
  return result;
}

}  // namespace

TEST(SignedClustering, FindsTheOptimaOfSmallGraphs) {
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    const Graph graph = random_signed_graph(8, 15 + seed, seed);
    const Weight optimum = optimal_cut(graph);
    EXPECT_EQ(checked_run(graph, kMultilevel).cut, optimum) << seed;
    EXPECT_EQ(checked_run(graph, kMemetic).cut, optimum) << seed;
  }
}

TEST(SignedClustering, RecoversPlantedFactions) {
  constexpr NodeId kNodes = 300;
  constexpr NodeId kFactions = 5;
  Random random(1);
  Vector<testing::Edge> edges;
  for (NodeId u = 1; u < kNodes; ++u) {
    if (u >= kFactions) edges.push_back({u, u - kFactions, 1});
    for (int i = 0; i < 8; ++i) {
      const NodeId v = random.below(u);
      edges.push_back({u, v, u % kFactions == v % kFactions ? 1 : -1});
    }
  }
  const Graph balanced = testing::graph_of(kNodes, edges);
  for (const Settings& settings : {kMultilevel, kGreedy, kMemetic}) {
    const Clustering result = checked_run(balanced, settings);
    EXPECT_EQ(result.cut, lower_bound(balanced));
    for (NodeId u = 0; u < kNodes; ++u) ASSERT_EQ(result.labels[u], u % kFactions);
  }

  const Settings endless{Algorithm::kMemetic, 0, {.generations = 1'000'000'000}};
  EXPECT_EQ(checked_run(balanced, endless, 4).cut, lower_bound(balanced));

  for (testing::Edge& edge : edges) edge.weight *= random.below(20) == 0 ? -1 : 1;
  const Graph noisy = testing::graph_of(kNodes, edges);
  const Weight planted = edge_cut(noisy, checked_run(balanced, kGreedy).labels);
  EXPECT_LE(checked_run(noisy, kMemetic).cut, planted);
}

TEST(SignedClustering, HandlesGraphsOfOneSignOrWithoutEdges) {
  const Graph hostile = testing::graph_of(4, {{0, 1, -1}, {1, 2, -2}, {2, 0, -3}, {2, 3, -4}});
  for (const Settings& settings : {kMultilevel, kGreedy, kMemetic}) {
    EXPECT_EQ(checked_run(testing::grid(20, 20), settings).clusters, 1);
    EXPECT_EQ(checked_run(testing::star(20'000), settings).clusters, 1);
    EXPECT_EQ(checked_run(hostile, settings).cut, -10);
    EXPECT_EQ(checked_run(testing::graph_of(3, {{0, 1, 0}}), settings).clusters, 3);
    EXPECT_EQ(checked_run(testing::graph_of(5, {}), settings).clusters, 5);
    EXPECT_EQ(checked_run(Graph(), settings).clusters, 0);
  }
}

TEST(SignedClustering, TakesWeightsThatNearlyFillTheirSum) {
  constexpr Weight kScale = kMaxWeightSum / 24;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Graph graph = random_signed_graph(7, 24, seed, 1, kScale);
    EXPECT_EQ(checked_run(graph, kMemetic).cut, optimal_cut(graph));
  }
}

TEST(SignedClustering, GivesTheSameAtEveryThreadCount) {
  const Graph large = random_signed_graph(5000, 45'000, 1);
  EXPECT_EQ(checked_run(large, kMultilevel, 1).labels, checked_run(large, kMultilevel, 4).labels);
  const Graph graph = random_signed_graph(200, 1200, 1);
  const Settings by_generations{Algorithm::kMemetic, 0, {.generations = 20}};
  const Clustering evolved = checked_run(graph, by_generations, 1);
  EXPECT_EQ(evolved.labels, checked_run(graph, by_generations, 4).labels);
  EXPECT_LT(evolved.cut, checked_run(graph, kMultilevel).cut);
}

TEST(SignedClustering, EvolvesTheSameWhenThreadsShareEachIndividual) {
  const Graph large = random_signed_graph(2000, 14'000, 2);
  const Settings brief{Algorithm::kMemetic, 0, {.generations = 2, .islands = 1, .population = 2}};
  EXPECT_EQ(checked_run(large, brief, 1).labels, checked_run(large, brief, 4).labels);
}

TEST(SignedClustering, EvolvesASmallGraphOnFewThreadsUnlessEachHasAnIsland) {
  constexpr int kManyThreads = 64;
  const Graph graph = random_signed_graph(200, 1200, 5);
  Threads threads;
  threads.resize(kManyThreads);
  shed_threads({Algorithm::kMemetic}, graph.entries(), threads);
  EXPECT_EQ(threads.count(), kManyThreads);
  Termination termination;
  EXPECT_EQ(cluster(graph, kMemetic, threads, termination).labels,
            checked_run(graph, kMemetic).labels);
  EXPECT_EQ(threads.count(), 4);
}

TEST(SignedClustering, ReportsFallingCutsAndDeliversTheBestWhenCancelled) {
  const Graph graph = random_signed_graph(200, 1200, 2);
  const Settings endless{Algorithm::kMemetic, 0, {.generations = 1'000'000, .population = 2}};
  for (const Settings& settings : {kMultilevel, kGreedy, endless}) {
    for (const std::size_t patience : {1, 2}) {
      Vector<Weight> heard;
      const auto listener = [&](Weight best, double) {
        heard.push_back(best);
        return heard.size() < patience;
      };
      const Clustering result =
          checked_run(graph, settings, 2, Termination(Termination::kNoLimit, listener));
      ASSERT_EQ(heard.size(), patience);
      EXPECT_LE(heard.back(), heard.front());
      EXPECT_LE(result.cut, heard.back());
    }
  }
}

TEST(SignedClustering, DeliversAClusteringAtAnyTimeLimit) {
  const Graph graph = random_signed_graph(200, 1200, 3);
  for (const double limit : {0.0, 0.05}) {
    EXPECT_LT(checked_run(graph, {Algorithm::kMemetic}, 2, Termination(limit)).cut, 0);
  }
}

TEST(SignedClustering, IslandsTakeInWhatAMigrationBrings) {
  struct Gift final : Migration {
    [[nodiscard]] int rank() const override { return 1; }
    bool any_done(bool done) override { return done; }
    void exchange(Vector<Clustering>& travellers) override { travellers[0] = clustering; }
    Clustering clustering;
  } gift;
  const Graph graph = random_signed_graph(300, 2400, 4);
  gift.clustering = checked_run(graph, {Algorithm::kMemetic, 0, {.generations = 40, .islands = 1}});
  const MemeticSettings idle{.generations = 0, .islands = 1, .population = 2};
  Threads threads;
  Termination termination;
  LocalMigration alone;
  EXPECT_GT(evolve(graph, idle, 0, threads, termination, alone).cut, gift.clustering.cut);
  EXPECT_EQ(evolve(graph, idle, 0, threads, termination, gift).cut, gift.clustering.cut);
}

}  // namespace sluice::signed_clustering
