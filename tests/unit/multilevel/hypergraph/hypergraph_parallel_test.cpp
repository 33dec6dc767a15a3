// The parallel steps, on inputs large enough to be cut into many tasks.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/context.hpp"
#include "hypergraphs.hpp"
#include "multilevel/hypergraph/communities.hpp"
#include "multilevel/hypergraph/contraction.hpp"
#include "multilevel/hypergraph/engine.hpp"
#include "multilevel/hypergraph/local_ids.hpp"
#include "multilevel/hypergraph/refiner.hpp"

namespace sluice::multilevel::hyper {
namespace {

using sluice::testing::grid_nets;
using sluice::testing::keeps_limits;
using sluice::testing::random_nets;
using sluice::testing::textbook_cost;

constexpr int kSeveralThreads = 3;

Vector<BlockId> dealt(NodeId nodes, BlockId count) {
  Vector<BlockId> blocks(nodes);
  for (NodeId u = 0; u < nodes; ++u) blocks[u] = static_cast<BlockId>(u % count);
  return blocks;
}

std::map<BlockId, Weight> positive_affinities(const GainCache& cache, NodeId u) {
  std::map<BlockId, Weight> sums{{cache.block(u), cache.own_affinity(u)}};
  for (const auto [block, sum] : cache.affinities(u)) {
    if (sum != 0) sums[block] += sum;
  }
  return sums;
}

TEST(HypergraphLocalIds, NumberKeysInOrderThroughGrowthAndClearing) {
  LocalIds ids;
  Random random(1);
  for (int round = 1; round < 6; ++round) {
    std::map<NodeId, NodeId> expected;
    for (int i = 0; i < 400 * round; ++i) {
      const auto key = random.below<NodeId>(3000);
      ASSERT_EQ(ids.find(key), expected.contains(key) ? expected[key] : kNoNode);
      ASSERT_EQ(ids.insert(key), expected.emplace(key, expected.size()).first->second);
    }
    ids.clear();
  }
}

TEST(HypergraphContraction, GivesTheNetsOfARecountListedAtBothEnds) {
  constexpr NodeId kClusters = 40;
  const Level level(random_nets(9000, 12000, 5, 1, 3, 4));
  Random random(2);
  Vector<NodeId> cluster_of(level.nodes());
  for (NodeId& cluster : cluster_of) cluster = random.below(kClusters + 1);
  Threads threads(kSeveralThreads);
  for (const Remnants remnants : {Remnants::kKeep, Remnants::kDrop}) {
    std::map<std::set<NodeId>, Weight> expected;
    for (NodeId net = 0; net < level.hypergraph.nets(); ++net) {
      std::set<NodeId> pins;
      for (const NodeId pin : level.hypergraph.pins_of(net)) pins.insert(cluster_of[pin]);
      if (pins.erase(kClusters) > 0 && remnants == Remnants::kDrop) continue;
      const Weight weight = level.hypergraph.net_weight(net);
      if (pins.size() > 1 && weight > 0) expected[pins] += weight;
    }
    const Hypergraph coarse = contract(level, cluster_of, kClusters, threads, remnants).hypergraph;
    Vector<std::set<NodeId>> pins(coarse.nets());
    for (NodeId u = 0; u < kClusters; ++u) {
      for (const NodeId net : coarse.nets_of(u)) pins[net].insert(u);
    }
    ASSERT_EQ(coarse.nets(), expected.size());
    for (NodeId net = 0; net < coarse.nets(); ++net) {
      ASSERT_EQ(pins[net], std::set(coarse.pins_of(net).begin(), coarse.pins_of(net).end()));
      ASSERT_EQ(coarse.net_weight(net), expected[pins[net]]);
    }
  }
}

TEST(HypergraphGains, EqualARecountAfterShiftsAreMadeTakenBackAndSettled) {
  constexpr BlockId kBlocks = 5;
  const Level level(random_nets(3000, 4000, 6, 3, 1, 9));
  const Vector<Weight> limits(kBlocks, level.nodes());
  Threads threads(kSeveralThreads);
  for (const NetObjective objective : {NetObjective::kConnectivity, NetObjective::kCutNet}) {
    Vector<BlockId> blocks = dealt(level.nodes(), kBlocks);
    Weight cost = textbook_cost(level.hypergraph, blocks, objective);
    GainCache cache(level, blocks, limits, objective, threads);
    Random random(4);
    for (int i = 0; i < 1500; ++i) {
      const NodeId u = random.below(level.nodes());
      const std::size_t before = cache.shifts();
      const Weight gain = cache.shift(u, (blocks[u] + 1 + random.below(kBlocks - 1)) % kBlocks);
      if (i % 3 == 0) {
        cache.keep_shifts(before);
      } else {
        cost -= gain;
      }
    }
    cache.settle();
    EXPECT_EQ(cost, textbook_cost(level.hypergraph, blocks, objective));
    const GainCache fresh(level, blocks, limits, objective, threads);
    for (NodeId u = 0; u < level.nodes(); ++u) {
      ASSERT_EQ(positive_affinities(cache, u), positive_affinities(fresh, u)) << u;
    }
  }
}

TEST(HypergraphFm, GainsWithinTheLimitsAndAlikeAtAnyThreadCount) {
  const Level level(random_nets(3000, 4000, 5, 5, 1, 9));
  const Vector<Weight> limits(6, 505);
  for (const NetObjective objective : {NetObjective::kConnectivity, NetObjective::kCutNet}) {
    const auto refined = [&](int count) {
      Threads threads(count);
      Vector<BlockId> blocks = dealt(level.nodes(), 6);
      GainCache cache(level, blocks, limits, objective, threads);
      run_fm(cache, preset_named("eco"), 1);
      EXPECT_EQ(cache.cost(), textbook_cost(level.hypergraph, blocks, objective));
      return blocks;
    };
    const Vector<BlockId> blocks = refined(1);
    EXPECT_EQ(refined(kSeveralThreads), blocks);
    EXPECT_TRUE(keeps_limits(level.hypergraph, blocks, limits));
    EXPECT_LT(textbook_cost(level.hypergraph, blocks, objective),
              textbook_cost(level.hypergraph, dealt(level.nodes(), 6), objective) * 9 / 10);
  }
}

TEST(HypergraphCommunities, AreTheSameAtAnyThreadCount) {
  const Hypergraph grid = grid_nets(110);
  Threads one;
  Threads several(kSeveralThreads);
  EXPECT_EQ(find_communities(grid, 2, 1, one), find_communities(grid, 2, 1, several));
}

TEST(HypergraphEngine, BisectsLargeLevelsInParallelForManyBlocks) {
  constexpr NodeId kSide = 100;
  constexpr BlockId kTilesAcross = 10;
  const Hypergraph grid = grid_nets(kSide);
  const Vector<Weight> limits(std::size_t{kTilesAcross} * kTilesAcross, 103);
  Preset preset = preset_named("eco");
  preset.bisection = {.repetitions = 1, .attempts = 4};
  preset.serial_nodes = 1000;
  const auto solved = [&](int threads) {
    Context context(threads);
    return partition(grid, {.limits = limits}, preset, 1, context);
  };
  const Vector<BlockId> blocks = solved(1);
  EXPECT_EQ(solved(kSeveralThreads), blocks);
  EXPECT_TRUE(keeps_limits(grid, blocks, limits));
  constexpr Weight kCostOfTiles = Weight{2} * (kTilesAcross - 1) * kSide;
  EXPECT_LT(textbook_cost(grid, blocks), kCostOfTiles * 13 / 10);
}

}  // namespace
}  // namespace sluice::multilevel::hyper
