#include <gtest/gtest.h>

#include <numeric>

#include "core/random.hpp"
#include "graph/objectives.hpp"
#include "ingest/memory_sources.hpp"
#include "run/partition.hpp"
#include "run/stream_run.hpp"
#include "support/graphs.hpp"
#include "support/recount.hpp"
#include "support/runs.hpp"

namespace sluice {
namespace {

using testing::blocks_of;
using testing::metric;
using testing::options_of;

/// This leaves the rows no room, and the test graphs are several times larger than the sketch.
constexpr const char* kNoRoom = "algorithm=sketch spill=never max-memory=8608K ";

Result tight_sketch(const Graph& graph, const std::string& settings) {
  Result result = testing::partition(*graph_source(graph), options_of(kNoRoom + settings));
  EXPECT_TRUE(testing::note_has(result, "merged blindly"));
  return result;
}

}  // namespace

TEST(MergingSketch, ComesCloseToTheBoxesOfAGridAndReportsTheTrueCut) {
  const Graph graph = testing::grid(240, 240);
  const Weight boxes = 2 * 3 * 240;
  Weight before = boxes * 3 / 2;
  for (const int passes : {1, 2, 3}) {
    const Result result = tight_sketch(graph, fmt::format("blocks=16 passes={}", passes));
    EXPECT_FALSE(result.unbalanced);
    EXPECT_EQ(metric(result, "cut"), edge_cut(graph, blocks_of(result)));
    EXPECT_LE(metric(result, "cut"), before);
    before = metric(result, "cut");
    if (passes == 1) {
      EXPECT_LT(metric(result, "sketch-nodes"), graph.nodes() / 4);
    }
  }
}

TEST(MergingSketch, DroppedEdgesMakeTheCutAnEstimateUntilTheSecondPass) {
  const Graph graph = testing::random_graph(12'000, 150'000, 1, 5, 3);
  const Result one = tight_sketch(graph, "blocks=8");
  EXPECT_EQ(one.find("cut"), nullptr);
  EXPECT_GE(metric(one, "cut-estimate"), edge_cut(graph, blocks_of(one)));
  const Result two = tight_sketch(graph, "blocks=8 passes=2");
  EXPECT_EQ(metric(two, "cut"), edge_cut(graph, blocks_of(two)));
  EXPECT_LT(metric(two, "cut"), edge_cut(graph, blocks_of(one)));
  EXPECT_FALSE(one.unbalanced || two.unbalanced);
  EXPECT_EQ(blocks_of(tight_sketch(graph, "blocks=8 passes=2 threads=2")), blocks_of(two));
}

TEST(MergingSketch, ClustersAreSplitToBalanceExactly) {
  for (const Graph& graph : {testing::grid(210, 200), testing::grid(21, 2000)}) {
    const Result result = tight_sketch(graph, "blocks=21 imbalance=0");
    EXPECT_EQ(block_weights(graph.adjacency(), blocks_of(result), 21), Vector<Weight>(21, 2000));
  }
}

TEST(MergingSketch, MapsWithFixedNodesAndReportsTheTrueCost) {
  const Graph graph = testing::grid(200, 200);
  Options options =
      options_of(std::string(kNoRoom) + "max-memory=9208K passes=2 hierarchy=2:4 distances=1:10");
  Vector<std::int64_t> fixed(graph.nodes(), kNoBlock);
  for (NodeId u = 0; u < graph.nodes(); u += 999) fixed[u] = u % 8;
  options.set_integers("fixed-blocks", fixed);
  const Result result = testing::partition(*graph_source(graph), options);
  const Hierarchy hierarchy(options.integers("hierarchy"), options.integers("distances"));
  EXPECT_EQ(metric(result, "cost"), communication_cost(graph, blocks_of(result), hierarchy));
  EXPECT_FALSE(result.unbalanced);
  for (NodeId u = 0; u < graph.nodes(); u += 999) EXPECT_EQ(result.blocks[u], fixed[u]);
}

TEST(MergingSketch, TakesAShuffledStreamOfUnknownSizeListedAtLaterEnds) {
  const Graph graph = testing::grid(200, 200);
  Vector<NodeId> order(graph.nodes());
  std::iota(order.begin(), order.end(), 0);
  const Settings settings(options_of("algorithm=sketch spill=never max-memory=9600K blocks=4"));
  const Call call(settings, 0, "reading");
  const auto run = open_stream({}, settings);
  Weight before = graph.total_edge_weight() / 10;
  for (int pass = 0; pass < 3; ++pass) {
    if (pass > 0) run->next_pass();
    Random(pass).shuffle(order);
    NodeSet pushed(graph.nodes());
    for (const NodeId u : order) {
      AdjacencyArrays row;
      for (const NodeId v : graph.neighbors(u)) {
        if (pushed.contains(v)) row.add(v);
      }
      row.end_row();
      run->intake().push({row.view(), u});
      pushed.insert(u);
    }
    run->finish_pushes();
    const Result result = run->copy_result();
    const Weight cut = edge_cut(graph, blocks_of(result));
    EXPECT_FALSE(result.unbalanced);
    EXPECT_LE(cut, before);
    if (pass > 0) {
      EXPECT_EQ(metric(result, "cut"), cut);
    }
    before = cut;
  }
}

}  // namespace sluice
