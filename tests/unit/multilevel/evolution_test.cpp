#include "multilevel/evolution/evolution.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <span>

#include "multilevel/common/cycle.hpp"
#include "multilevel/evolution/breeder.hpp"
#include "multilevel/evolution/cut_set.hpp"
#include "multilevel/evolution/overlay_instance.hpp"
#include "multilevel/evolution/population.hpp"
#include "support/graphs.hpp"
#include "support/recount.hpp"

namespace sluice::multilevel::evolution {

TEST(CutSet, IgnoresTheNamesOfTheBlocks) {
  AdjacencyArrays rows;
  for (const Vector<NodeId>& pins : {Vector<NodeId>{0, 1, 2}, {}, {2, 3}, {0, 1}}) {
    for (const NodeId pin : pins) rows.add(pin);
    rows.end_row();
  }
  const Hypergraph nets = Hypergraph::from_nets(std::move(rows), 4, {});
  const CutSet halves(nets, Vector<BlockId>{0, 0, 1, 1});
  EXPECT_EQ(halves.size(), 1U);
  EXPECT_EQ(halves.distance_to(CutSet(nets, Vector<BlockId>{1, 1, 0, 0})), 0U);
  EXPECT_EQ(halves.distance_to(CutSet(nets, Vector<BlockId>{0, 0, 0, 1})), 2U);
}

TEST(Niches, HoldOneMemberEach) {
  const Graph path = testing::grid(6, 1);
  Population<RatedPartition, Graph> population(path);
  const auto admit = [&](Vector<BlockId> labels, Weight cost) {
    population.admit({std::move(labels), {.cost = cost}}, 2, 0.5);
    Vector<Weight> costs;
    for (std::size_t i = 0; i < population.size(); ++i) costs.push_back(population[i].rating.cost);
    return costs;
  };
  EXPECT_EQ(admit({0, 1, 2, 2, 2, 2}, 5), (Vector<Weight>{5}));
  EXPECT_EQ(admit({0, 1, 2, 3, 3, 3}, 6), (Vector<Weight>{5}));
  EXPECT_EQ(admit({0, 0, 0, 0, 0, 1}, 9), (Vector<Weight>{5, 9}));
  // This is better than the stranger, but loses to its own relative.
  EXPECT_EQ(admit({0, 1, 2, 3, 3, 3}, 6), (Vector<Weight>{5, 9}));
  EXPECT_EQ(admit({0, 1, 2, 3, 3, 3}, 4), (Vector<Weight>{4, 9}));
  EXPECT_EQ(admit({0, 0, 0, 0, 1, 1}, 7), (Vector<Weight>{4, 7}));
}

TEST(OverlayInstance, HoldsEachParentWithItsCut) {
  const Graph graph = testing::grid(6, 6);
  Vector<BlockId> columns(36);
  Vector<BlockId> rows(36);
  for (BlockId u = 0; u < 36; ++u) {
    columns[u] = u % 6 / 2 % 2;
    rows[u] = u / 18;
  }
  const std::array<std::span<const BlockId>, 2> parents{columns, rows};
  Threads threads;
  const auto [small, coarse_node] = contract_overlay(graph, parents, threads);
  EXPECT_EQ(small.nodes(), 6U);  // The outer columns share their blocks, but don't touch.
  for (const std::span<const BlockId> parent : parents) {
    const Vector<BlockId> coarse = restrict_labels(parent, coarse_node, small.nodes());
    EXPECT_TRUE(std::ranges::equal(project_labels(coarse, coarse_node), parent));
    EXPECT_EQ(edge_cut(small, coarse), edge_cut(graph, parent));
  }
}

TEST(Evolution, FindsTheBestBisectionOfASmallGraph) {
  constexpr NodeId kNodes = 14;
  const Vector<Weight> limits{7, 7};
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Graph graph = testing::random_graph(kNodes, 40, seed, 1, 9);
    Weight least = kMaxWeightSum;
    Vector<BlockId> sides(kNodes);
    for (unsigned set = 0; set < 1U << kNodes; ++set) {
      if (std::popcount(set) != 7) continue;
      for (NodeId u = 0; u < kNodes; ++u) sides[u] = static_cast<BlockId>(set >> u & 1);
      least = std::min(least, edge_cut(graph, sides));
    }
    Context context;
    Termination termination;
    const Outcome outcome = evolve(graph, {.limits = limits}, preset_named("eco"), sides,
                                   {.generations = 12, .seed = seed}, context, termination);
    EXPECT_EQ(outcome.generations, 12);
    EXPECT_EQ(std::ranges::count(outcome.blocks, 0), 7);
    EXPECT_EQ(edge_cut(graph, outcome.blocks), least);
  }
}

}  // namespace sluice::multilevel::evolution
