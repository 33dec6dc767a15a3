#include <gtest/gtest.h>

#include <map>

#include "clustering/signed/cycles.hpp"
#include "clustering/signed/fusion.hpp"
#include "clustering/signed/gaec.hpp"
#include "clustering/signed/island.hpp"
#include "clustering/signed/kernel.hpp"
#include "clustering/signed/local_search.hpp"
#include "clustering/signed/signed_graphs.hpp"
#include "support/recount.hpp"

namespace sluice::signed_clustering {
namespace {

constexpr int kManyThreads = 4;

/// By recounting the cut for each neighbour's cluster, and for a new one if u has a neighbour to
/// leave.
Weight least_loss_by_recount(const Graph& graph, Labels labels, NodeId u) {
  const Weight before = edge_cut(graph, labels);
  const BlockId own = labels[u];
  Weight least = kMaxWeightSum;
  for (const NodeId v : graph.neighbors(u)) {
    labels[u] = labels[v] == own ? std::numeric_limits<BlockId>::max() : labels[v];
    least = std::min(least, edge_cut(graph, labels) - before);
  }
  return least;
}

Labels components_by_search(const Graph& graph, const Labels& labels) {
  Labels components(graph.nodes(), kNoBlock);
  BlockId count = 0;
  for (NodeId first = 0; first < graph.nodes(); ++first) {
    if (components[first] != kNoBlock) continue;
    components[first] = count++;
    Vector<NodeId> found{first};
    for (std::size_t next = 0; next < found.size(); ++next) {
      graph.for_each_neighbor(found[next], [&](NodeId v, Weight weight) {
        if (weight <= 0 || labels[v] != labels[first] || components[v] != kNoBlock) return;
        components[v] = components[first];
        found.push_back(v);
      });
    }
  }
  return components;
}

Labels textbook_gaec(const Graph& graph) {
  Labels labels = singletons(graph.nodes());
  for (;;) {
    std::map<std::pair<BlockId, BlockId>, Weight> between;
    for (NodeId u = 0; u < graph.nodes(); ++u) {
      graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
        if (labels[u] < labels[v]) between[{labels[u], labels[v]}] += weight;
      });
    }
    const auto heaviest = std::ranges::max_element(between, {}, [](auto& e) { return e.second; });
    if (heaviest == between.end() || heaviest->second <= 0) return labels;
    std::ranges::replace(labels, heaviest->first.second, heaviest->first.first);
  }
}

}  // namespace

TEST(SignedKernel, KeepsTheOptimum) {
  Threads threads;
  NodeId removed = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Graph graph = random_signed_graph(7, 8 + seed % 12, seed);
    const Kernel kernel(graph, threads);
    EXPECT_EQ(optimal_cut(kernel.graph()) + kernel.settled_cut(), optimal_cut(graph)) << seed;
    removed += graph.nodes() - kernel.graph().nodes();
  }
  EXPECT_GT(removed, 100U);
}

TEST(SignedKernel, LiftsAnyClusteringOfALargeGraphWithItsCut) {
  Threads threads(kManyThreads);
  const Graph graph = random_signed_graph(20'000, 30'000, 1);
  const Kernel kernel(graph, threads);
  ASSERT_LT(kernel.graph().nodes(), graph.nodes() / 2);
  Random random(1);
  const Labels labels = random_labels(kernel.graph().nodes(), 3, random);
  const Clustering lifted = kernel.lift(canonical(kernel.graph(), labels, threads), threads);
  EXPECT_EQ(lifted.cut, edge_cut(graph, lifted.labels));
}

TEST(SignedKernel, AddsUpParallelEdgesOfAHubInAnyOrder) {
  constexpr NodeId kLeaves = 10'000;
  Threads threads(kManyThreads);
  Vector<testing::Edge> edges;
  for (NodeId u = kLeaves; u > 0; --u) edges.push_back({0, u, 1});
  const Graph simple = testing::graph_of(kLeaves + 1, edges);
  EXPECT_EQ(without_parallel_edges(simple, threads).adjacency().targets,
            simple.adjacency().targets);
  edges.push_back({0, kLeaves / 2, -3});
  const Graph summed = without_parallel_edges(testing::graph_of(kLeaves + 1, edges), threads);
  EXPECT_EQ(summed.entries(), simple.entries());
  EXPECT_EQ(lower_bound(summed), -2);
}

