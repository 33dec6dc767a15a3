#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <sluice/sluice.hpp>

namespace {

using sluice::Csr;
using sluice::Input;
using sluice::Options;
using sluice::Result;
using Ids = std::vector<std::int64_t>;
using Blocks = std::vector<std::int32_t>;

/// The triangles 0 1 2 and 3 4 5, joined by the edge 2 - 3.
template <class Int>
struct Barbell {
  std::vector<Int> offsets{0, 2, 4, 7, 10, 12, 14};
  std::vector<Int> neighbors{1, 2, 0, 2, 0, 1, 3, 2, 4, 5, 3, 5, 3, 4};
  [[nodiscard]] Input input() const { return Input::from_csr(Csr{offsets, neighbors}); }
  [[nodiscard]] std::span<const Int> row(std::int64_t node) const {
    return {neighbors.begin() + offsets[node], neighbors.begin() + offsets[node + 1]};
  }
};

Options halves() { return Options().set("blocks", 2).set("imbalance", 0.0); }
Ids ids(std::span<const std::int64_t> span) { return {span.begin(), span.end()}; }
bool splits_the_triangles(const Blocks& b) {
  return b == Blocks{b[0], b[0], b[0], 1 - b[0], 1 - b[0], 1 - b[0]};
}

template <class Call>
void expect_error(sluice_status status, const char* words, const Call& call) {
  try {
    call();
    ADD_FAILURE() << "no error with: " << words;
  } catch (const sluice::Error& error) {
    EXPECT_EQ(error.status(), status);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, words, error.what());
  }
}

template <class Int>
class CppArrays : public testing::Test {};
using Widths = testing::Types<std::int32_t, std::int64_t>;
TYPED_TEST_SUITE(CppArrays, Widths, );

TYPED_TEST(CppArrays, GraphsArePartitionedMappedAndEvaluated) {
  const Barbell<TypeParam> graph;
  Input input = graph.input();
  const Result result = partition(input, halves());
  EXPECT_TRUE(splits_the_triangles(result.blocks()));
  EXPECT_EQ(result.text("algorithm"), "multilevel");
  EXPECT_EQ(result.permutation().starts, (Ids{0, 3, 6}));
  EXPECT_EQ(halos(input, result).array("neighbors").size(), 2);
  EXPECT_EQ(evaluate(input, Blocks{0, 1, 1, 1, 1, 1}).integer("cut"), 2);
  const auto machine = Options().set("hierarchy", std::vector<TypeParam>{2}).set("distances", "7");
  EXPECT_EQ(map(input, machine).real("cost") / map(input, machine).real("cut"), 7);
  input.add_constraint(Ids{1, 1, 1, 1, 1, 1});
  EXPECT_EQ(input.count("constraints"), 2);
}

TYPED_TEST(CppArrays, NegativeEdgesSeparateClusters) {
  const Barbell<TypeParam> graph;
  std::vector<double> weights(14, 1.0);
  weights[6] = weights[7] = -0.5;
  Input input = Input::from_csr(Csr{graph.offsets, graph.neighbors}, weights);
  const Result result = cluster(input);
  EXPECT_EQ(result.real("cut"), -0.5);
  EXPECT_EQ(result.permutation().starts, (Ids{0, 3, 6}));
}

TYPED_TEST(CppArrays, HypergraphsAndMeshesAreRead) {
  const std::vector<TypeParam> offsets{0, 3, 6}, entries{0, 1, 2, 1, 2, 3}, weights{5, 7};
  Input nets = Input::from_hypergraph(sluice::Layout::by_net, 4,
                                      Csr<TypeParam>{offsets, entries, {}, weights});
  EXPECT_EQ(evaluate(nets, Blocks{0, 0, 0, 1}).integer("km1"), 7);
  Input mesh = Input::from_mesh(4, Csr{offsets, entries, weights});
  EXPECT_EQ(ids(adjacency(mesh).array("neighbors")), (Ids{1, 0}));
  expect_error(SLUICE_ERROR_ARGUMENT, "has 2 values, but needs 4", [&] {
    Input::from_mesh(4, Csr{offsets, entries, weights}, Options().set("mesh-graph", "nodal"));
  });
}

