#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <random>
#include <set>

#include "checks.hpp"
#include "containers/collections.hpp"
#include "containers/disjoint_sets.hpp"
#include "core/random.hpp"
#include "multilevel/graph/contiguity/contiguity.hpp"
#include "multilevel/graph/contiguity/pieces.hpp"
#include "multilevel/graph/contiguity/spanning_tree.hpp"
#include "multilevel/graph/contiguity/strays.hpp"
#include "multilevel/graph/shape/floors.hpp"
#include "multilevel/graph/volume/pin_counts.hpp"
#include "multilevel/hypergraph/engine.hpp"
#include "support/graphs.hpp"

namespace sluice::multilevel {
namespace {

using testing::Edge;

Vector<Weight> loads_in(const Graph& graph, const Vector<BlockId>& blocks, BlockId k) {
  Vector<Weight> loads(k, 0);
  for (NodeId u = 0; u < graph.nodes(); ++u) loads[blocks[u]] += graph.weight(u);
  return loads;
}

NodeId pieces_of(const Graph& graph, const Vector<BlockId>& blocks) {
  Threads threads;
  return find_pieces(graph, blocks, threads).clusters;
}

Weight volume_by_definition(const Graph& graph, const Vector<Weight>& sizes,
                            const Vector<BlockId>& blocks) {
  Weight sum = 0;
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    std::set<BlockId> others;
    for (const NodeId v : graph.neighbors(u)) others.insert(blocks[v]);
    others.erase(blocks[u]);
    sum += std::ssize(others) * (sizes.empty() ? 1 : sizes[u]);
  }
  return sum;
}

std::size_t largest_neighborhood(const Graph& graph, const Vector<BlockId>& blocks, BlockId k) {
  Vector<std::set<BlockId>> beside(k);
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) beside[blocks[u]].insert(blocks[v]);
  }
  return std::ranges::max(beside, {}, &std::set<BlockId>::size).size() - 1;
}

/// `k` random trees of `size` nodes, joined into one, so that connected blocks plainly exist.
Graph planted_tree(NodeId k, NodeId size, std::uint64_t seed) {
  Random random(seed);
  Vector<Edge> edges;
  for (NodeId u = 1; u < k * size; ++u) {
    const NodeId first = u % size == 0 ? 0 : u - u % size;
    const auto parent = static_cast<NodeId>(first + random.next() % (u - first));
    edges.push_back({u, parent, static_cast<Weight>(random.next() % 3)});
  }
  return testing::renumbered(testing::graph_of(k * size, edges),
                             testing::random_order(k * size, seed));
}

/// Two weights for each node, in random order, that `blocks` blocks can share exactly. Each is one
/// of its `choices`.
struct PlantedWeights {
  PlantedWeights(NodeId nodes, BlockId blocks, const std::array<Vector<Weight>, 2>& choices,
                 std::uint64_t seed) {
    const Vector<NodeId> order = testing::random_order(nodes, seed);
    for (std::size_t c = 0; c < choices.size(); ++c) {
      for (const NodeId place : order) {
        const Weight weight = choices[c][mix(seed + c, place / blocks) % choices[c].size()];
        weights[c].push_back(weight);
        shares[c] += place % blocks == 0 ? weight : 0;
      }
    }
  }

  /// Whether each of `count` blocks has its share of both.
  [[nodiscard]] bool are_shared_exactly(std::span<const BlockId> blocks, BlockId count) const {
    for (std::size_t c = 0; c < weights.size(); ++c) {
      Vector<Weight> loads(count, 0);
      for (NodeId u = 0; u < blocks.size(); ++u) loads[blocks[u]] += weights[c][u];
      if (loads != Vector<Weight>(count, shares[c])) return false;
    }
    return true;
  }

  std::array<Vector<Weight>, 2> weights;
  std::array<Weight, 2> shares{};
};

/// Lumps beside unit weights, weights that differ only in bundles, and sparse ones.
std::array<Vector<Weight>, 2> awkward_choices(std::uint64_t seed) {
  const std::array<Vector<Weight>, 4> all{{{1, 1, 1, 1, 1, 1, 10}, {1}, {5, 7}, {0, 0, 1, 5}}};
  return {all[seed % all.size()], all[seed / all.size() % all.size()]};
}

