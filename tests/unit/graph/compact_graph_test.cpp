#include <gtest/gtest.h>

#include <vector>

#include "core/random.hpp"
#include "graph/graph.hpp"
#include "multilevel/graph/engine.hpp"
#include "support/graphs.hpp"

namespace sluice {
namespace {

/// Packs the rows in a few instalments.
Graph compacted(const Graph& plain, VectorWidth width = widest_vectors()) {
  Threads threads(2);
  const Adjacency& all = plain.adjacency();
  CompactArrays arrays;
  for (NodeId begin = 0, end = 0; begin < all.rows; begin = end) {
    end = std::min(all.rows, begin + all.rows / 3 + 1);
    arrays.packed.append(all.slice(begin, end), threads);
    if (all.target_weights == nullptr) continue;
    const std::span weights(all.target_weights + all.offsets[begin],
                            all.target_weights + all.offsets[end]);
    arrays.edge_weights.grow(all.offsets[end], NarrowWeights::bits_of(weights), threads);
    arrays.edge_weights.store(all.offsets[begin], weights);
  }
  arrays.packed.seal(width);
  if (plain.has_node_weights())
    arrays.rows.row_weights.assign(all.row_weights, all.row_weights + all.rows);
  return {std::move(arrays), threads};
}

/// Rows of any length, with near and far targets, and weights that need more bytes as they come.
Graph awkward_rows(std::uint64_t seed) {
  Random random(seed);
  AdjacencyArrays rows;
  for (NodeId u = 0; u < 12'000; ++u) {
    const bool is_empty = u > 3000 && u < 11'500;
    const EdgeId degree = is_empty ? 0 : u % 997 == 0 ? random.below(20'000U) : random.below(40U);
    for (EdgeId e = 0; e < degree; ++e) {
      const auto target = static_cast<NodeId>(seed == 0 ? u : random.next() >> random.below(64));
      rows.add(target, seed < 2 ? 1 : random.below(u < 4000 ? 200 : Weight{1} << 6 * seed));
    }
    rows.end_row();
  }
  return Graph(std::move(rows));
}

TEST(CompactGraph, GivesBackEveryRowInEveryWayAtEveryVectorWidth) {
  for (std::uint64_t seed = 0; seed < 7; ++seed) {
    const Graph plain = awkward_rows(seed);
    const Graph compact =
        compacted(plain, static_cast<VectorWidth>(seed % (static_cast<int>(widest_vectors()) + 1)));
    ASSERT_EQ(compact.entries(), plain.entries());
    EXPECT_EQ(compact.total_edge_weight(), plain.total_edge_weight());
    Vector<NodeId> nodes = testing::random_order(plain.nodes(), seed);
    std::sort(nodes.begin(), nodes.begin() + 9000);
    AdjacencyArrays expected;
    for (const NodeId u : nodes) {
      expected.append(plain.adjacency().slice(u, u + 1));
      const std::span<const NodeId> row = plain.adjacency().row(u);
      ASSERT_TRUE(std::ranges::equal(compact.neighbors(u), row)) << u;
      ASSERT_TRUE(row.empty() || compact.neighbor(u, row.size() - 1) == row.back());
    }
    AdjacencyArrays gathered;
    for (const Graph& graph : {plain, compact}) {
      graph.gather_rows(nodes, gathered);
      for (const AdjacencyArrays& rows : {gathered, graph.copy_rows(nodes)}) {
        EXPECT_TRUE(rows.offsets == expected.offsets && rows.targets == expected.targets &&
                    rows.target_weights == expected.target_weights)
            << seed;
      }
    }
  }
}

TEST(CompactGraph, IsPartitionedAsThePlainOneIs) {
  const Vector<Weight> limits(6, 1600);
  Context context;
  for (const Graph& plain :
       {testing::grid(90, 100), testing::random_graph(3000, 40'000, 1, 5, 300)}) {
    for (const char* name : {"fastest", "eco"}) {
      const multilevel::Preset& preset = multilevel::preset_named(name);
      EXPECT_EQ(partition(compacted(plain), {.limits = limits}, preset, 1, context),
                partition(plain, {.limits = limits}, preset, 1, context));
    }
  }
}

}  // namespace
}  // namespace sluice