TYPED_TEST(CppArrays, CsrPushesMatchSinglePushes) {
  const Barbell<TypeParam> graph;
  sluice::Stream single(halves(), 6, 7), batched(halves(), 6, 7);
  Blocks expected, blocks(6);
  for (int node = 0; node < 6; ++node) {
    expected.push_back(single.push(node, Barbell<std::int64_t>().row(node)));
  }
  const std::span offsets(graph.offsets);
  batched.push(0, Csr{offsets.first(4), graph.neighbors}, std::span(blocks).first(3));
  batched.push(std::vector<TypeParam>{3, 4, 5}, Csr{offsets.last(4), graph.neighbors},
               std::span(blocks).last(3));
  batched.flush();
  EXPECT_TRUE(batched.finish());
  EXPECT_EQ(blocks, expected);
  EXPECT_EQ(batched.result().blocks(), expected);
  batched.next_pass();
  EXPECT_EQ(batched.block(5), expected[5]);
}

TYPED_TEST(CppArrays, EdgesArePushedInAnyOrder) {
  using Ends = std::vector<TypeParam>;
  sluice::Stream stream(halves());
  stream.push_edges(Ends{3, 0, 1}, Ends{2, 1, 0}, Ends{9, 20, 20});
  stream.push_edges(Ends{1}, Ends{2});
  expect_error(SLUICE_ERROR_ARGUMENT, "to", [&] { stream.push_edges(Ends{1, 2}, Ends{0}); });
  EXPECT_TRUE(stream.finish());
  EXPECT_EQ(stream.block(0), stream.block(1));
  EXPECT_NE(stream.block(1), stream.block(2));
}

TEST(Cpp, HypergraphStreamsAndCallbacksAgree) {
  const Options options = halves().set("algorithm", "fennel");
  auto stream = sluice::Stream::hypergraph(options, 4, 2);
  for (int node = 0; node < 4; ++node) stream.push(node, Ids{node / 2});
  stream.finish();
  Input input = Input::from_hypergraph_callback(4, 2, [](std::int64_t node, sluice::Sink& into) {
    if (node < 4) into.push(node, Ids{node / 2});
  });
  EXPECT_EQ(partition(input, options).blocks(), stream.result().blocks());
}

TEST(Cpp, FilesAreWrittenAndReadBack) {
  const std::filesystem::path folder = testing::TempDir() + "sluice-" + std::to_string(getpid());
  std::filesystem::create_directory(folder);
  const Barbell<int> graph;
  Input arrays = graph.input();
  convert(arrays, folder / "g.graph");
  Input input = Input::from_file(folder / "g.graph");
  EXPECT_EQ(check(input).integer("fault-count"), 0);
  EXPECT_EQ(input.node_name(0), "1");
  EXPECT_EQ(input.find_node("6"), 5);
  partition(input, halves()).write(folder / "blocks");
  EXPECT_EQ(evaluate_file(input, folder / "blocks").integer("cut"), 1);
  std::ofstream(folder / "fixed") << "1\n1\n0\n0\n0\n1\n";
  Options fixed = halves();
  fixed.set_from_file("fixed-blocks", folder / "fixed", &input);
  EXPECT_EQ(partition(input, fixed).blocks(), (Blocks{1, 1, 0, 0, 0, 1}));
  sluice::Local local(input);
  local.write(local.query(Ids{4}), folder / "cluster");
  EXPECT_EQ(input.read_nodes(folder / "cluster"), (Ids{3, 4, 5}));
  std::filesystem::remove_all(folder);
}

