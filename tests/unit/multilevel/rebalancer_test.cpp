#include "multilevel/graph/refinement/rebalancer.hpp"

#include <gtest/gtest.h>

#include "multilevel/graph/refinement/packing_search.hpp"
#include "support/graphs.hpp"

namespace sluice::multilevel {
namespace {

/// Counts the blocks that node 0 is rated for.
struct CountingCut : EdgeCut {
  template <class Load>
  [[nodiscard]] Gain affinity(NodeId u, Connection connection, const Load& /*load*/) const {
    *ratings += u == 0 ? 1 : 0;
    return connection.weight;
  }
  int* ratings;
};

/// A star that lies in the first of two blocks, and whose hub the second has no room for.
int ratings_of_an_immovable_hub(const Level& level, const Vector<Weight>& limits) {
  Vector<BlockId> blocks(level.nodes(), 0);
  std::fill(blocks.end() - level.nodes() / 3, blocks.end(), 1);
  Assignment state(level, blocks, limits);
  int ratings = 0;
  const CountingCut objective{{}, &ratings};
  Threads threads;
  GainTable table(state, objective, Boundary(level.nodes(), threads), threads);
  BatchMover mover(state, objective, table, threads);
  Rebalancer(state, objective, table, mover, threads).run(level.nodes() + 3);
  EXPECT_EQ(state.loads.overload(), 0);
  EXPECT_GE(mover.batches()[0].size(), 1000);
  return ratings;
}

TEST(Rebalancer, DoesNotRateAHubAgainForEachLeafThatMoves) {
  constexpr NodeId kLeaves = 3000;
  Vector<testing::Edge> edges;
  for (NodeId leaf = 1; leaf <= kLeaves; ++leaf) edges.push_back({0, leaf});
  Vector<Weight> weights(kLeaves + 1, 1);
  weights[0] = kLeaves;
  EXPECT_LT(
      ratings_of_an_immovable_hub({testing::graph_of(kLeaves + 1, edges, weights)}, {3500, 2500}),
      30);

  // Here it is a second constraint that holds the hub.
  Vector<Weight> second(kLeaves + 1, 0);
  second[0] = 1;
  EXPECT_LT(ratings_of_an_immovable_hub({testing::star(kLeaves), {}, 2, second}, {500, 1, 2600, 0}),
            30);
}

TEST(PackingSearch, FindsTheOnlySplitThatFits) {
  // Only 5 + 4 + 3 and 6 + 3 + 3 fill both blocks.
  const PackingProblem problem{{6, 5, 4, 3, 3, 3}, {12, 12}, {1, 1}, 0};
  Vector<BlockId> blocks(6, 0);
  ASSERT_TRUE(search_packing(problem, blocks));
  EXPECT_EQ(blocks, (Vector<BlockId>{0, 1, 1, 0, 0, 1}));
}

TEST(PackingSearch, GivesASmallBlockTheOnlyNodeThatFitsIt) {
  Vector<BlockId> blocks{0, 1, 1};
  ASSERT_TRUE(search_packing({{1, 4, 4}, {9, 9, 2}, {1, 1, 1}, 0}, blocks));
  EXPECT_EQ(blocks, (Vector<BlockId>{2, 1, 0}));
}

TEST(PackingSearch, ChangesNothingWhereNothingFits) {
  Vector<BlockId> blocks{0, 1, 1};
  EXPECT_FALSE(search_packing({{4, 4, 4}, {7, 7}, {1, 1}, 0}, blocks));
  EXPECT_EQ(blocks, (Vector<BlockId>{0, 1, 1}));
}

}  // namespace
}  // namespace sluice::multilevel
