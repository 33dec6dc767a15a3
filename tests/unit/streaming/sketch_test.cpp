#include <gtest/gtest.h>

#include <filesystem>

#include "graph/objectives.hpp"
#include "ingest/memory_sources.hpp"
#include "run/stream_run.hpp"
#include "streaming/sketch/stored/row_log.hpp"
#include "support/graphs.hpp"
#include "support/recount.hpp"
#include "support/runs.hpp"

namespace sluice {
namespace {

using testing::blocks_of;
using testing::metric;
using testing::options_of;

/// Several times too large for the engine to take whole, with or without a limit.
constexpr NodeId kSide = 320;
constexpr Weight kCutOf16Boxes = Weight{2} * 3 * kSide;

Graph shuffled_grid() {
  return testing::renumbered(testing::grid(kSide, kSide), testing::random_order(kSide * kSide, 1));
}

/// It checks the balance, and the cut against a recount.
Result sketch_of(Source& source, const Graph& graph, const Options& options) {
  Result result = testing::partition(source, options);
  EXPECT_FALSE(result.unbalanced);
  EXPECT_EQ(metric(result, "cut"), edge_cut(graph, blocks_of(result)));
  return result;
}

Result sketch_of(const Graph& graph, const std::string& settings) {
  return sketch_of(*graph_source(graph), graph, options_of("algorithm=sketch " + settings));
}

std::string a_disk() { return "spill=" + std::filesystem::temp_directory_path().string(); }

}  // namespace

TEST(Sketch, ComesCloseToTheBoxesOfAGridInAnyOrder) {
  const Graph grid = testing::grid(kSide, kSide);
  Vector<NodeId> by_colour(grid.nodes());
  Vector<NodeId> reversed(grid.nodes());
  for (NodeId u = 0; u < grid.nodes(); ++u) {
    by_colour[u] = u / 2 + (u + u / kSide) % 2 * (grid.nodes() / 2);
    reversed[u] = grid.nodes() - 1 - u;
  }
  for (const Graph& graph : {shuffled_grid(), testing::renumbered(grid, by_colour),
                             testing::renumbered(grid, reversed)}) {
    const Result result = sketch_of(graph, "blocks=16");
    EXPECT_LT(metric(result, "sketch-nodes"), graph.nodes() / 2);
    EXPECT_LE(metric(result, "cut"), kCutOf16Boxes * 4 / 3);
    EXPECT_EQ(result.find("note"), nullptr);
  }
}

TEST(Sketch, CutsAShuffledPathAboutOnceABlock) {
  const Graph path =
      testing::renumbered(testing::grid(1, 150'000), testing::random_order(150'000, 2));
  EXPECT_LE(metric(sketch_of(path, "blocks=16"), "cut"), 20);
}

TEST(Sketch, FurtherPassesNeverLoseAndThreadsChangeNothing) {
  const Graph graph = testing::random_graph(40'000, 200'000, 1, 5, 3);
  const Result one = sketch_of(graph, "blocks=8");
  const Result two = sketch_of(graph, "blocks=8 passes=2");
  EXPECT_LE(metric(two, "cut"), metric(one, "cut"));
  EXPECT_EQ(blocks_of(sketch_of(graph, "blocks=8 passes=2 threads=2")), blocks_of(two));
}

TEST(Sketch, KeepsOnDiskWhatDoesNotFitAndSaysWhenThereIsNone) {
  const Graph graph = shuffled_grid();
  const Result spilled = sketch_of(graph, "blocks=16 max-memory=9600K " + a_disk());
  EXPECT_GT(metric(spilled, "spilled-bytes"), 0);
  EXPECT_LE(metric(spilled, "cut"), kCutOf16Boxes * 4 / 3);
  EXPECT_EQ(spilled.find("note"), nullptr);

  const Result merged = testing::partition(
      *graph_source(graph), options_of("algorithm=sketch blocks=16 max-memory=9600K spill=never"));
  EXPECT_FALSE(merged.unbalanced);
  EXPECT_TRUE(testing::note_has(merged, "set spill to a folder on a disk, since spill is never"));
}

TEST(RowLog, DropsWeightlessEntriesThatMayHaveNoTwin) {
  Storage storage(SpillRule::parse("never"));
  sketch::RowLog log(storage);
  AdjacencyArrays rows;
  rows.add(1, 2);
  rows.end_row();
  rows.add(0, 2);
  rows.end_row();
  rows.add(0, 0);
  rows.end_row();
  log.reserve(3);
  log.take({rows.view()}, [] { return true; });
  Threads threads;
  log.finish(false, Repeats::kSum, kLeastSortBytes, threads);
  EXPECT_EQ(log.rows().entries(), 2);
}

TEST(Sketch, BalancesExactly) {
  for (const Graph& graph :
       {testing::grid(420, 300), testing::star(125'999), testing::graph_of(126'000, {})}) {
    const Result result = sketch_of(graph, "blocks=21 imbalance=0");
    EXPECT_EQ(block_weights(graph.adjacency(), blocks_of(result), 21), Vector<Weight>(21, 6000));
  }
}

// Thirty-one paths fill as many blocks to their limits, which would leave the last nearly empty.
TEST(Sketch, LeavesNoBlockNearlyEmpty) {
  constexpr NodeId kShare = 4000;
  constexpr NodeId kLength = kShare * 103 / 100;
  Vector<testing::Edge> edges;
  for (NodeId u = 1; u < 32 * kShare; ++u) {
    if (u % kLength != 0) edges.push_back({u - 1, u});
  }
  const Graph graph = testing::graph_of(32 * kShare, edges);
  const Result result = sketch_of(graph, "blocks=32");
  EXPECT_GE(std::ranges::min(block_weights(graph.adjacency(), blocks_of(result), 32)),
            kShare * 9 / 10);
  EXPECT_LE(metric(result, "cut"), 100);
}

TEST(Sketch, FillsBlocksWithTinyTargets) {
  const Graph graph = testing::grid(kSide, kSide);
  const Result result = sketch_of(graph, "blocks=3 target-weights=0.99:0.005:0.005");
  EXPECT_GE(std::ranges::min(block_weights(graph.adjacency(), blocks_of(result), 3)),
            graph.nodes() / 200 * 9 / 10);
  EXPECT_LE(metric(result, "cut"), 2 * kSide);
}

TEST(Sketch, BalancesSeveralWeightsTowardsTargets) {
  const Graph graph = testing::grid(kSide, kSide);
  const std::unique_ptr<Source> source = graph_source(graph);
  Buffer<Weight>& second = source->extra_weights.emplace_back(graph.nodes(), 0);
  std::fill_n(second.begin(), graph.nodes() / 4, 1);
  const Result result = sketch_of(
      *source, graph, options_of("algorithm=sketch blocks=3 target-weights=0.25:0.25:0.5"));
  Vector<Weight> loads(3, 0);
  for (NodeId u = 0; u < graph.nodes(); ++u) loads[result.blocks[u]] += second[u];
  const Weight quarter = graph.nodes() / 16;
  EXPECT_LE(std::max({loads[0], loads[1], loads[2] / 2}), quarter * 103 / 100 + 1);
  EXPECT_LE(metric(result, "cut"), 4 * kSide);
}

TEST(Sketch, SpreadsWeightlessNodes) {
  const Graph grid = testing::grid(kSide, kSide);
  for (const Weight first : {0, 1}) {
    AdjacencyArrays rows;
    rows.append(grid.adjacency());
    rows.row_weights.assign(grid.nodes(), 0);
    std::fill_n(rows.row_weights.begin(), 1000, first);
    const Result result = sketch_of(Graph(std::move(rows)), "blocks=4");
    EXPECT_LE(std::ranges::max(block_weights(grid.adjacency(), blocks_of(result), 4)),
              grid.nodes() / 3);
  }
}

TEST(Sketch, MapsWithFixedNodesAndReportsTheTrueCost) {
  const Graph graph = shuffled_grid();
  Options options = options_of("algorithm=sketch passes=2 hierarchy=2:4 distances=1:10");
  Vector<std::int64_t> fixed(graph.nodes(), kNoBlock);
  for (NodeId u = 0; u < graph.nodes(); u += 9999) fixed[u] = u % 8;
  options.set_integers("fixed-blocks", fixed);
  const Result result = sketch_of(*graph_source(graph), graph, options);
  const Hierarchy hierarchy(options.integers("hierarchy"), options.integers("distances"));
  EXPECT_EQ(metric(result, "cost"), communication_cost(graph, blocks_of(result), hierarchy));
  // Strips would cost 34 sides, and two rows of boxes 16.
  EXPECT_LE(metric(result, "cost"), 30 * kSide);
  for (NodeId u = 0; u < graph.nodes(); u += 9999) EXPECT_EQ(result.blocks[u], fixed[u]);
}

TEST(Sketch, TakesAShuffledStreamOfUnknownSizeListedAtLaterEndsAndNeedsItOnlyOnce) {
  const Graph graph = testing::grid(kSide, kSide);
  const Settings settings(options_of("algorithm=sketch max-memory=10M blocks=16 " + a_disk()));
  const Call call(settings, 0, "reading");
  const auto run = open_stream({}, settings);
  NodeSet pushed(graph.nodes());
  for (const NodeId u : testing::random_order(graph.nodes(), 3)) {
    AdjacencyArrays row;
    for (const NodeId v : graph.neighbors(u)) {
      if (pushed.contains(v)) row.add(v);
    }
    row.end_row();
    run->intake().push({row.view(), u});
    pushed.insert(u);
  }
  Weight before = kCutOf16Boxes * 4 / 3;
  for (int pass = 1; pass <= 2; ++pass) {
    if (pass > 1) run->next_pass();
    run->finish_pushes();
    const Result result = run->copy_result();
    EXPECT_EQ(metric(result, "passes"), pass);
    EXPECT_EQ(metric(result, "cut"), edge_cut(graph, blocks_of(result)));
    EXPECT_LE(metric(result, "cut"), before);
    before = metric(result, "cut");
  }
}

TEST(Sketch, IsChosenWhenMultilevelDoesNotFitAndEqualsItWhenAllDoes) {
  const Graph graph = testing::grid(400, 400);
  const auto run = [&](const std::string& settings) {
    return testing::partition(*graph_source(graph), options_of("blocks=4 " + settings));
  };
  const Result roomy = run("max-memory=1G");
  EXPECT_EQ(std::get<std::string>(*roomy.find("algorithm")), "multilevel");
  EXPECT_EQ(std::get<std::string>(*run("max-memory=8500K").find("algorithm")), "sketch");
  const Result whole = run("max-memory=1G algorithm=sketch");
  EXPECT_EQ(metric(whole, "sketch-nodes"), graph.nodes());
  EXPECT_LE(metric(whole, "cut"), metric(roomy, "cut") * 11 / 10);
}

}  // namespace sluice
