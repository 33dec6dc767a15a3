#include "run/in_memory.hpp"

#include "graph/cut_tally.hpp"
#include "graph/objectives.hpp"
#include "graph/verdict.hpp"
#include "ingest/load.hpp"
#include "run/search.hpp"

namespace sluice {
namespace {

/// The task's goal, with the true weight of its fixed nodes.
Goal goal_with_fixed_loads(const StreamTask& task, const Adjacency& nodes, Weight total, int base) {
  require_capacity_for(task.goal.balance, total);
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

Vector<Weight> deliver(const Adjacency& nodes, std::span<const BlockId> blocks,
                       const StreamTask& task) {
  task.assignment.blocks = BlockArray(blocks, task.goal.blocks());
  task.assignment.announce_all();
  return block_weights(nodes, blocks, task.goal.blocks());
}

void require_one_start(const Settings& settings) {
  if (settings.levels.initial_blocks.given && settings.levels.previous_blocks.given) {
    fail(Fault::kOption,
         "initial-blocks and previous-blocks exclude each other: the first refines a partition "
         "freely, the second repartitions with little movement");
  }
  if (settings.levels.migration_cost != 1 && !settings.levels.previous_blocks.given) {
    fail(Fault::kOption, "migration-cost needs previous-blocks, the blocks to migrate from");
  }
}

void refuse_graph_only_options(const Settings& settings) {
  if (settings.levels.few_neighbors) {
    fail(Fault::kOption, "few-neighbors needs a graph: it is not kept for a hypergraph's blocks");
  }
  if (settings.levels.contiguous) {
    fail(Fault::kOption, "contiguous needs a graph: it is not kept for a hypergraph's blocks");
  }
  if (settings.levels.coarsening == multilevel::Coarsening::kMatching) {
    fail(Fault::kOption, "coarsening=matching needs a graph: hypergraphs are always clustered");
  }
  if (settings.levels.previous_blocks.given || settings.levels.migration_cost != 1) {
    fail(Fault::kOption,
         "previous-blocks and migration-cost need a graph; to improve a hypergraph's partition, "
         "set initial-blocks");
  }
}

class CollectThenPartition final : public Partitioner {
 public:
  CollectThenPartition(const StreamTask& task, const Settings& settings)
      : task_(task),
        settings_(settings),
        collector_(task.shape, packs_input(settings) ? &task.context.threads : nullptr) {}

  void consume(const NodeBatch& batch) override { collector_.consume(batch); }

  void flush() override {
    fail(Fault::kState, "multilevel places no node before it has seen them all; finish the stream");
  }

  Vector<Weight> end_pass(const PassFacts& facts, Result& result) override {
    if (task_.shape.hypergraph) {
      return partition_in_memory(collector_.take_hypergraph(facts, result.base), {}, task_,
                                 settings_, result);
    }
    return partition_in_memory(collector_.take_graph(facts, false, result.base), {}, task_,
                               settings_, result);
  }

  void begin_next_pass(const PassFacts& /*facts*/) override {
    fail(Fault::kState, "multilevel reads its input once; to improve on it, set cycles");
  }

 private:
  StreamTask task_;
  const Settings& settings_;
  Collector collector_;
};

}  // namespace

Vector<Weight> partition_in_memory(const Graph& graph, const NodeExtras& extras,
                                   const StreamTask& task, const Settings& settings,
                                   Result& result) {
  const Goal goal =
      goal_with_fixed_loads(task, graph.node_rows(), graph.total_node_weight(), result.base);
  if (goal.hierarchy) require_cost_fits(graph.total_edge_weight(), *goal.hierarchy);
  const Vector<BlockId> blocks =
      run_multilevel(graph, extras, goal, settings, task.context, result);
  tally_cut(graph, blocks, goal.machine(), task.context.threads).report(result);
  return deliver(graph.node_rows(), blocks, task);
}

Vector<Weight> partition_in_memory(const Hypergraph& hypergraph, const NodeExtras& extras,
                                   const StreamTask& task, const Settings& settings,
                                   Result& result) {
  const Goal goal = goal_with_fixed_loads(task, hypergraph.by_node(),
                                          hypergraph.total_node_weight(), result.base);
  const Vector<BlockId> blocks =
      run_multilevel(hypergraph, extras, goal, settings, task.context, result);
  result.set("km1", net_cost(hypergraph, blocks, goal.blocks(), NetObjective::kConnectivity));
  result.set("cut-net", net_cost(hypergraph, blocks, goal.blocks(), NetObjective::kCutNet));
  return deliver(hypergraph.by_node(), blocks, task);
}

bool packs_input(const Settings& settings) {
  // The others read the input many times over, or hold several times its size anyway.
  return settings.levels.preset != "strong" && !settings.time_limit &&
         settings.objective != Objective::kVolume && !settings.levels.contiguous &&
         !settings.levels.few_neighbors;
}

void require_multilevel_can_run(const Shape& shape, const Settings& settings) {
  if (settings.node_sizes && settings.objective != Objective::kVolume) {
    fail(Fault::kOption, "node-sizes count only in a graph's volume; set objective to volume");
  }
  require_evolution_can_run(settings);
  shape.hypergraph ? refuse_graph_only_options(settings) : require_one_start(settings);
}

std::unique_ptr<Partitioner> start_multilevel(const StreamTask& task, const Settings& settings) {
  require_multilevel_can_run(task.shape, settings);
  return std::make_unique<CollectThenPartition>(task, settings);
}

}  // namespace sluice
