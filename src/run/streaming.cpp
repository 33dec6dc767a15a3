#include "run/streaming.hpp"

#include "core/budget.hpp"
#include "run/goal.hpp"
#include "streaming/buffered/graph/buffered.hpp"
#include "streaming/buffered/hypergraph/buffered.hpp"
#include "streaming/live/partitioner.hpp"
#include "streaming/one_pass/one_pass.hpp"
#include "streaming/sketch/hypergraph/net_sketch.hpp"

namespace sluice {
namespace {

Demand demand_of(const StreamTask& task, const Settings& settings) {
  return {task.shape, task.goal.blocks(), settings};
}

}  // namespace

std::unique_ptr<Partitioner> start_partitioner(const Algorithm& algorithm, const StreamTask& task,
                                               const Settings& settings) {
  const Rule* const rule = std::get_if<Rule>(&algorithm.start);
  if (rule == nullptr) return std::get<StartPartitioner>(algorithm.start)(task, settings);
  const OnePassSettings one_pass = one_pass_settings(settings, *rule, task.goal);
  if (!task.shape.hypergraph) return make_one_pass(task, one_pass);
  if (one_pass.parallel) {
    fail(Fault::kOption, "deterministic=false needs a graph, not a hypergraph");
  }
  return make_freight(task, one_pass, plan_forgotten_bytes(demand_of(task, settings)));
}

OnePassSettings one_pass_settings(const Settings& settings, Rule rule, const Goal& goal) {
  const Settings::Streaming& streaming = settings.streaming;
  OnePassSettings one_pass{.rule = rule, .parallel = !streaming.deterministic};
  if (rule != Rule::kMultisection) return one_pass;
  one_pass.sections = {.widths = {},
                       .sections = streaming.sections,
                       .hashed_levels = streaming.hashed_levels,
                       .ldg = streaming.ldg_sections};
  if (goal.hierarchy) {
    if (streaming.sections_given) {
      fail(Fault::kOption, "sections can't be honoured with a hierarchy, which gives the tree");
    }
    one_pass.sections.widths = goal.hierarchy->widths();
  }
  return one_pass;
}

std::unique_ptr<Partitioner> start_graph_buffered(const StreamTask& task,
                                                  const Settings& settings) {
  return make_buffered(task, plan_graph_batches(demand_of(task, settings)));
}

std::unique_ptr<Partitioner> start_hypergraph_buffered(const StreamTask& task,
                                                       const Settings& settings) {
  if (settings.streaming.batches.priority_buffer != 0) {
    fail(Fault::kOption,
         "priority-buffer needs a graph: a streamed node doesn't name the nodes that share its "
         "nets; raise batch-size instead");
  }
  if (!settings.streaming.batches.ghosts) {
    fail(Fault::kOption,
         "ghosts=false needs a graph: a stream doesn't say which nets have pins yet to come");
  }
  const HypergraphBatches plan = plan_hypergraph_batches(demand_of(task, settings));
  return make_hypergraph_buffered(task, {plan.nodes, plan.pins});
}

std::unique_ptr<Partitioner> start_sketch(const StreamTask& task, const Settings& settings) {
  const SketchSettings plan = plan_sketch(demand_of(task, settings));
  return task.shape.hypergraph ? make_hypergraph_sketch(task, plan) : make_sketch(task, plan);
}

live::Terms live_terms(const Shape& shape, const Settings& settings) {
  return {.blocks = goal_of(settings, false, kUnknown, kUnknown).blocks(),
          .imbalance = settings.imbalance,
          .targets = {settings.target_weights.begin(), settings.target_weights.end()},
          .seed = settings.seed,
          .move_price = settings.repairs.move_price,
          .most_moves = settings.repairs.most_moves,
          .repair_after = settings.repairs.repair_after,
          .declared_nodes = shape.nodes,
          .declared_weight = shape.total_node_weight};
}

live::Resources live_resources(const Settings& settings) {
  return {settings.reading.spill, budget().room()};
}

std::unique_ptr<Partitioner> start_live(const StreamTask& task, const Settings& settings) {
  return live::make_partitioner(task, live_terms(task.shape, settings), live_resources(settings));
}

}  // namespace sluice
