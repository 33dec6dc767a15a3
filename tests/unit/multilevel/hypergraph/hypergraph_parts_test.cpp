#include <gtest/gtest.h>

#include "hypergraphs.hpp"
#include "multilevel/hypergraph/coarsen.hpp"
#include "multilevel/hypergraph/communities.hpp"
#include "multilevel/hypergraph/gain_cache.hpp"
#include "multilevel/hypergraph/two_way_fm.hpp"

namespace sluice::multilevel::hyper {
namespace {

using sluice::testing::random_nets;
using sluice::testing::textbook_cost;

Vector<BlockId> scattered(NodeId nodes, BlockId blocks, Random& random) {
  Vector<BlockId> result(nodes);
  for (BlockId& block : result) block = random.below(blocks);
  return result;
}

TEST(HypergraphGains, StayTheBestPossibleThroughAnyMoves) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const auto objective = seed % 2 == 0 ? NetObjective::kConnectivity : NetObjective::kCutNet;
    const Level level(random_nets(20, 30, 5, seed, 1, 9));
    Random random(seed);
    Vector<BlockId> blocks = scattered(20, 4, random);
    const Vector<Weight> limits(4, 20);
    Threads threads;
    GainCache cache(level, blocks, limits, objective, threads);
    for (int step = 0; step < 100; ++step) {
      const NodeId u = random.below(20);
      const Weight cost = textbook_cost(level.hypergraph, blocks, objective);
      Weight best = -kMaxWeightSum;
      Vector<BlockId> moved = blocks;
      for (moved[u] = 0; moved[u] < 4; ++moved[u]) {
        if (moved[u] == blocks[u]) continue;
        best = std::max(best, cost - textbook_cost(level.hypergraph, moved, objective));
      }
      ASSERT_EQ(cache.cost(), cost);
      ASSERT_EQ(cache.best_move(u).gain, best) << "seed " << seed << ", step " << step;
      cache.move(u, (blocks[u] + 1 + random.below(3)) % 4);
    }
  }
}

TEST(HypergraphTwoWayFm, BalancesAndKnowsItsCut) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Level level(random_nets(60, 90, 6, seed, 1, 9));
    Random random(seed);
    Vector<BlockId> sides = scattered(60, 2, random);
    const Vector<Weight> limits{15, 45};
    TwoWayFm fm;
    fm.attach(level, sides, limits);
    const Quality quality = fm.improve(4, 20, random);
    EXPECT_EQ(quality.cost, textbook_cost(level.hypergraph, sides));
    EXPECT_TRUE(sluice::testing::keeps_limits(level.hypergraph, sides, limits));
  }
}

TEST(HypergraphCoarsening, KeepsTheCostOfEveryAssignmentAndRepeatsNoNet) {
  const Level level(random_nets(300, 3000, 3, 1, 5, 5));
  Threads threads;
  const std::optional<Coarser<Level>> coarser = coarsen(level, {}, 10, 5, 1, threads);
  if (!coarser) FAIL() << "the level did not shrink";
  const Hypergraph& coarse = coarser->level.hypergraph;
  Random random(2);
  const Vector<BlockId> blocks = scattered(coarse.nodes(), 5, random);
  EXPECT_EQ(textbook_cost(coarse, blocks),
            textbook_cost(level.hypergraph, project_labels(blocks, coarser->coarse_node)));
  EXPECT_EQ(coarse.total_node_weight(), level.hypergraph.total_node_weight());
  std::set<std::set<NodeId>> distinct;
  for (NodeId net = 0; net < coarse.nets(); ++net) {
    distinct.emplace(coarse.pins_of(net).begin(), coarse.pins_of(net).end());
  }
  EXPECT_EQ(distinct.size(), coarse.nets());
}

TEST(HypergraphCommunities, AreFewAndSpanNoPlantedGroups) {
  Threads threads;
  const Vector<BlockId> labels =
      find_communities(sluice::testing::planted_nets(20, 30, 0), 3, 1, threads);
  std::set<std::pair<BlockId, NodeId>> pairs;
  for (NodeId u = 0; u < labels.size(); ++u) pairs.emplace(labels[u], u % 20);
  EXPECT_EQ(pairs.size(), std::set(labels.begin(), labels.end()).size());
  EXPECT_LE(pairs.size(), 30U);
}

}  // namespace
}  // namespace sluice::multilevel::hyper
