#include "streaming/sketch/stored/stored_graph.hpp"

#include "core/random.hpp"
#include "graph/objectives.hpp"
#include "graph/verdict.hpp"
#include "multilevel/graph/instance.hpp"
#include "streaming/sketch/stored/loading.hpp"
#include "streaming/sketch/stored/retries.hpp"
#include "streaming/sketch/stored/row_log.hpp"

namespace sluice::sketch {

StoredGraph::StoredGraph(const StreamTask& task, const StoredPlan& plan, Storage& storage,
                         RowStore rows, Buffer<Weight> weights)
    : task_(task),
      plan_(plan),
      storage_(storage),
      nodes_(Graph::without_edges(rows.rows(), std::move(weights))),
      limits_(task.goal.balance.limits(nodes_.total_node_weight())),
      floors_(task.goal.balance.floors(nodes_.total_node_weight())),
      constraints_(task.extra_weights, task.goal, nodes_.nodes()),
      level_{std::move(rows), {}} {
  require_capacity_for(task.goal.balance, nodes_.total_node_weight());
  multilevel::Problem asked = problem();
  asked.hierarchy = nullptr;
  std::optional<multilevel::Instance> instance = multilevel::stand_in_for(nodes_, asked);
  if (!instance || fits_whole()) {
    if (instance) asked.floors = {};
    instance = multilevel::instance_of(nodes_, asked);
  }
  level_.nodes = std::move(instance->level);
  level_limits_ = std::move(instance->limits);
}

multilevel::Problem StoredGraph::problem() const {
  return {.limits = limits_,
          .hierarchy = task_.goal.machine(),
          .fixed = task_.goal.fixed,
          .constraints = constraints_.all(),
          .floors = floors_,
          .floors_bind = task_.goal.balance.floors_bind()};
}

StoredJob StoredGraph::job() const {
  return {level_limits_,
          task_.goal.machine(),
          plan_,
          storage_,
          task_.context,
          false,
          task_.goal.balance.floors_bind() ? floors_ : std::span<const Weight>()};
}

bool StoredGraph::fits_whole() const {
  return plan_.engine_takes(nodes_.nodes(), level_.rows.entries());
}

StoredResult StoredGraph::solve_whole(std::uint64_t seed) {
  const multilevel::Preset& preset = multilevel::preset_named("eco");
  Vector<BlockId> blocks;
  {
    const Graph graph = load_level(level_, level_.rows.entries()).graph;
    if (best_) {
      blocks.resize(graph.nodes());
      for (NodeId u = 0; u < graph.nodes(); ++u) blocks[u] = task_.assignment.blocks[u];
      multilevel::refine(graph, problem(), preset, seed, task_.context, blocks);
    } else {
      blocks = multilevel::partition(graph, problem(), preset, seed, task_.context);
    }
  }
  StoredResult result = adopt_blocks(level_, job(), BlockArray(blocks, task_.goal.blocks()));
  result.coarsest_nodes = nodes_.nodes();
  result.coarsest_edges = level_.rows.entries() / 2;
  return result;
}

StoredResult StoredGraph::solve(std::uint64_t seed) {
  if (fits_whole()) return solve_whole(seed);
  if (!best_) return partition_stored(level_, job(), seed);
  return improve_stored(level_, job(), seed, {task_.assignment.blocks, best_->solution.suspects});
}

Vector<Weight> StoredGraph::run_pass(Result& result) {
  BlockArray& blocks = task_.assignment.blocks;
  const std::uint64_t seed = best_ ? mix(task_.goal.seed, ++passes_) : task_.goal.seed;
  // Until now it held no block, and so it can make room.
  if (!best_) blocks = BlockArray(task_.goal.blocks());
  std::optional<StoredResult> next;
  retry_leaner(plan_, task_.context.threads, [&] { next = solve(seed); });
  if (!best_) {
    result.set("sketch-nodes", std::int64_t{next->coarsest_nodes});
    result.set("sketch-edges", static_cast<std::int64_t>(next->coarsest_edges));
  }
  if (!best_ || !next->is_worse_than(*best_)) {
    blocks = std::move(next->solution.blocks);
    best_ = std::move(next);
  }
  best_->tally.report(result);
  const std::string missed = report_constraints(
      task_.goal, task_.extra_weights, nodes_.nodes(), [&](NodeId u) { return blocks[u]; }, result);
  if (!missed.empty()) result.mark_unbalanced(missed);
  return block_weights(nodes_.adjacency(), blocks, task_.goal.blocks());
}

void StoredGraph::replay(BatchSink& sink) {
  level_.nodes = {};
  replay_rows(level_.rows, nodes_.adjacency().row_weights, sink);
}

}  // namespace sluice::sketch
