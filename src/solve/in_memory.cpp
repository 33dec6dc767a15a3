#include "solve/in_memory.hpp"

#include "core/memory.hpp"
#include "graph/cut_tally.hpp"
#include "graph/load.hpp"
#include "graph/objectives.hpp"
#include "solve/verdict.hpp"

namespace sluice {
namespace {

/// The task's goal, with the true weight of its fixed nodes.
Goal goal_with_fixed_loads(const StreamTask& task, const Adjacency& nodes, Weight total, int base) {
  Goal goal = task.goal;
  if (goal.fixed.empty()) return goal;
  goal.fixed.resize(nodes.rows, kNoBlock);
  goal.fixed_loads.assign(goal.blocks(), 0);
  for (NodeId u = 0; u < nodes.rows; ++u) {
    if (goal.fixed[u] != kNoBlock) goal.fixed_loads[goal.fixed[u]] += nodes.weight(u);
  }
  goal.fixed_loads_exact = true;
  require_fixed_nodes_fit(goal, total, base);
  return goal;
}

std::vector<Weight> deliver(const Adjacency& nodes, std::span<const BlockId> blocks,
                            const StreamTask& task) {
  task.assignment.blocks = BlockArray(blocks, task.goal.blocks());
  task.assignment.announce_all();
  return block_weights(nodes, blocks, task.goal.blocks());
}

class CollectThenPartition final : public Partitioner {
 public:
  CollectThenPartition(const StreamTask& task, const Options& options)
      : task_(task), options_(options), collector_(task.shape) {}

  void consume(const NodeBatch& batch) override { collector_.consume(batch); }

  void flush() override {
    fail(Fault::kState, "multilevel places no node before it has seen them all; finish the stream");
  }

  std::vector<Weight> end_pass(const PassFacts& facts, Result& result) override {
    if (task_.shape.hypergraph) {
      return partition_in_memory(collector_.take_hypergraph(facts, result.base), task_, options_,
                                 result);
    }
    return partition_in_memory(collector_.take_graph(facts, false, result.base), {}, task_,
                               options_, result);
  }

  void begin_next_pass(const PassFacts& /*facts*/) override {
    fail(Fault::kState, "multilevel reads its input once; to improve on it, set cycles");
  }

 private:
  StreamTask task_;
  const Options& options_;
  Collector collector_;
};

}  // namespace

std::vector<Weight> partition_in_memory(const Graph& graph,
                                        std::span<const Buffer<Weight>> extra_weights,
                                        const StreamTask& task, const Options& options,
                                        Result& result) {
  const Goal goal =
      goal_with_fixed_loads(task, graph.adjacency(), graph.total_node_weight(), result.base);
  if (goal.hierarchy) require_cost_fits(graph.total_edge_weight(), *goal.hierarchy);
  const std::vector<BlockId> blocks =
      run_multilevel(graph, extra_weights, goal, options, task.context, result);
  tally_cut(graph, blocks, goal.hierarchy ? &*goal.hierarchy : nullptr, task.context.threads)
      .report(result);
  return deliver(graph.adjacency(), blocks, task);
}

std::vector<Weight> partition_in_memory(const Hypergraph& hypergraph, const StreamTask& task,
                                        const Options& options, Result& result) {
  const Goal goal = goal_with_fixed_loads(task, hypergraph.by_node(),
                                          hypergraph.total_node_weight(), result.base);
  const std::vector<BlockId> blocks =
      run_multilevel(hypergraph, goal, options, task.context, result);
  result.set("km1", net_cost(hypergraph, blocks, goal.blocks(), NetObjective::kConnectivity));
  result.set("cut-net", net_cost(hypergraph, blocks, goal.blocks(), NetObjective::kCutNet));
  return deliver(hypergraph.by_node(), blocks, task);
}

std::unique_ptr<Partitioner> multilevel_for(const StreamTask& task, const Options& options) {
  require_memory(multilevel_memory(task.shape, task.goal.blocks()), options.integer("max-memory"),
                 "multilevel");
  return std::make_unique<CollectThenPartition>(task, options);
}

double multilevel_memory(Shape shape, BlockId blocks) {
  shape.nodes = std::max<std::int64_t>(shape.nodes, 0);
  shape.edges = std::max<std::int64_t>(shape.edges, 0);
  return shape.hypergraph ? hypergraph_multilevel_memory(shape, blocks)
                          : graph_multilevel_memory(shape, blocks);
}

}  // namespace sluice
