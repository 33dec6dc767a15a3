#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "graph/balance.hpp"
#include "hypergraphs.hpp"
#include "multilevel/hypergraph/engine.hpp"

namespace sluice::multilevel::hyper {
namespace {

using sluice::testing::block_weights;
using sluice::testing::grid_nets;
using sluice::testing::keeps_limits;
using sluice::testing::textbook_cost;

Vector<BlockId> shaped(const Hypergraph& hypergraph, const Problem& problem,
                       const char* preset = "eco", int threads = 1) {
  Context context(threads);
  return partition(hypergraph, problem, preset_named(preset), 1, context);
}

Weight lightest(const Hypergraph& hypergraph, std::span<const BlockId> blocks, BlockId count) {
  return std::ranges::min(block_weights(hypergraph, blocks, count));
}

TEST(HypergraphFloors, HoldWhereLooseLimitsInviteLightBlocksAndCostNoMoreThanTightLimits) {
  const Hypergraph grid = grid_nets(40);
  const Vector<Weight> limits(7, 400);
  const Vector<Weight> floors(7, 205);
  ASSERT_LT(lightest(grid, shaped(grid, {limits}), 7), 205);
  for (const char* preset : {"fastest", "fast", "eco", "strong"}) {
    const Vector<BlockId> blocks = shaped(grid, {.limits = limits, .floors = floors}, preset);
    EXPECT_TRUE(keeps_limits(grid, blocks, limits));
    EXPECT_GE(lightest(grid, blocks, 7), 205) << preset;
    const Vector<BlockId> tight = shaped(grid, {Vector<Weight>(7, 233)}, preset);
    EXPECT_LE(textbook_cost(grid, blocks), textbook_cost(grid, tight) * 11 / 10) << preset;
  }
}

TEST(HypergraphFloors, ThatLeaveNoSlackAreMetByRefiningToo) {
  const Hypergraph grid = grid_nets(30);
  const Vector<Weight> limits(3, 900);
  const Vector<Weight> floors{100, 300, 500};
  const Problem problem{.limits = limits, .floors = floors};
  EXPECT_EQ(block_weights(grid, shaped(grid, problem), 3), floors);
  Vector<BlockId> blocks(900, 0);
  blocks[1] = 1;
  blocks[899] = 2;
  Context context;
  EXPECT_EQ(rate(grid, problem, context, blocks).shortfall, 299 + 499);
  refine(grid, problem, preset_named("fast"), 1, context, blocks);
  EXPECT_EQ(block_weights(grid, blocks, 3), floors);
}

TEST(HypergraphFloors, OutOfReachKeepTheLimitsAndTheCut) {
  Buffer<Weight> weights(900, 1);
  weights[0] = 800;
  const Vector<Weight> limits(4, 850);
  const Vector<Weight> floors(4, 382);
  Vector<BlockId> fixed(900, kNoBlock);
  std::fill_n(fixed.begin(), 600, 0);
  const Hypergraph heavy = grid_nets(30, std::move(weights));
  const Hypergraph plain = grid_nets(30);
  const Vector<Weight> plain_floors(4, 202);
  for (const auto& [hypergraph, problem, least] :
       {std::tuple(heavy, Problem{.limits = limits, .floors = floors}, 260),
        std::tuple(plain, Problem{.limits = limits, .fixed = fixed, .floors = plain_floors}, 85)}) {
    const Vector<BlockId> blocks = shaped(hypergraph, problem);
    EXPECT_TRUE(keeps_limits(hypergraph, blocks, limits));
    EXPECT_GE(lightest(hypergraph, blocks, 4), least);
    // Three straight cuts across the grid.
    EXPECT_LE(textbook_cost(hypergraph, blocks), 3 * 29);
  }
}

TEST(HypergraphConstraints, AllHoldAtAModestCostAndAnyThreadCount) {
  constexpr NodeId kSide = 60;
  const Hypergraph grid = grid_nets(kSide);
  Vector<Weight> top(grid.nodes());
  Vector<Weight> ramp(grid.nodes());
  for (NodeId u = 0; u < grid.nodes(); ++u) {
    top[u] = u / kSide < kSide / 4 ? 1 : 0;
    ramp[u] = u / kSide;
  }
  for (const BlockId k : {2, 5, 12}) {
    const Balance balance(k, 0.05);
    const auto limits_for = [&](const Vector<Weight>& weights) {
      return balance.limits(std::accumulate(weights.begin(), weights.end(), Weight{0}));
    };
    const Vector<Weight> limits = balance.limits(grid.nodes());
    const Vector<Weight> top_limits = limits_for(top);
    const Vector<Weight> ramp_limits = limits_for(ramp);
    const Constraint constraints[] = {{top, top_limits}, {ramp, ramp_limits}};
    const Problem problem{.limits = limits, .constraints = constraints};
    for (const char* preset : {"fastest", "eco", "strong"}) {
      const Vector<BlockId> blocks = shaped(grid, problem, preset);
      EXPECT_TRUE(keeps_limits(grid, blocks, limits));
      for (const Constraint& constraint : constraints) {
        Vector<Weight> room(constraint.limits.begin(), constraint.limits.end());
        for (NodeId u = 0; u < grid.nodes(); ++u) room[blocks[u]] -= constraint.weights[u];
        EXPECT_GE(std::ranges::min(room), 0) << preset << " " << k;
      }
      // Upright strips meet every limit.
      EXPECT_LE(textbook_cost(grid, blocks), 1.5 * (k - 1) * kSide) << preset << " " << k;
    }
    EXPECT_EQ(shaped(grid, problem, "eco", 1), shaped(grid, problem, "eco", 3));
  }
}

TEST(HypergraphTiling, ComesNearTheTilesOfAShuffledDenseMatrix) {
  constexpr NodeId kSide = 48;
  Random random(3);
  Vector<NodeId> entry(std::size_t{kSide} * kSide);
  Vector<NodeId> lines(std::size_t{2} * kSide);
  for (Vector<NodeId>* order : {&entry, &lines}) {
    std::iota(order->begin(), order->end(), NodeId{0});
    random.shuffle(*order);
  }
  AdjacencyArrays nets;
  for (const NodeId line : lines) {
    for (NodeId i = 0; i < kSide; ++i) {
      nets.add(entry[line < kSide ? line * kSide + i : i * kSide + line - kSide]);
    }
    nets.end_row();
  }
  const Hypergraph matrix = Hypergraph::from_nets(std::move(nets), kSide * kSide, {});
  for (const BlockId across : {2, 3, 4}) {
    const Vector<Weight> limits = Balance(across * across, 0.03).limits(matrix.nodes());
    EXPECT_LE(textbook_cost(matrix, shaped(matrix, {limits})), 1.15 * 2 * kSide * (across - 1));
  }
}

TEST(HypergraphGroups, ImproveEachObjectiveAndKeepFixedNodesAtAnyThreadCount) {
  const Hypergraph hypergraph = sluice::testing::random_nets(700, 700, 4, 4, 3, 5);
  const Vector<Weight> limits = Balance(11, 0.05).limits(hypergraph.total_node_weight());
  Vector<BlockId> fixed(700, kNoBlock);
  std::iota(fixed.begin(), fixed.begin() + 11, 0);
  for (const NetObjective objective : {NetObjective::kConnectivity, NetObjective::kCutNet}) {
    const auto run = [&](int rounds, int threads) {
      Preset preset = preset_named("fastest");
      preset.groups.rounds = rounds;
      Context context(threads);
      return partition(hypergraph, {limits, objective, fixed}, preset, 1, context);
    };
    const Vector<BlockId> blocks = run(4, 1);
    EXPECT_TRUE(keeps_limits(hypergraph, blocks, limits));
    EXPECT_TRUE(std::equal(fixed.begin(), fixed.begin() + 11, blocks.begin()));
    EXPECT_LT(textbook_cost(hypergraph, blocks, objective),
              textbook_cost(hypergraph, run(1, 1), objective));
    EXPECT_EQ(blocks, run(4, 3));
  }
}

TEST(HypergraphRecombination, IsNoWorseThanItsFirstParent) {
  const Hypergraph hypergraph = sluice::testing::random_nets(800, 900, 4, 2);
  const Vector<Weight> limits = Balance(4, 0.03).limits(800);
  Context context;
  Vector<BlockId> blocks = shaped(hypergraph, {limits}, "fastest");
  const Weight before = textbook_cost(hypergraph, blocks);
  refine(hypergraph, {limits}, preset_named("strong"), 1, context, blocks,
         shaped(hypergraph, {limits}));
  EXPECT_LE(textbook_cost(hypergraph, blocks), before);
  EXPECT_EQ(rate(hypergraph, {limits}, context, blocks),
            Rating{.cost = textbook_cost(hypergraph, blocks)});
}

}  // namespace
}  // namespace sluice::multilevel::hyper