TEST(Cpp, LocalClustersComeFromACallback) {
  const Barbell<std::int64_t> graph;
  sluice::Local local(6, [&](std::int64_t node, Ids& into) {
    std::ranges::copy(graph.row(node), std::back_inserter(into));
  });
  EXPECT_EQ(ids(local.query(1).array("members")), (Ids{0, 1, 2}));
}

TEST(Cpp, OptionsAndEntriesAreListed) {
  EXPECT_EQ(sluice::list_options().front().name, "blocks");
  EXPECT_EQ(sluice::version_number() / 10000, std::stoi(std::string(sluice::version())));
  const Barbell<int> graph;
  Input input = graph.input();
  const Result result = partition(input, halves().set("target-weights", std::vector{0.5, 0.5}));
  EXPECT_TRUE(std::ranges::any_of(result.entries(), [](const Result::Entry& entry) {
    return entry.name == "block-weights" && entry.kind == Result::Kind::array;
  }));
}

TEST(Cpp, ErrorsCarryTheMessage) {
  expect_error(SLUICE_ERROR_OPTION, "did you mean \"blocks\"", [] { Options().set("blcks", 2); });
  sluice::Stream stream(halves(), 2, 1);
  expect_error(SLUICE_ERROR_INPUT, "9", [&] { stream.push(0, Ids{9}); });
  expect_error(SLUICE_ERROR_ARGUMENT, "edge_weights", [&] {
    stream.push(0, Ids{1}, 1, Ids{1, 2});
  });
  expect_error(SLUICE_ERROR_ARGUMENT, "end at 2", [&] { stream.push(0, Csr{Ids{0, 2}, Ids{1}}); });
}

TEST(Cpp, AnUnbalancedResultIsDelivered) {
  const Barbell<int> graph;
  const std::vector weights{99, 1, 1, 1, 1, 1};
  Input input = Input::from_csr(Csr{graph.offsets, graph.neighbors, weights});
  EXPECT_FALSE(partition(input, halves()).balanced());
}

TEST(Cpp, EstimatesGrowWithTheInput) {
  const Options options = Options().set("blocks", 2).set("algorithm", "multilevel");
  const auto memory = [&](const sluice::Counts& counts) {
    return estimate(sluice::Run::partition, counts, options).integer("memory");
  };
  EXPECT_LT(memory({.nodes = 1000, .edges = 3000}), memory({.nodes = 100000, .edges = 300000}));
  EXPECT_LT(memory({1000, 1000, 4000}), memory({1000, 1000, 400000}));
  const sluice::Result need = estimate(sluice::Run::cluster, {.nodes = 1000, .edges = 3000});
  EXPECT_LE(need.integer("least-memory"), need.integer("memory"));
  EXPECT_FALSE(need.text("algorithm").empty());
  EXPECT_THROW(estimate(sluice::Run::local, {1000, 1000, sluice::unknown}), sluice::Error);
}

TEST(Cpp, ExceptionsFromCallbacksArriveIntact) {
  const auto token = std::make_shared<int>();
  const auto arrives = [&](const auto& call) {
    try {
      call();
    } catch (const std::shared_ptr<int>& caught) {
      return caught == token;
    }
    return false;
  };
  const auto thrower = [&](auto&&...) -> bool { throw std::shared_ptr<int>(token); };
  const Barbell<int> graph;
  Input fed = Input::from_callback(6, 7, thrower), arrays = graph.input();
  Options progress, assignment = halves();
  progress.on_progress(thrower);
  assignment.on_assignment(thrower);
  EXPECT_TRUE(arrives([&] { partition(fed, halves()); }));
  EXPECT_TRUE(arrives([&] { cluster(arrays, progress); }));
  EXPECT_TRUE(arrives([&] { sluice::Local(6, thrower).query(0); }));
  sluice::Stream stream(assignment, 1, 0);
  assignment = Options();
  EXPECT_TRUE(arrives([&] {
    stream.push(0, Ids{});
    stream.finish();
  }));
  EXPECT_EQ(token.use_count(), 1);
  EXPECT_EQ(partition(arrays, halves()).integer("cut"), 1);
}