TEST(Floors, HoldEvenWhereLightBlocksWouldCutLess) {
  // Without floors, all the blocks but one would take a single node each.
  const Graph graph = testing::random_graph(1200, 3000, 3);
  for (const double underload : {0.0, 0.02, 0.1, 0.5}) {
    Balance balance(12, 20);
    balance.set_underload(underload);
    const Vector<Weight> limits = balance.limits(1200);
    const Vector<BlockId> blocks =
        solve(graph, {.limits = limits, .floors = balance.floors(1200), .floors_bind = true});
    EXPECT_GE(std::ranges::min(loads_in(graph, blocks, 12)), 100 - std::lround(100 * underload));
  }
}

TEST(Floors, AreMetByAnExchangeWhereNoSingleMoveHelps) {
  const Graph graph =
      testing::graph_of(5, {{0, 2, 9}, {2, 3, 9}, {1, 4, 9}, {3, 4, 1}}, {3, 3, 2, 2, 2});
  const Vector<Weight> limits{9, 9};
  const Vector<Weight> floors{6, 6};
  const Vector<BlockId> blocks =
      solve(graph, {.limits = limits, .floors = floors, .floors_bind = true});
  EXPECT_EQ(loads_in(graph, blocks, 2), floors);
}

TEST(Floors, AndLimitsAreMetUnderTwoWeightsWhereASolutionIsPlanted) {
  constexpr BlockId kBlocks = 10;
  const Graph grid = testing::grid(20, 20);
  for (std::uint64_t seed = 0; seed < 32; ++seed) {
    const PlantedWeights planted(grid.nodes(), kBlocks, awkward_choices(seed), seed);
    Adjacency rows = grid.adjacency();
    rows.row_weights = planted.weights[0].data();
    // Either the limits or the floors leave the first weight no slack.
    const bool has_floors = seed < 16;
    const Vector<Weight> limits(kBlocks, planted.shares[0] * (has_floors ? 2 : 1));
    const Vector<Weight> floors(has_floors ? kBlocks : 0, planted.shares[0]);
    const Vector<Weight> second_limits(kBlocks, planted.shares[1]);
    const Vector<Constraint> second{{planted.weights[1], second_limits}};
    const Problem problem{
        .limits = limits, .constraints = second, .floors = floors, .floors_bind = true};
    EXPECT_TRUE(planted.are_shared_exactly(solve(Graph(rows), problem, "fast"), kBlocks)) << seed;

    // Each node's neighbours are a net.
    AdjacencyArrays nets;
    nets.append(grid.adjacency());
    const Hypergraph hypergraph = Hypergraph::from_nets(
        std::move(nets), grid.nodes(), {planted.weights[0].begin(), planted.weights[0].end()});
    Context context(1);
    const Vector<BlockId> blocks = hyper::partition(
        hypergraph,
        {.limits = limits, .constraints = second, .floors = floors, .floors_bind = true},
        hyper::preset_named("fast"), 1, context);
    EXPECT_TRUE(planted.are_shared_exactly(blocks, kBlocks)) << seed;
  }
}

TEST(Floors, AreMetByPackingWhereChainsWouldScatterManyNodes) {
  constexpr NodeId kNodes = 10'000;
  constexpr BlockId kBlocks = 4;
  std::minstd_rand random(4);
  Vector<Weight> weights(kNodes);
  for (Weight& weight : weights) weight = 1 + static_cast<Weight>(random() % 1'000'000);
  const Graph path = testing::grid(1, kNodes);
  Adjacency rows = path.adjacency();
  rows.row_weights = weights.data();
  const Graph graph(rows);
  const Vector<Weight> limits = limits_for(graph, kBlocks, 0.1);
  const Vector<Weight> floors(kBlocks, graph.total_node_weight() / kBlocks);
  const Vector<BlockId> blocks =
      solve(graph, {.limits = limits, .floors = floors, .floors_bind = true}, "fast");
  EXPECT_GE(std::ranges::min(loads_in(graph, blocks, kBlocks)), floors[0]);
  EXPECT_LT(pieces_of(graph, blocks), 200U);
}

