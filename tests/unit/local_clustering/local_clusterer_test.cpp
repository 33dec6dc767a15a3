#include "local_clustering/local_clusterer.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "local_clustering/brute_force.hpp"
#include "support/graphs.hpp"

namespace sluice::local {
namespace {

std::vector<NodeId> range_of(NodeId begin, NodeId end) {
  std::vector<NodeId> nodes(end - begin);
  std::iota(nodes.begin(), nodes.end(), begin);
  return nodes;
}

void add_clique(std::vector<testing::Edge>& edges, const std::vector<NodeId>& nodes) {
  for (const NodeId u : nodes) {
    for (const NodeId v : nodes) {
      if (v < u) edges.push_back({u, v});
    }
  }
}

/// Each algorithm with each model that is exact for each motif.
std::vector<Settings> all_settings() {
  std::vector<Settings> all;
  for (const Motif motif : kAllMotifs) {
    all.push_back({motif, Algorithm::kFlow, Expansion::kLawler});
    all.push_back({motif, Algorithm::kPartition, {}, ModelKind::kHypergraph});
    if (nodes_in(motif) == 4) continue;
    all.push_back({motif, Algorithm::kFlow, Expansion::kClique});
    all.push_back({motif, Algorithm::kFlow, Expansion::kStar});
    all.push_back({motif, Algorithm::kPartition, {}, ModelKind::kGraph});
  }
  for (Settings& settings : all) settings.bisections = 2;
  return all;
}

Cluster cluster_around(const Graph& graph, NodeId seed, const Settings& settings = {}) {
  return LocalClusterer(NeighborSource::of(graph)).find({&seed, 1}, settings, Context())[0];
}

/// Node u is adjacent to the next three around a ring. Counts the rows that it hands out.
NeighborSource ring_source(NodeId nodes, std::size_t& fetches) {
  return {nodes,
          [nodes, &fetches](NodeId u, std::vector<NodeId>& neighbors) {
            ++fetches;
            neighbors.clear();
            for (NodeId step = 1; step <= 3; ++step) {
              neighbors.insert(neighbors.end(), {(u + step) % nodes, (u + nodes - step) % nodes});
            }
          },
          true};
}

}  // namespace

TEST(LocalClusterer, ReportsTheTrueConductanceEvenIfTheBallHoldsMostOfTheGraph) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Graph graph = testing::random_graph(16, 50 + 10 * seed, seed, 5, 5);
    LocalClusterer clusterer(NeighborSource::of(graph));
    for (const Settings& settings : all_settings()) {
      const BruteForceMotifs truth(graph, settings.motif);
      const std::vector<Cluster> clusters = clusterer.find(range_of(0, 3), settings, Context());
      for (NodeId u = 0; u < clusters.size(); ++u) {
        std::uint32_t set = 0;
        for (const NodeId member : clusters[u].nodes) set |= 1U << member;
        const auto [cut, volume] = truth.conductance(set);
        EXPECT_EQ(set >> u & 1, 1U);
        EXPECT_EQ(clusters[u].cut, cut);
        EXPECT_EQ(clusters[u].volume, truth.volume(set));
        EXPECT_EQ(clusters[u].conductance, volume == 0 ? 1 : 1.0 * cut / volume);
        EXPECT_EQ(clusters[u].outcome == Outcome::kSeedInNoMotif, truth.volume(1U << u) == 0);
      }
    }
  }
}

TEST(LocalClusterer, FindsEitherEndOfALopsidedBarbell) {
  std::vector<testing::Edge> edges;
  add_clique(edges, range_of(0, 12));
  add_clique(edges, range_of(12, 20));
  add_clique(edges, {10, 11, 12, 13});
  const Graph graph = testing::graph_of(20, edges);
  for (const Settings& settings : all_settings()) {
    EXPECT_EQ(cluster_around(graph, 0, settings).nodes, range_of(0, 12));
    EXPECT_EQ(cluster_around(graph, 19, settings).nodes, range_of(12, 20));
  }
}