constexpr std::int64_t kSide = 20, kCells = kSide * kSide;

Options live(int blocks) { return Options().set("algorithm", "live").set("blocks", blocks); }

/// Pushes some cells of a square grid, each with its earlier neighbours.
void grow(sluice::Stream& stream, std::int64_t first, std::int64_t end) {
  for (std::int64_t cell = first; cell < end; ++cell) {
    Ids earlier;
    if (cell >= kSide) earlier.push_back(cell - kSide);
    if (cell % kSide > 0) earlier.push_back(cell - 1);
    stream.push(cell, earlier);
  }
}

Blocks blocks_of(const sluice::Stream& stream) {
  Blocks blocks;
  for (std::int64_t cell = 0; cell < kCells; ++cell) blocks.push_back(stream.block(cell));
  return blocks;
}

/// A caller who applies the announcements.
struct Follower {
  Blocks owners = Blocks(kCells, sluice::pending);
  Ids heard;

  Options follow(Options options) {
    options.on_assignment([this](auto nodes, auto blocks) {
      for (std::size_t i = 0; i < nodes.size(); ++i) owners.at(nodes[i]) = blocks[i];
      heard.insert(heard.end(), nodes.begin(), nodes.end());
      return true;
    });
    return options;
  }
};

std::filesystem::path checkpoint_path() {
  return testing::TempDir() + "sluice-checkpoint-" + std::to_string(getpid());
}

TEST(CppLive, AnnouncementsGiveTheLibrarysState) {
  Follower caller;
  sluice::Stream stream(caller.follow(live(4).set("move-price", 0.1).set("repair-after", 0.5)));
  for (std::int64_t first = 0; first < kCells; first += kSide) {
    grow(stream, first, first + kSide);
    ASSERT_EQ(caller.owners, blocks_of(stream));
  }
  EXPECT_TRUE(stream.repair());
  EXPECT_EQ(caller.owners, stream.result().blocks());
  EXPECT_TRUE(stream.set_blocks(2, std::vector{0.25, 0.75}));
  EXPECT_EQ(caller.owners, stream.result().blocks());
  EXPECT_NEAR(static_cast<double>(std::ranges::count(caller.owners, 0)), 0.25 * kCells, 10);
  EXPECT_EQ(std::ssize(caller.heard), kCells + stream.result().integer("moves"));
}

TYPED_TEST(CppArrays, ALiveGraphChanges) {
  using Ints = std::vector<TypeParam>;
  sluice::Stream stream(live(2).set("imbalance", 0.0));
  for (int node = 0; node < 6; ++node) stream.push(node, Barbell<std::int64_t>().row(node));
  const auto metric = [&](const char* name) {
    stream.flush();
    return stream.result().integer(name);
  };
  EXPECT_EQ(metric("edges"), 7);
  stream.remove_edges(Ints{3}, Ints{2});
  EXPECT_EQ(metric("edges"), 6);
  stream.set_edges(Ints{0, 1}, Ints{5, 4});
  EXPECT_EQ(metric("edges"), 8);
  stream.set_node_weights(Ints{0, 5}, Ints{3, 3});
  EXPECT_EQ(metric("max-block-weight"), 5);
  stream.remove_nodes(Ints{1, 2, 3, 4});
  stream.set_edges(Ints{5}, Ints{0}, Ints{9});
  expect_error(SLUICE_ERROR_STATE, "flush", [&] { return stream.result(); });
  EXPECT_EQ(metric("cut"), 9);
  EXPECT_EQ(stream.result().blocks(), (Blocks{stream.block(0), -1, -1, -1, -1, stream.block(5)}));
}

