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

/// By recounting the cut for every cluster, an empty one included.
Weight least_loss_by_recount(const Graph& graph, Labels labels, NodeId u) {
  const Weight before = edge_cut(graph, labels);
  const BlockId own = labels[u];
  const bool alone = std::ranges::count(labels, own) == 1;
  Weight least = kMaxWeightSum;
  for (labels[u] = 0; labels[u] < static_cast<BlockId>(graph.nodes()); ++labels[u]) {
    if (labels[u] != own) least = std::min(least, edge_cut(graph, labels) - before);
  }
  return alone ? std::min<Weight>(least, 0) : least;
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
  NodeId removed = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Graph graph = random_signed_graph(7, 8 + seed % 12, seed);
    const Kernel kernel(graph);
    EXPECT_EQ(optimal_cut(kernel.graph()) + kernel.settled_cut(), optimal_cut(graph)) << seed;
    removed += graph.nodes() - kernel.graph().nodes();
  }
  EXPECT_GT(removed, 100U);
}

TEST(SignedMoves, LossesAreExactAndTheirBoundsHold) {
  const Graph graph = random_signed_graph(12, 40, 1);
  Random random(2);
  NodeMover mover(graph, random_labels(12, 3, random));
  for (int step = 0; step < 150; ++step) {
    const NodeId u = random.below(graph.nodes());
    const Weight before = edge_cut(graph, mover.labels());
    const NodeMover::Move move = mover.best_move(u, random);
    ASSERT_EQ(mover.least_loss(u), least_loss_by_recount(graph, mover.labels(), u));
    if (move.loss == kMaxWeightSum || random.coin()) continue;
    mover.apply(u, move);
    ASSERT_EQ(edge_cut(graph, mover.labels()), before + move.loss);
    for (NodeId v = 0; v < graph.nodes(); ++v) {
      if (mover.least_loss(v) < 0) continue;
      ASSERT_LE(mover.least_loss(v), least_loss_by_recount(graph, mover.labels(), v));
    }
  }
}

TEST(SignedMoves, RollbackSearchLeavesALocalOptimumIntoANewCluster) {
  // Nodes 0 and 1 gain only by leaving together.
  const Graph graph = testing::graph_of(
      5, {{0, 1, 3}, {0, 2, 1}, {0, 3, -3}, {1, 4, -2}, {2, 3, 9}, {2, 4, 9}, {3, 4, 9}});
  Random random(0);
  NodeMover mover(graph, Labels(5, 0));
  propagate_labels(mover, 8, random);
  EXPECT_EQ(edge_cut(graph, mover.labels()), 0);
  search_with_rollback(mover, 1, random);
  EXPECT_EQ(edge_cut(graph, mover.labels()), -4);
}

TEST(SignedFusion, IsNeverWorseThanEitherSideAndOftenBetterThanBoth) {
  int better = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Graph graph = random_signed_graph(40, 50, seed);
    Random random(seed);
    Labels labels = random_labels(40, 3, random);
    const Labels other = random_labels(40, 3, random);
    const Weight best_side = std::min(edge_cut(graph, labels), edge_cut(graph, other));
    fuse(graph, labels, other);
    ASSERT_LE(edge_cut(graph, labels), best_side);
    better += edge_cut(graph, labels) < best_side ? 1 : 0;
  }
  EXPECT_GT(better, 50);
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
  Termination termination;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Graph graph = random_signed_graph(50, 64 + 20 * seed, seed, 1'000'000'000);
    EXPECT_EQ(contract_greedily(graph, termination).labels,
              canonical(graph, textbook_gaec(graph)).labels);
  }
}

TEST(Population, ReplacesTheMostSimilarOfThoseThatAreNoBetter) {
  const Graph path = testing::graph_of(5, {{0, 1, 1}, {1, 2, 2}, {2, 3, 4}, {3, 4, 8}});
  Population population(path);
  for (const Labels& labels : {Labels{0, 1, 1, 1, 1}, {0, 0, 0, 0, 1}, {0, 1, 2, 3, 4}}) {
    population.add(canonical(path, labels));
  }
  const auto cuts = [&] {
    return Vector<Weight>{population[0].cut, population[1].cut, population[2].cut};
  };
  population.replace_most_similar(canonical(path, Labels{0, 1, 2, 2, 2}));
  EXPECT_EQ(cuts(), (Vector<Weight>{1, 8, 3}));
  population.replace_most_similar(canonical(path, Labels{0, 1, 1, 1, 2}));
  EXPECT_EQ(cuts(), (Vector<Weight>{1, 8, 3}));

  Random random(0);
  for (int draw = 0; draw < 50; ++draw) {
    const auto [first, second] = population.select_parents(random);
    EXPECT_NE(first, second);
    EXPECT_NE(first, 1U);  // The worst wins no tournament.
  }
}

}  // namespace sluice::signed_clustering