TEST(LocalClusterer, ReturnsAWholeComponentAndASeedInNoMotifAsSuch) {
  std::vector<testing::Edge> edges = {{4, 5}, {5, 6}};
  add_clique(edges, range_of(0, 5));
  add_clique(edges, range_of(6, 9));
  const Graph graph = testing::graph_of(10, edges);
  const Cluster component = cluster_around(graph, 1);
  EXPECT_EQ(component.nodes, range_of(0, 5));
  EXPECT_EQ(component.outcome, Outcome::kWholeComponent);
  EXPECT_EQ(component.conductance, 0);
  for (const NodeId seed : {5, 9}) {
    EXPECT_EQ(cluster_around(graph, seed).nodes, std::vector<NodeId>{seed});
    EXPECT_EQ(cluster_around(graph, seed).outcome, Outcome::kSeedInNoMotif);
  }
}

TEST(LocalClusterer, GrowsASmallBallToAHundredNodesUnlessTheVolumeForbidsIt) {
  std::size_t fetches = 0;
  LocalClusterer clusterer(ring_source(10'000, fetches));
  Settings settings;
  EXPECT_GE(clusterer.find(range_of(500, 501), settings, Context())[0].nodes.size(), 100U);
  settings.max_ball_volume = 180;  // Each node is in 9 triangles.
  EXPECT_EQ(clusterer.find(range_of(500, 501), settings, Context())[0].nodes.size(), 20U);
}

TEST(LocalClusterer, ReadsAsFewNodesOfAHugeGraphAsOfASmallOne) {
  std::size_t small = 0;
  std::size_t huge = 0;
  LocalClusterer(ring_source(10'000, small)).find(range_of(5000, 5001), {}, Context());
  LocalClusterer clusterer(ring_source(2'000'000'000, huge));
  clusterer.find(range_of(5000, 5001), {}, Context());
  EXPECT_EQ(huge, small);
  EXPECT_LT(huge, 1000U);
  // The volume counted for the first query serves the second.
  huge = 0;
  clusterer.find(range_of(5000, 5001), {}, Context());
  EXPECT_LT(huge, small);
}

TEST(LocalClusterer, CountsTheMotifsAtAndBesideAHub) {
  constexpr NodeId kRim = 3000;
  std::vector<testing::Edge> edges;
  for (NodeId u = 0; u < kRim; ++u) edges.insert(edges.end(), {{u, kRim}, {u, (u + 1) % kRim}});
  const NeighborSource wheel = NeighborSource::of(testing::graph_of(kRim + 1, edges));
  const Weight at_rim[] = {3, 2, 0, 3};
  const Weight at_hub[] = {kRim, kRim, 0, kRim};
  for (const Motif motif : kAllMotifs) {
    MotifGraph graph(wheel, motif);
    EXPECT_EQ(graph.degree(graph.explored().discover(7)), at_rim[static_cast<int>(motif)]);
    EXPECT_EQ(graph.degree(graph.explored().discover(kRim)), at_hub[static_cast<int>(motif)]);
  }
}

TEST(LocalClusterer, LeavesAHeavyFrontierUncounted) {
  // Every two of the leaves close a 4-cycle through the two hubs.
  constexpr NodeId kLeaves = 500;
  std::vector<testing::Edge> edges;
  for (NodeId u = 0; u < kLeaves; ++u) edges.insert(edges.end(), {{u, kLeaves}, {u, kLeaves + 1}});
  const NeighborSource source = NeighborSource::of(testing::graph_of(kLeaves + 2, edges));
  MotifGraph graph(source, Motif::kFourCycle);
  Numbering scratch;
  ball_by_pagerank(graph, graph.explored().discover(0), 3 * kLeaves, scratch);
  const Weight volume_of_hubs = kLeaves * (kLeaves - 1);
  EXPECT_LT(graph.known_volume(), volume_of_hubs + 50 * kLeaves);
}

TEST(LocalClusterer, AnswersDependNeitherOnThreadsNorOnEarlierQueries) {
  const Graph graph = testing::random_graph(150, 900, 3);
  const std::vector<NodeId> seeds = range_of(0, 8);
  for (Settings settings : all_settings()) {
    settings.max_ball_volume = 600;
    const std::vector<Cluster> together =
        LocalClusterer(NeighborSource::of(graph)).find(seeds, settings, Context(4));
    for (const NodeId seed : {3, 7}) {
      EXPECT_EQ(together[seed].nodes, cluster_around(graph, seed, settings).nodes);
    }
  }
}

}  // namespace sluice::local