TEST(CppLive, AResultCoversEveryIdWhateverTheGaps) {
  sluice::Stream stream(live(1));
  Blocks expected;
  for (std::int64_t gap = 0; gap < 10; ++gap) {
    expected.resize(expected.size() + gap, sluice::pending);
    expected.push_back(stream.push(std::ssize(expected), {}));
    stream.flush();
    EXPECT_EQ(stream.result().blocks(), expected);
  }
  expect_error(SLUICE_ERROR_ARGUMENT, "no node", [&] { return stream.result().permutation(); });
}

TEST(CppLive, ARefusedChangeChangesNothing) {
  sluice::Stream stream(live(4));
  grow(stream, 0, kCells);
  stream.flush();
  const Blocks before = blocks_of(stream);
  expect_error(SLUICE_ERROR_INPUT, "999", [&] { stream.remove_nodes({0, 999}); });
  expect_error(SLUICE_ERROR_INPUT, "999", [&] { stream.set_edges({0, 1}, {7, 999}); });
  const auto too_few = [](const std::string& name, const auto& call) {
    expect_error(SLUICE_ERROR_ARGUMENT, (name + " values, but needs 2").c_str(), call);
  };
  too_few("to has 0", [&] { stream.set_edges({0, 1}, {}); });
  too_few("weights has 1", [&] { stream.set_edges({0, 1}, {2, 3}, {1}); });
  too_few("to has 1", [&] { stream.remove_edges({0, 1}, {2}); });
  too_few("weights has 0", [&] { stream.set_node_weights({0, 1}, {}); });
  too_few("target_weights has 1", [&] { stream.set_blocks(2, std::vector{1.0}); });
  EXPECT_EQ(stream.result().blocks(), before);  // After a change, there would be no result.
  expect_error(SLUICE_ERROR_STATE, "live", [] { sluice::Stream(halves()).remove_nodes({0}); });
}

TEST(CppLive, AnUnbalancedRepairIsReported) {
  sluice::Stream stream(live(2).set("max-moves", 0));
  grow(stream, 0, kCells);
  stream.set_node_weights({0}, {10 * kCells});
  EXPECT_FALSE(stream.repair());
  EXPECT_FALSE(stream.set_blocks(3));
  EXPECT_FALSE(stream.result().balanced());
  EXPECT_EQ(stream.result().integer("moves"), 0);
  EXPECT_NO_THROW(stream.flush());
}

TEST(CppLive, ARestoredStreamGoesOnIdentically) {
  Follower first;
  sluice::Stream saved(first.follow(live(4)));
  grow(saved, 0, kCells / 2);
  saved.save(checkpoint_path());
  first.heard.clear();
  Follower second = first;
  // The options are a temporary, so the stream alone keeps the callback alive.
  auto restored = sluice::Stream::restore(checkpoint_path(), second.follow({}));
  EXPECT_TRUE(second.heard.empty());
  EXPECT_EQ(blocks_of(sluice::Stream::restore(checkpoint_path())), first.owners);
  expect_error(SLUICE_ERROR_OPTION, "blocks",
               [] { sluice::Stream::restore(checkpoint_path(), live(5)); });
  std::filesystem::remove(checkpoint_path());
  expect_error(SLUICE_ERROR_IO, "checkpoint", [] { sluice::Stream::restore(checkpoint_path()); });
  for (sluice::Stream* stream : {&saved, &restored}) {
    grow(*stream, kCells / 2, kCells);
    stream->set_blocks(5);
  }
  EXPECT_EQ(second.heard, first.heard);
  EXPECT_EQ(second.owners, first.owners);
  EXPECT_EQ(second.owners, blocks_of(restored));
}

TEST(CppLive, AnExceptionFromAMoveArrives) {
  bool throws = false;
  Options options = live(2);
  options.on_assignment([&](auto, auto) { return throws ? throw std::range_error("full") : true; });
  sluice::Stream stream(options);
  grow(stream, 0, kCells);
  throws = true;
  EXPECT_THROW(stream.set_blocks(3), std::range_error);
}

}  // namespace
