// The stored cycles with next to no memory for the engine, so that small and awkward graphs take
// every step that otherwise only large ones do.
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "graph/objectives.hpp"
#include "streaming/sketch/hypergraph/net_cycle.hpp"
#include "streaming/sketch/stored/row_log.hpp"
#include "streaming/sketch/stored/stored_graph.hpp"
#include "support/graphs.hpp"
#include "support/recount.hpp"
#include "support/runs.hpp"

namespace sluice::sketch {
namespace {

constexpr int kAwkwardCases = 150;

struct AwkwardCase {
  explicit AwkwardCase(std::uint64_t seed)
      : random(seed), blocks(1 + below(12)), goal{Balance(blocks, below(2) * 0.03)} {
    const NodeId nodes = 300 + below(1500);
    const NodeId hubs = below(4);
    const int weights = below(4);
    Vector<testing::Edge> edges;
    for (NodeId i = nodes * below(6) / 2; i > 0; --i) {
      const NodeId u = below(nodes);
      const NodeId v = hubs > 0 && i % 3 == 0 ? below(hubs) : (u + 1 + below(9)) % nodes;
      const Weight kinds[] = {1, below(3), 1 + below(9), Weight{below(2)} << 40};
      if (u != v) edges.push_back({u, v, kinds[weights]});
    }
    // Weights of 0 and 1 can always be balanced.
    Vector<Weight> node_weights(below(2) * nodes);
    for (Weight& weight : node_weights) weight = below(4) > 0 ? 1 : 0;
    graph = testing::graph_of(nodes, edges, node_weights);
    if (below(3) == 0) goal.fixed.assign(nodes, kNoBlock);
    for (NodeId u = 0; u < goal.fixed.size(); u += 41)
      goal.fixed[u] = static_cast<BlockId>(u % blocks);
    goal.seed = seed;
    plan.engine_bytes = 1000.0 * (10 + below(60));
    plan.sort_bytes = kLeastSortBytes;
  }

  int below(NodeId bound) { return static_cast<int>(random.next() % bound); }

  void log_rows(RowLog& log) const {
    log.reserve(graph.nodes());
    const NodeBatch all{graph.adjacency()};
    log.take(all, [] { return true; });
  }

  void expect_promises(const BlockArray& result) const {
    const Vector<Weight> limits = goal.balance.limits(graph.total_node_weight());
    const Vector<Weight> loads = block_weights(graph.adjacency(), result, blocks);
    Vector<NodeId> sizes(blocks, 0);
    for (NodeId u = 0; u < graph.nodes(); ++u) {
      ++sizes[result[u]];
      EXPECT_TRUE(goal.fixed_block(u) == kNoBlock || goal.fixed_block(u) == result[u]);
    }
    for (BlockId b = 0; b < blocks; ++b) EXPECT_TRUE(loads[b] <= limits[b] && sizes[b] > 0) << b;
  }

  Random random;
  BlockId blocks;
  Goal goal;
  Graph graph;
  StoredPlan plan;
};

}  // namespace

TEST(StoredCycle, KeepsItsPromisesOnAwkwardGraphs) {
  for (int seed = 0; seed < kAwkwardCases; ++seed) {
    SCOPED_TRACE(seed);
    const AwkwardCase given(seed);
    Storage storage(SpillRule::parse("never"));
    RowLog log(storage);
    given.log_rows(log);
    Context context;
    log.finish(false, Repeats::kKeep, given.plan.sort_bytes, context.threads);
    Assignment assignment(given.blocks);
    const StreamTask task{{}, given.goal, assignment, context};
    StoredGraph stored(task, given.plan, storage, std::move(log.rows()),
                       std::move(log.node_weights()));
    Weight before = kMaxWeightSum;
    for (int pass = 0; pass < 2; ++pass) {
      Result result;
      stored.run_pass(result);
      result.blocks = assignment.blocks;
      given.expect_promises(result.blocks);
      const Weight cut = edge_cut(given.graph, testing::blocks_of(result));
      EXPECT_EQ(testing::metric(result, "cut"), cut);
      EXPECT_LE(cut, std::exchange(before, cut));
    }
  }
}

TEST(StoredCycle, KeepsItsPromisesOnAwkwardHypergraphs) {
  for (int seed = 0; seed < kAwkwardCases / 3; ++seed) {
    SCOPED_TRACE(seed);
    const AwkwardCase given(seed);
    // Each node's neighbours are a net.
    AdjacencyArrays rows;
    rows.append(given.graph.adjacency());
    release(rows.target_weights);
    const Hypergraph hypergraph = Hypergraph::from_nets(std::move(rows), given.graph.nodes(), {});
    Storage storage(SpillRule::parse("never"));
    RowLog log(storage);
    const NodeBatch nets{
        {hypergraph.nets(), hypergraph.by_net().offsets, hypergraph.by_net().targets}};
    log.take(nets, [] { return true; });
    Context context;
    log.finish(false, Repeats::kKeep, given.plan.sort_bytes, context.threads);
    const StoredLevel level{std::move(log.rows()), {given.graph, given.goal.fixed}};
    const Vector<Weight> limits = given.goal.balance.limits(given.graph.total_node_weight());
    const StoredJob job{limits, nullptr, given.plan, storage, context};
    Result result;
    result.blocks = partition_nets(level, NetObjective::kConnectivity, job, seed).blocks;
    given.expect_promises(result.blocks);
    improve_nets(level, NetObjective::kConnectivity, job, seed + 1, result.blocks);
    given.expect_promises(result.blocks);
  }
}

}  // namespace sluice::sketch