TEST(SignedSplitting, FindsTheComponentsThatASearchDoes) {
  Threads threads(kManyThreads);
  const Graph graph = random_signed_graph(20'000, 60'000, 2);
  Random random(2);
  const Labels labels = random_labels(graph.nodes(), 2, random);
  const Clustering split = canonical(graph, labels, threads);
  EXPECT_EQ(split.labels, components_by_search(graph, labels));
  EXPECT_EQ(split.cut, edge_cut(graph, split.labels));
  EXPECT_EQ(split.clusters, std::ranges::max(split.labels) + 1);
}

TEST(SignedMoves, LossesAreExactAndTheirBoundsHoldAcrossChunks) {
  constexpr NodeId kNodes = 12;
  const Graph graph = random_signed_graph(kNodes, 40, 1);
  Random random(2);
  Threads threads;
  MoverState state(graph, random_labels(kNodes, 3, random), threads);
  const auto labels = [&] { return Labels(state.labels.begin(), state.labels.begin() + kNodes); };
  RowScratch scratch;
  for (int step = 0; step < 150; ++step) {
    const NodeId u = random.below(kNodes);
    const NodeId begin = u < kNodes / 2 ? 0 : kNodes / 2;
    ChunkMover mover(state, begin, begin + kNodes / 2, scratch);
    const Weight before = edge_cut(graph, labels());
    const ChunkMover::Move move = mover.best_move(u, kMaxWeightSum, random);
    ASSERT_EQ(move.loss, least_loss_by_recount(graph, labels(), u));
    if (move.target == kNoBlock || random.coin()) continue;
    const bool joins_a_lone_node = std::ranges::count(labels(), move.target) == 1;
    mover.apply(u, move);
    mover.publish(step % 2 == 0);
    ASSERT_EQ(edge_cut(graph, labels()), before + move.loss);
    for (NodeId v = 0; v < kNodes; ++v) {
      if (joins_a_lone_node && labels()[v] == move.target) state.least_losses[v] = -kMaxWeightSum;
      if (state.least_losses[v] < 0) continue;
      ASSERT_LE(state.least_losses[v], least_loss_by_recount(graph, labels(), v));
    }
  }
}

TEST(SignedMoves, RollbackSearchLeavesALocalOptimumIntoANewCluster) {
  // Nodes 0 and 1 gain only by leaving together.
  const Graph graph = testing::graph_of(
      5, {{0, 1, 3}, {0, 2, 1}, {0, 3, -3}, {1, 4, -2}, {2, 3, 9}, {2, 4, 9}, {3, 4, 9}});
  Random random(0);
  Threads threads;
  NodeMover mover(graph, Labels(5, 0), Chunks(graph, threads), threads);
  propagate_labels(mover, 8, random);
  EXPECT_EQ(edge_cut(graph, mover.labels()), 0);
  search_with_rollback(mover, 1, random);
  EXPECT_EQ(edge_cut(graph, mover.labels()), -4);
}

TEST(SignedFusion, IsNeverWorseThanEitherSideAndOftenBetterThanBoth) {
  Threads threads;
  int better = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Graph graph = random_signed_graph(40, 50, seed);
    Random random(seed);
    Labels labels = random_labels(40, 3, random);
    const Labels other = random_labels(40, 3, random);
    const Weight best_side = std::min(edge_cut(graph, labels), edge_cut(graph, other));
    fuse(graph, labels, other, threads);
    ASSERT_LE(edge_cut(graph, labels), best_side);
    better += edge_cut(graph, labels) < best_side ? 1 : 0;
  }
  EXPECT_GT(better, 50);
}

