#include <gtest/gtest.h>

#include <algorithm>

#include "hypergraphs.hpp"
#include "multilevel/hypergraph/flows.hpp"

namespace sluice::multilevel::hyper {
namespace {

using sluice::testing::block_weights;
using sluice::testing::random_nets;
using sluice::testing::textbook_cost;

Weight flow_gain(const Level& level, std::span<const Weight> limits, NetObjective objective,
                 std::span<BlockId> blocks, std::span<const Weight> floors = {}, int threads = 1) {
  Threads team(threads);
  GainCache cache(level, blocks, limits, objective, team, floors);
  return run_flows(
      cache,
      {.rounds = 3, .depth = 100, .share = 1, .level_share = 1, .growth = 1000, .effort = 1000});
}

TEST(HypergraphFlows, FindTheMinimumCutBetweenTwoFixedNodes) {
  constexpr NodeId kNodes = 11;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Vector<BlockId> fixed(kNodes, kNoBlock);
    fixed[0] = 0;
    fixed[1] = 1;
    const Level level(random_nets(kNodes, 24, 7, seed, 1, Weight{1} << (seed % 50 + 1)), fixed);
    Vector<BlockId> blocks(kNodes);
    Weight least = kMaxWeightSum;
    for (NodeId bits = 2; bits < 1U << kNodes; bits += 4) {
      for (NodeId u = 0; u < kNodes; ++u) blocks[u] = static_cast<BlockId>(bits >> u & 1);
      least = std::min(least, textbook_cost(level.hypergraph, blocks));
    }
    for (NodeId u = 0; u < kNodes; ++u) blocks[u] = static_cast<BlockId>(u % 2);
    flow_gain(level, Vector<Weight>(2, kNodes), NetObjective::kCutNet, blocks);
    EXPECT_EQ(textbook_cost(level.hypergraph, blocks), least) << seed;
  }
}

TEST(HypergraphFlows, GainWhatTheyClaimWithinLimitsAndFloorsAtAnyThreadCount) {
  Weight total = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const auto objective = seed % 2 == 0 ? NetObjective::kConnectivity : NetObjective::kCutNet;
    const Level level(random_nets(120, 130, 6, seed, 5, 9));
    Vector<BlockId> blocks(120);
    for (NodeId u = 0; u < 120; ++u) blocks[u] = static_cast<BlockId>(u % 5);
    Vector<Weight> limits = block_weights(level.hypergraph, blocks, 5);
    Vector<Weight> floors = limits;
    for (Weight& limit : limits) limit += 12;
    for (Weight& floor : floors) floor -= 6;
    Vector<BlockId> twin = blocks;
    const Weight before = textbook_cost(level.hypergraph, blocks, objective);
    const Weight gain = flow_gain(level, limits, objective, blocks, floors);
    flow_gain(level, limits, objective, twin, floors, 3);
    EXPECT_EQ(twin, blocks);
    EXPECT_EQ(textbook_cost(level.hypergraph, blocks, objective), before - gain) << seed;
    const Vector<Weight> weights = block_weights(level.hypergraph, blocks, 5);
    for (int b = 0; b < 5; ++b) EXPECT_EQ(std::clamp(weights[b], floors[b], limits[b]), weights[b]);
    total += gain;
  }
  EXPECT_GT(total, 0);
}

TEST(HypergraphFlows, NeverWorsenACutOfHugeWeights) {
  const Level level(random_nets(12, 16, 6, 1, 1, Weight{1} << 58));
  Vector<BlockId> blocks{0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
  const Weight before = textbook_cost(level.hypergraph, blocks);
  const Weight gain = flow_gain(level, Vector<Weight>(2, 8), NetObjective::kCutNet, blocks);
  EXPECT_GE(gain, 0);
  EXPECT_EQ(textbook_cost(level.hypergraph, blocks), before - gain);
}

}  // namespace
}  // namespace sluice::multilevel::hyper
