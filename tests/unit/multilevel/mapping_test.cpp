// Multilevel mapping, in both of its ways, against planted and brute-force optima and recounts.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <span>

#include "checks.hpp"
#include "graph/balance.hpp"
#include "graph/hierarchy.hpp"
#include "multilevel/common/presets.hpp"
#include "multilevel/graph/engine.hpp"
#include "multilevel/graph/instance.hpp"
#include "multilevel/mapping/integrated.hpp"
#include "multilevel/mapping/mapping_presets.hpp"
#include "support/graphs.hpp"
#include "support/recount.hpp"

namespace sluice::multilevel {
namespace {

constexpr std::array kMappingPresetNames{"fastest", "fast", "eco", "strong"};

Hierarchy machine_of(const Vector<std::int64_t>& widths) {
  Vector<std::int64_t> distances{1};
  while (distances.size() < widths.size()) distances.push_back(10 * distances.back());
  return {widths, distances};
}

/// The search alone, without the engine's repairs. `nodes_per_element` chooses the way.
Vector<BlockId> map_in_way(const Level& level, std::span<const Weight> limits,
                           const Hierarchy& machine, const Preset& preset, int nodes_per_element) {
  Context context;
  MappingPreset mapping = mapping_preset_for(preset);
  mapping.nodes_per_element = nodes_per_element;
  return map_integrated(level, {limits, &machine, preset, context}, mapping, 1);
}

Vector<Weight> block_weights_of(const Graph& graph, std::span<const BlockId> blocks,
                                std::size_t count) {
  Vector<Weight> weights(count, 0);
  for (NodeId u = 0; u < graph.nodes(); ++u) weights.at(blocks[u]) += graph.weight(u);
  return weights;
}

}  // namespace

TEST(Mapping, BothWaysCostLittleMoreThanNestedTiles) {
  const Graph graph = testing::grid(128, 128);
  const Hierarchy machine = machine_of({4, 4, 4});
  const Vector<Weight> limits = limits_for(graph, 64);
  constexpr Weight kTiled = 128 * (2 * 100 + 4 * 10 + 8);
  for (const int nodes_per_element : {0, 30}) {
    const Vector<BlockId> blocks =
        map_in_way({graph}, limits, machine, preset_named("eco"), nodes_per_element);
    EXPECT_TRUE(is_balanced(graph, blocks, limits));
    EXPECT_LE(communication_cost(graph, blocks, machine), kTiled * 5 / 4) << nodes_per_element;
  }
}

TEST(Mapping, EveryPresetFindsAPlantedHierarchy) {
  // Eight grids in a chain, whose links are the weaker the higher the modules that they join.
  constexpr NodeId kSide = 20;
  constexpr NodeId kSize = kSide * kSide;
  constexpr std::array<Weight, 7> kLinks{3, 2, 3, 1, 3, 2, 3};
  Vector<testing::Edge> edges;
  Vector<BlockId> planted;
  for (NodeId u = 0; u < 8 * kSize; ++u) {
    planted.push_back(static_cast<BlockId>(u / kSize));
    if (u % kSide > 0) edges.push_back({u - 1, u, 10});
    if (u % kSize >= kSide) edges.push_back({u - kSide, u, 10});
    if (u > 0 && u % kSize == 0) edges.push_back({u - 1, u, kLinks[u / kSize - 1]});
  }
  const Graph graph = testing::graph_of(8 * kSize, edges);
  const Hierarchy machine = machine_of({2, 2, 2});
  const Vector<Weight> limits = limits_for(graph, 8);
  for (const char* preset : kMappingPresetNames) {
    const Vector<BlockId> blocks = solve(graph, {.limits = limits, .hierarchy = &machine}, preset);
    EXPECT_EQ(communication_cost(graph, blocks, machine),
              communication_cost(graph, planted, machine))
        << preset;
  }
}

TEST(Mapping, PlacesSixRanksNearlyAsWellAsTryingEveryOrder) {
  const Hierarchy machine = machine_of({2, 1, 3});
  const Vector<Weight> limits(6, 1);
  Weight found = 0;
  Weight optimal = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Graph graph = testing::random_graph(6, 12, seed, 1, 9);
    Vector<BlockId> order(6);
    std::iota(order.begin(), order.end(), 0);
    Weight best = kMaxWeightSum;
    do {
      best = std::min(best, communication_cost(graph, order, machine));
    } while (std::next_permutation(order.begin(), order.end()));
    const Vector<BlockId> blocks =
        solve(graph, {.limits = limits, .hierarchy = &machine}, "strong");
    ASSERT_TRUE(is_balanced(graph, blocks, limits));
    found += communication_cost(graph, blocks, machine);
    optimal += best;
  }
  EXPECT_LE(found, optimal * 103 / 100);
}

