#include <gtest/gtest.h>

#include <array>
#include <numeric>
#include <set>

#include "checks.hpp"
#include "multilevel/common/label_propagation.hpp"
#include "multilevel/graph/pairwise/borders.hpp"
#include "multilevel/graph/pairwise/flow_cutter.hpp"
#include "multilevel/graph/pairwise/pairwise.hpp"
#include "multilevel/graph/refinement/fm.hpp"
#include "multilevel/graph/refinement/jet.hpp"
#include "multilevel/graph/refinement/refiner.hpp"
#include "multilevel/mapping/communication_cost.hpp"
#include "multilevel/mapping/swap_search.hpp"
#include "support/graphs.hpp"
#include "support/recount.hpp"

namespace sluice::multilevel {

/// A weighted graph dealt round-robin onto a machine, with distances that need not rise.
class Refiners : public ::testing::Test {
 protected:
  [[nodiscard]] Weight cost() const { return communication_cost(level.graph, blocks, hierarchy); }
  static Vector<BlockId> dealt() {
    Vector<BlockId> result(480);
    for (int u = 0; u < 480; ++u) result[u] = u % 24;
    return result;
  }

  const Hierarchy hierarchy{std::array<std::int64_t, 4>{2, 1, 4, 3},
                            std::array<std::int64_t, 4>{3, 5, 2, 40}};
  const Level level{testing::random_graph(480, 3000, 3, 3, Weight{1} << 33)};
  const Vector<Weight> limits = limits_for(level.graph, 24, 0.25);
  Vector<BlockId> blocks = dealt();
  Assignment state{level, blocks, limits};
  CommunicationCost objective{hierarchy};
  Threads threads{2};
  Boundary boundary{480, threads};
};

TEST_F(Refiners, GainsEqualTheChangeInARecount) {
  ConnectionCounter counter;
  for (NodeId u = 0; u < 100; ++u) {
    const BlockId to = static_cast<BlockId>(u * 7 % 24);
    const Weight gain = gain_of(objective, u, blocks[u], to,
                                counter.of(level.graph, u, 24, [&](NodeId v) { return blocks[v]; }),
                                [](BlockId) { return 0; });
    const Weight before = cost();
    blocks[u] = to;
    ASSERT_EQ(gain, before - cost());
  }
}

TEST_F(Refiners, FmReportsItsGainExactly) {
  for (const int seeds : {kManySeeds, 1}) {
    const Weight before = cost();
    const Weight gain =
        Fm(state, objective, {.rounds = 1, .seeds = seeds}, boundary, threads).run(1);
    EXPECT_GT(gain, 0);
    EXPECT_EQ(gain, before - cost());
    EXPECT_TRUE(is_balanced(level.graph, blocks, limits));
  }
}

TEST_F(Refiners, JetBalancesAndReportsItsGainExactly) {
  for (NodeId u = 24; u < 200; ++u) state.move(u, 0);
  const Weight before = cost();
  const Weight gain = Jet(state, objective, boundary, threads).run({4, 2, 10}, before);
  EXPECT_EQ(gain, before - cost());
  EXPECT_TRUE(is_balanced(level.graph, blocks, limits));
}

TEST_F(Refiners, SwapsPropagationAndPairwiseSearchEachImprove) {
  auto improved = [&, before = cost()]() mutable {
    return std::exchange(before, cost()) > cost() && is_balanced(level.graph, blocks, limits);
  };
  swap_blocks(state, hierarchy, 3, threads);
  EXPECT_TRUE(improved());
  LabelPropagation(state, objective, boundary, threads).run(1, 1);
  EXPECT_TRUE(improved());
  refine_pairwise(state, boundary, &hierarchy, {.rounds = 1, .flow_degree = 100}, 1, threads);
  EXPECT_TRUE(improved());
}

TEST(Jet, RebalancesInLanesWithAnExactGain) {
  Threads threads(2);
  for (const BlockId count : {3, 700}) {
    const Level level{testing::random_graph(6000, 18'000, 5, 3, 9)};
    const Vector<Weight> limits = limits_for(level.graph, count, 0.2);
    Vector<BlockId> blocks(level.nodes());
    for (NodeId u = 0; u < level.nodes(); ++u) blocks[u] = u % (u % 5 < 2 ? count : count / 2);
    Assignment state(level, blocks, limits);
    ASSERT_GT(state.loads.overload(), 0);
    const Weight before = edge_cut(level.graph, blocks);
    Boundary boundary(level.nodes(), threads);
    const Weight gain = Jet(state, EdgeCut(), boundary, threads).run({.least_for_lanes = 0}, 0);
    EXPECT_EQ(gain, before - edge_cut(level.graph, blocks));
    EXPECT_EQ(Loads(level, blocks, limits).overload(), 0);
  }
}

TEST(Boundary, HoldsEveryNodeWithACutEdgeAfterEachPreset) {
  Threads threads(2);
  const Level level{testing::grid(60, 60)};
  const Vector<Weight> limits = limits_for(level.graph, 5);
  for (const char* preset : {"fastest", "fast", "strong"}) {
    Vector<BlockId> blocks(level.nodes());
    for (NodeId u = 0; u < level.nodes(); ++u) blocks[u] = (u % 60 / 7 + u / 60 / 11) % 5;
    Assignment state(level, blocks, limits, threads);
    Boundary boundary(level.nodes(), threads);
    refine_level(state, boundary, nullptr, preset_named(preset), 1, threads);
    for (NodeId u = 0; u < level.nodes(); ++u) {
      for (const NodeId v : level.graph.neighbors(u)) {
        ASSERT_TRUE(blocks[u] == blocks[v] || boundary.contains(u)) << preset << ' ' << u;
      }
    }
  }
}

TEST(Loads, TakesBackTheMovesOfAChainThatWouldEmptyItsFirstBlock) {
  Threads threads;
  for (const BlockId count : {3, 40}) {
    const Level level{testing::graph_of(count, {})};
    const Vector<Weight> limits(count, 2);
    Vector<BlockId> blocks(count);
    std::iota(blocks.begin(), blocks.end(), 0);
    Loads loads(level, blocks, limits);
    Buffer<Shift> moves;
    for (BlockId b = 0; b + 1 < count; ++b) moves.push_back({static_cast<NodeId>(b), b, b + 1});
    loads.move_what_can_be_spared(moves, threads);
    EXPECT_TRUE(moves.empty());
    for (BlockId b = 0; b < count; ++b) EXPECT_EQ(loads.load(b), 1);
  }
}

TEST(ConnectionCache, KeepsTheLoadsOfManyBlocksApart) {
  const Level level{testing::grid(50, 40)};
  const Vector<Weight> limits(level.nodes(), 1);
  Vector<BlockId> blocks(level.nodes());
  std::iota(blocks.begin(), blocks.end(), 0);
  const Assignment state(level, blocks, limits);
  ConnectionCache cache(state);
  cache.move(cache.slot(3), 4);
  for (BlockId b = 0; b < state.loads.blocks(); ++b)
    ASSERT_EQ(cache.load(b), b == 3 ? 0 : b == 4 ? 2 : 1);
  cache.clear();
  EXPECT_EQ(cache.load(4), 1);
}

TEST(Borders, StretchesShareOutABordersNodesAndAreConnected) {
  Threads threads;
  const Level level{testing::grid(4, 300)};
  Vector<BlockId> blocks(level.nodes());
  for (NodeId u = 0; u < level.nodes(); ++u) blocks[u] = u % 4 / 2;
  const Vector<Weight> limits = limits_for(level.graph, 2);
  const Assignment state(level, blocks, limits);
  const Vector<Border> stretches = cut_into_stretches(
      level.graph,
      find_borders(state, Boundary(level.nodes(), threads), Vector<std::uint8_t>{1, 1}, threads),
      100, threads);
  ASSERT_EQ(stretches.size(), 6U);
  std::set<NodeId> all;
  for (const Border& stretch : stretches) {
    all.insert(stretch.nodes.begin(), stretch.nodes.end());
    EXPECT_LE(std::ranges::max(stretch.nodes) / 4 - std::ranges::min(stretch.nodes) / 4, 52U);
  }
  EXPECT_EQ(all.size(), 600U);
}

TEST(FlowCutter, FindsTheMinimumCutWhereBalanceAllowsAndOtherwiseStaysBalanced) {
  int improved = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Level level{testing::random_graph(10, 25, seed, 1, 20)};
    Weight minimum = kMaxWeightSum;
    Vector<BlockId> sides{0, 1, 0, 0, 0, 0, 0, 0, 0, 0};
    for (int bits = 0; bits < 256; ++bits) {
      for (int u = 2; u < 10; ++u) sides[u] = bits >> (u - 2) & 1;
      minimum = std::min(minimum, edge_cut(level.graph, sides));
    }
    for (const Weight limit : {10, 6}) {
      sides = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
      const Weight before = edge_cut(level.graph, sides);
      const Vector<Weight> limits{limit, limit};
      Assignment band(level, sides, limits);
      const bool changed = FlowCutter().improve(band, before);
      EXPECT_EQ(changed, edge_cut(level.graph, sides) < before);
      EXPECT_TRUE(is_balanced(level.graph, sides, limits));
      EXPECT_TRUE(limit < 10 || edge_cut(level.graph, sides) == minimum);
      improved += changed && limit < 10 ? 1 : 0;
    }
  }
  EXPECT_GE(improved, 20);
}

}  // namespace sluice::multilevel
