#include "multilevel/graph/engine.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "checks.hpp"
#include "core/random.hpp"
#include "graph/balance.hpp"
#include "support/graphs.hpp"
#include "support/recount.hpp"

namespace sluice::multilevel {

using testing::graph_of;
using testing::grid;
using testing::random_graph;

TEST(Engine, EveryPresetCutsAGridNearlyIntoSquares) {
  const Graph graph = grid(64, 64);
  const Vector<Weight> limits = limits_for(graph, 16);
  for (const char* preset : {"fastest", "fast", "eco", "strong"}) {
    const Vector<BlockId> blocks = solve(graph, {.limits = limits}, preset);
    EXPECT_TRUE(is_balanced(graph, blocks, limits)) << preset;
    EXPECT_LE(edge_cut(graph, blocks), 6 * 64 * 3 / 2) << preset;
  }
}

TEST(Engine, GivesTheSameResultAtEveryThreadCount) {
  for (const Graph& graph : {grid(190, 190), random_graph(9000, 36'000, 1, 5, 9)}) {
    const Vector<Weight> limits = limits_for(graph, 12);
    for (const char* preset : {"fastest", "eco"}) {
      EXPECT_EQ(solve(graph, {.limits = limits}, preset, 1),
                solve(graph, {.limits = limits}, preset, 4));
    }
  }
}

TEST(Engine, FindsManyBlocksInGroupsAndKeepsTheirUnevenLimitsAndFixedNodes) {
  const Graph graph = grid(160, 160);
  for (const BlockId count : {65, 66, 1100, 12'000}) {
    Vector<Weight> limits = limits_for(graph, count, 0.1);
    for (BlockId b = 0; b < count; b += 3) limits[b] *= 2;
    Vector<BlockId> fixed(graph.nodes(), kNoBlock);
    fixed[5] = count - 1;
    fixed[20'000] = 1;
    if (count != 65) fixed.clear();
    const Problem problem{.limits = limits, .fixed = fixed};
    const Vector<BlockId> blocks = solve(graph, problem, "fast");
    EXPECT_TRUE(is_balanced(graph, blocks, limits)) << count;
    EXPECT_TRUE(fixed.empty() || (blocks[5] == count - 1 && blocks[20'000] == 1));
    EXPECT_LT(edge_cut(graph, blocks), 1.25 * 2 * 160 * std::sqrt(count)) << count;
    EXPECT_EQ(blocks, solve(graph, problem, "fast", 2));
  }
}

TEST(Engine, BisectsSmallGraphsOptimally) {
  int optimal = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Graph graph = random_graph(10, 22, seed, 1, 9);
    const Vector<Weight> limits{5, 5};
    Weight best = kMaxWeightSum;
    Vector<BlockId> sides{0, 0, 0, 0, 0, 1, 1, 1, 1, 1};
    do {
      best = std::min(best, edge_cut(graph, sides));
    } while (std::next_permutation(sides.begin(), sides.end()));
    const Vector<BlockId> blocks = solve(graph, {.limits = limits});
    ASSERT_TRUE(is_balanced(graph, blocks, limits));
    optimal += edge_cut(graph, blocks) == best ? 1 : 0;
  }
  EXPECT_GE(optimal, 39);
}

TEST(Engine, HonoursFixedNodesAndUnevenLimitsWithUnevenWeights) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Graph graph = random_graph(600, 1500, seed, 50, 1000);
    const std::array targets{0.5, 0.25, 0.1, 0.1, 0.05};
    const Vector<Weight> limits = Balance(5, 0.01, targets).limits(graph.total_node_weight());
    Vector<BlockId> fixed(600, kNoBlock);
    for (NodeId u = 0; u < 40; ++u) fixed[u * 7] = static_cast<BlockId>(u % 5);
    const Vector<BlockId> blocks =
        solve(graph, {.limits = limits, .fixed = fixed}, seed % 2 == 0 ? "fastest" : "eco");
    EXPECT_TRUE(is_balanced(graph, blocks, limits));
    for (NodeId u = 0; u < 40; ++u) EXPECT_EQ(blocks[u * 7], fixed[u * 7]);
  }
}

TEST(Engine, RefiningBalancesALopsidedStartAndThenNeverWorsensIt) {
  const Graph graph = grid(50, 50);
  const Vector<Weight> limits = limits_for(graph, 7);
  Vector<BlockId> blocks(graph.nodes(), 0);
  Context context;
  Weight before = kMaxWeightSum;
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    refine(graph, {.limits = limits}, preset_named("eco"), seed, context, blocks);
    ASSERT_TRUE(is_balanced(graph, blocks, limits));
    EXPECT_LE(edge_cut(graph, blocks), before);
    before = edge_cut(graph, blocks);
  }
  EXPECT_LE(before, 6 * 50);
}

}  // namespace sluice::multilevel