TEST(Mapping, GivesTheSameResultAtEveryThreadCount) {
  const Hierarchy machine = machine_of({2, 4, 3});
  for (const Graph& graph : {testing::grid(90, 90), testing::random_graph(3000, 9000, 1, 5, 9)}) {
    const Vector<Weight> limits = limits_for(graph, 24);
    const Vector<Weight> floors(24, graph.total_node_weight() * 9 / 240);
    const Problem problem{.limits = limits, .hierarchy = &machine, .floors = floors};
    for (const char* preset : kMappingPresetNames) {
      EXPECT_EQ(solve(graph, problem, preset, 1), solve(graph, problem, preset, 4)) << preset;
    }
  }
}

TEST(Mapping, TheSearchItselfLeavesNoBlockLight) {
  const Graph graph = testing::grid(100, 96);
  const Hierarchy machine = machine_of({4, 8, 3});
  const Vector<Weight> floors(96, 90);
  for (const double imbalance : {0.03, 0.5}) {
    const Vector<Weight> limits = limits_for(graph, 96, imbalance);
    const Instance instance = instance_of(graph, {.limits = limits, .floors = floors});
    for (const int nodes_per_element : {0, 20}) {
      const Vector<BlockId> blocks =
          map_in_way(instance.level, limits, machine, preset_named("fast"), nodes_per_element);
      EXPECT_TRUE(is_balanced(graph, blocks, limits));
      EXPECT_GE(std::ranges::min(block_weights_of(graph, blocks, 96)), 90);
    }
  }
}

TEST(Mapping, HonoursFixedNodesTargetsAndASecondWeightOnAnyShapeOfMachine) {
  const Graph graph = testing::random_graph(4000, 10'000, 3, 9, 9);
  const std::array targets{0.3, 0.1, 0.2, 0.1, 0.15, 0.15};
  const Balance balance(6, 0.05, targets);
  const Vector<Weight> limits = balance.limits(graph.total_node_weight());
  Vector<Weight> second(4000);
  for (NodeId u = 0; u < 4000; ++u) second[u] = u % 4;
  const Vector<Weight> second_limits = balance.limits(6000);
  const std::array constraints{Constraint{second, second_limits}};
  Vector<BlockId> fixed(4000, kNoBlock);
  for (NodeId u = 0; u < 4000; u += 97) fixed[u] = static_cast<BlockId>(u % 6);
  const std::array machines{machine_of({6}), machine_of({1, 2, 1, 3, 1})};
  for (const Hierarchy& machine : machines) {
    for (const char* preset : {"fastest", "fast"}) {
      const Vector<BlockId> blocks = solve(
          graph,
          {.limits = limits, .hierarchy = &machine, .fixed = fixed, .constraints = constraints},
          preset);
      EXPECT_TRUE(is_balanced(graph, blocks, limits)) << preset;
      Vector<Weight> room = second_limits;
      for (NodeId u = 0; u < 4000; ++u) room[blocks[u]] -= second[u];
      EXPECT_GE(std::ranges::min(room), 0) << preset;
      for (NodeId u = 0; u < 4000; u += 97) EXPECT_EQ(blocks[u], fixed[u]) << preset;
    }
  }
}

TEST(Mapping, AddedCyclesNeverRaiseTheCost) {
  const Graph graph = testing::grid(70, 70);
  const Hierarchy machine = machine_of({3, 4, 2});
  const Vector<Weight> limits = limits_for(graph, 24);
  Preset preset = preset_named("fast");
  const auto cost = [&] {
    return communication_cost(graph, map_in_way({graph}, limits, machine, preset, 0), machine);
  };
  const Weight before = cost();
  preset.cycles = 3;
  EXPECT_LE(cost(), before);
}

}  // namespace sluice::multilevel