TEST(Floors, ThatAreOnlyAnAimLeaveAValidStartAlone) {
  const Graph graph =
      testing::graph_of(10, {{0, 1}, {2, 3}, {3, 4}, {4, 5}, {5, 6}, {6, 7}, {7, 8}, {8, 9}});
  const Vector<Weight> limits{8, 8};
  const Vector<Weight> floors{4, 4};
  const Vector<BlockId> start{0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
  Context context(1);
  Vector<BlockId> blocks = start;
  refine(graph, {.limits = limits, .floors = floors}, preset_named("eco"), 1, context, blocks);
  EXPECT_EQ(blocks, start);
  refine(graph, {.limits = limits, .floors = floors, .floors_bind = true}, preset_named("eco"), 1,
         context, blocks);
  EXPECT_GE(std::ranges::min(loads_in(graph, blocks, 2)), 4);
}

TEST(Limits, WithoutSlackAreMetByExchangesOfSeveralNodes) {
  // Each block can take 50 nodes of weight 5 and 50 of weight 7, and then is exactly full.
  Vector<Weight> weights;
  for (int u = 0; u < 800; ++u) weights.push_back(u % 2 == 0 ? 5 : 7);
  const Graph graph = testing::graph_of(800, {}, weights);
  Vector<BlockId> blocks;
  for (int u = 0; u < 800; ++u) blocks.push_back(u / 100);
  // Three light nodes go one way and two heavy ones the other, which leaves an overload of 1.
  for (const int u : {0, 2, 4}) blocks[u] = 1;
  for (const int u : {101, 103}) blocks[u] = 0;
  const Vector<Weight> limits(8, 600);
  Context context(1);
  EXPECT_TRUE(rebalance(graph, {.limits = limits}, context, blocks));
  EXPECT_EQ(loads_in(graph, blocks, 8), limits);
}

TEST(Contiguity, OutranksTheSpreadingOfWeightlessNodes) {
  const Graph star =
      testing::graph_of(7, {{0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}, {0, 6}}, {1, 1, 0, 0, 0, 0, 0});
  const Vector<Weight> limits{1, 1};
  EXPECT_EQ(pieces_of(star, solve(star, {.limits = limits, .contiguous = true})), 2U);
}

TEST(Contiguity, FindsConnectedBlocksInEveryTreeThatHasThem) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const auto k = static_cast<BlockId>(2 + seed);
    const Graph tree = planted_tree(k, 5 + 3 * (seed % 7), seed);
    const Vector<Weight> limits = limits_for(tree, k, 0);
    const Vector<BlockId> blocks = solve(tree, {.limits = limits, .contiguous = true}, "fast");
    EXPECT_TRUE(is_balanced(tree, blocks, limits)) << seed;
    EXPECT_EQ(pieces_of(tree, blocks), static_cast<NodeId>(k)) << seed;
  }
}

TEST(Pieces, AreThoseOfASerialSearchAtAnyThreadCount) {
  const Graph graph = testing::random_graph(20000, 36000, 1);
  Vector<BlockId> blocks;
  for (NodeId u = 0; u < graph.nodes(); ++u) blocks.push_back(static_cast<BlockId>(mix(u) % 3));
  DisjointSets sets(graph.nodes());
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) {
      if (blocks[u] == blocks[v]) sets.join(u, v);
    }
  }
  HashMap<NodeId, NodeId> numbers;
  Buffer<NodeId> expected;
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    expected.push_back(numbers.try_emplace(sets.find(u), numbers.size()).first->second);
  }
  for (const int count : {1, 4}) {
    Threads threads(count);
    const Clustering pieces = find_pieces(graph, blocks, threads);
    EXPECT_EQ(pieces.clusters, numbers.size());
    EXPECT_TRUE(pieces.cluster_of == expected);
  }
}

TEST(Shaping, ConnectsAndFillsFewOrManyBlocksAlikeAtAnyThreadCount) {
  constexpr NodeId kSide = 192;
  const Level level{testing::grid(kSide, kSide)};
  for (const NodeId tile : {96, 4}) {
    const NodeId count = (kSide / tile) * (kSide / tile);
    const Weight share = Weight{tile} * tile;
    const Vector<Weight> limits(count, share + share / 8);
    const auto shaped = [&](int thread_count) {
      // Square tiles, with some nodes scattered over the first half of them.
      Vector<BlockId> blocks;
      for (NodeId u = 0; u < level.nodes(); ++u) {
        const NodeId own = u / kSide / tile * (kSide / tile) + u % kSide / tile;
        blocks.push_back(static_cast<BlockId>(mix(u) % 16 == 0 ? mix(u, 1) % (count / 2) : own));
      }
      Threads threads(thread_count);
      Assignment state(level, blocks, limits);
      connect_blocks(state, nullptr, 1, threads);
      EXPECT_EQ(state.loads.overload(), 0);
      EXPECT_EQ(pieces_of(level.graph, blocks), count);
      state.loads.set_floors(Vector<Weight>(count, share));
      raise_light_blocks(state, nullptr, false, threads);
      EXPECT_EQ(state.loads.shortfall(), 0);
      return blocks;
    };
    EXPECT_EQ(shaped(1), shaped(4));
  }
}