TEST(SignedFusion, CrossoverTakesTheBetterOfEachHalfWhateverTheNames) {
  constexpr NodeId kHalf = 10'000;
  Vector<testing::Edge> edges;
  for (NodeId u = 1; u < 2 * kHalf; ++u) edges.push_back({u - 1, u, u == kHalf ? -1 : 1});
  const Graph paths = testing::graph_of(2 * kHalf, edges);
  Threads threads(kManyThreads);
  const auto with_stray = [&](NodeId u) {
    Labels labels(paths.nodes(), 0);
    labels[u] = 1;
    return canonical(paths, labels, threads);
  };
  const Clustering first = with_stray(0);
  const Clustering second = with_stray(2 * kHalf - 1);
  const Clustering parts = common_parts(paths, first.labels, second.labels, threads);
  EXPECT_EQ(parts.clusters, 4);
  EXPECT_EQ(edge_cut(paths, crossover(paths, first, second, parts, threads)), -1);
}

TEST(SignedCycles, RecombiningImprovingAndTemperingNeverLoseEvenWhenFarTooHot) {
  Threads threads;
  Termination termination;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Graph graph = random_signed_graph(150, 900, seed);
    Cycles cycles(graph, seed, threads, termination);
    const Clustering first = cycles.improve(cycles.from_scratch(kFullHeat), kFullHeat);
    const Clustering second = cycles.mutate(first, kFullHeat);
    const double heat = seed % 2 == 0 ? 0.4 : 50;
    EXPECT_LE(edge_cut(graph, cycles.recombine(first, second, heat).labels),
              std::min(edge_cut(graph, first.labels), edge_cut(graph, second.labels)));
    EXPECT_LE(edge_cut(graph, cycles.improve(first, heat).labels), first.cut);
    const Clustering tempered = cycles.temper(first, heat, [](int done) { return done / 3.0; });
    EXPECT_LE(edge_cut(graph, tempered.labels), first.cut);
  }
}

TEST(Gaec, MergesAsTheTextbookDoes) {
  Threads threads;
  Termination termination;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Graph graph = without_parallel_edges(
        random_signed_graph(100, 128 + 60 * seed, seed, 1'000'000'000), threads);
    EXPECT_EQ(contract_greedily(graph, threads, termination).labels,
              components_by_search(graph, textbook_gaec(graph)));
  }
}

TEST(Gaec, LeavesNoTwoClustersThatAttractEachOtherWhenWeightsTie) {
  Threads threads;
  Termination termination;
  const Graph graph = without_parallel_edges(random_signed_graph(2000, 12'000, 1), threads);
  const Labels labels = contract_greedily(graph, threads, termination).labels;
  std::map<std::pair<BlockId, BlockId>, Weight> between;
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      if (labels[u] < labels[v]) between[{labels[u], labels[v]}] += weight;
    });
  }
  for (const auto& [pair, weight] : between) ASSERT_LE(weight, 0);
}

TEST(Population, ReplacesTheMostSimilarOfThoseThatAreNoBetter) {
  const Graph path = testing::graph_of(5, {{0, 1, 1}, {1, 2, 2}, {2, 3, 4}, {3, 4, 8}});
  Threads threads;
  Population population(path);
  for (const Labels& labels : {Labels{0, 1, 1, 1, 1}, {0, 0, 0, 0, 1}, {0, 1, 2, 3, 4}}) {
    population.add(canonical(path, labels, threads));
  }
  const auto cuts = [&] {
    return Vector<Weight>{population[0].cut, population[1].cut, population[2].cut};
  };
  population.replace_most_similar(canonical(path, Labels{0, 1, 2, 2, 2}, threads));
  EXPECT_EQ(cuts(), (Vector<Weight>{1, 8, 3}));
  population.replace_most_similar(canonical(path, Labels{0, 1, 1, 1, 2}, threads));
  EXPECT_EQ(cuts(), (Vector<Weight>{1, 8, 3}));

  Random random(0);
  for (int draw = 0; draw < 50; ++draw) {
    const auto [first, second] = population.select_parents(random);
    EXPECT_NE(first, second);
    EXPECT_NE(first, 1U);  // The worst wins no tournament.
  }
}

}  // namespace sluice::signed_clustering