TEST(Contiguity, DoesNotHeapTheLeavesOfAStarOnItsCentre) {
  const Level level{testing::star(999)};
  const Vector<Weight> limits(4, 260);
  Vector<BlockId> blocks;
  for (NodeId u = 0; u < level.nodes(); ++u) blocks.push_back(static_cast<BlockId>(u % 4));
  Threads threads;
  Assignment state(level, blocks, limits);
  absorb_stray_pieces(state, false, threads);
  EXPECT_EQ(state.loads.overload(), 0);
  EXPECT_EQ(pieces_of(level.graph, blocks), 1 + 1000 - 260);
}

TEST(SpanningTree, KnowsTheCutOfEachSubtree) {
  const Graph graph = testing::random_graph(60, 400, 5, 1, 9);
  Threads threads;
  SpanningTree tree(graph, threads);
  Random random(1);
  ASSERT_TRUE(tree.span(testing::random_order(60, 2), random));
  const Vector<Weight> cuts = tree.cuts();
  for (NodeId top = 0; top < tree.size(); ++top) {
    Vector<bool> inside(60, false);
    for (NodeId place = top; place < tree.end(top); ++place) inside[tree.node(place)] = true;
    Weight cut = 0;
    for (NodeId u = 0; u < 60; ++u) {
      graph.for_each_neighbor(u,
                              [&](NodeId v, Weight w) { cut += inside[u] && !inside[v] ? w : 0; });
    }
    EXPECT_EQ(cuts[top], cut);
  }
}

TEST(Volume, EveryGainIsTheDifferenceOfTwoRecounts) {
  constexpr BlockId kBlocks = 6;
  const Graph graph = testing::random_graph(40, 110, 7);
  Random random(2);
  Vector<Weight> sizes;
  Vector<BlockId> blocks;
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    sizes.push_back(static_cast<Weight>(random.next() % 5));
    blocks.push_back(static_cast<BlockId>(random.next() % kBlocks));
  }
  const VolumeModel model(graph, sizes, {});
  PinCounts counts(model, blocks, kBlocks);
  for (int step = 0; step < 300; ++step) {
    const auto u = static_cast<NodeId>(random.next() % graph.nodes());
    const BlockId from = blocks[u];
    const auto to = static_cast<BlockId>((from + 1 + random.next() % (kBlocks - 1)) % kBlocks);
    const Weight before = volume_by_definition(graph, sizes, blocks);
    ASSERT_EQ(model.volume(blocks, kBlocks), before);
    blocks[u] = to;
    ASSERT_EQ(counts.gain(u, from, to), before - volume_by_definition(graph, sizes, blocks));
    counts.move(u, from, to);
  }
}

TEST(Volume, IsLowerThanThatOfTheSmallestCutAtAnyThreadCount) {
  const Graph graph = testing::grid(48, 48);
  const Vector<Weight> limits = limits_for(graph, 7);
  const VolumeModel model(graph, {}, {});
  const Problem problem{.limits = limits, .volume = &model};
  const Vector<BlockId> blocks = solve(graph, problem);
  EXPECT_TRUE(is_balanced(graph, blocks, limits));
  EXPECT_LT(volume_by_definition(graph, {}, blocks),
            volume_by_definition(graph, {}, solve(graph, {.limits = limits})));
  EXPECT_EQ(blocks, solve(graph, problem, "eco", 3));
}

TEST(FewNeighbors, LowersTheMostThatABlockHasInThreeDimensions) {
  constexpr NodeId kSide = 18;
  constexpr BlockId kBlocks = 37;
  Vector<Edge> edges;
  for (NodeId u = 0; u < kSide * kSide * kSide; ++u) {
    for (const NodeId step : {NodeId{1}, kSide, kSide * kSide}) {
      if (u / step % kSide + 1 < kSide) edges.push_back({u, u + step});
    }
  }
  const Graph graph = testing::graph_of(kSide * kSide * kSide, edges);
  const Vector<Weight> limits = limits_for(graph, kBlocks, 0.05);
  const std::size_t usual =
      largest_neighborhood(graph, solve(graph, {.limits = limits}, "fast"), kBlocks);
  for (const bool contiguous : {false, true}) {
    const Vector<BlockId> blocks =
        solve(graph, {.limits = limits, .contiguous = contiguous, .few_neighbors = true}, "fast");
    EXPECT_TRUE(is_balanced(graph, blocks, limits));
    EXPECT_LT(largest_neighborhood(graph, blocks, kBlocks), usual);
    if (contiguous) {
      EXPECT_EQ(pieces_of(graph, blocks), NodeId{kBlocks});
    }
  }
}

}  // namespace
}  // namespace sluice::multilevel
