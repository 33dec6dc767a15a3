// One partitioning call over MPI: checks the input, runs the algorithm and builds the result.
#include "solve.hpp"

#include <numeric>

#include "collective.hpp"
#include "core/budget.hpp"
#include "distributed/best_blocks.hpp"
#include "distributed/mending.hpp"
#include "distributed/rounds.hpp"
#include "distributed/sketch.hpp"
#include "graph/verdict.hpp"
#include "ingest/validation.hpp"
#include "io/formats/block_file.hpp"
#include "run/call.hpp"
#include "run/choice.hpp"
#include "run/goal.hpp"
#include "run/streaming.hpp"
#include "streaming/one_pass/one_pass.hpp"

namespace sluice::capi {
namespace {

using distributed::Blocks;
using distributed::Task;
using distributed::Totals;

Blocks run_algorithm(const Task& task, distributed::Part& part, const Settings& settings,
                     const Algorithm& algorithm) {
  const std::int64_t passes = settings.streaming.passes();
  const Rule* const rule = std::get_if<Rule>(&algorithm.start);
  if (rule == nullptr) {
    return partition_by_sketch(task, part, {settings.streaming.batches.batch_size, passes});
  }
  // A rank holds three sets of blocks, and the ids of its ghosts.
  const distributed::Halo& halo = part.halo();
  const MemoryNeed need = algorithm.memory({{.nodes = halo.size()}, task.goal.blocks(), settings});
  const double ghosts = 32.0 * (halo.size() - halo.own());
  budget().expect(need.least, 3 * need.enough + ghosts, algorithm.name);
  return place_in_rounds(task, part, one_pass_settings(settings, *rule, task.goal), passes);
}

void report_cut(const Task& task, distributed::Part& part, Blocks& blocks, Result& result) {
  count_cut(task, part, blocks);
  Result own;
  blocks.tally->report(own);
  for (auto& [name, value] : own.entries) {
    auto* const number = std::get_if<Weight>(&value);
    task.comm.add_up(number != nullptr ? std::span(number, 1) : std::get<Vector<Weight>>(value));
    result.set(name, std::move(value));
  }
}

void report_whole_balance(const Goal& goal, const Totals& totals, Vector<Weight> loads,
                          std::span<const std::int64_t> sizes, Result& result) {
  BalanceFacts facts{totals.node_weight, totals.heaviest_weight, totals.heaviest_node};
  const auto empty = std::ranges::find(sizes, 0);
  if (empty != sizes.end() && totals.nodes >= goal.blocks()) {
    facts.empty_block = static_cast<BlockId>(empty - sizes.begin());
  }
  const std::string reason = report_balance(goal.balance, facts, std::move(loads), result);
  if (!reason.empty()) result.mark_unbalanced(reason);
}

void deliver_own_blocks(const distributed::Halo& halo, const BlockArray& blocks,
                        const Settings& settings, Result& result) {
  result.set("first-node", halo.first() + result.base);
  result.set("own-nodes", std::int64_t{halo.own()});
  const auto listener = [&](std::span<const std::int64_t> own, std::span<const BlockId> chosen) {
    Vector<std::int64_t> ids(own.begin(), own.end());
    for (std::int64_t& id : ids) id += halo.first();
    return settings.on_assignment(ids, chosen);
  };
  Assignment assignment(result.block_count,
                        settings.on_assignment ? listener : Assignment::Listener(), result.base);
  assignment.blocks.grow(halo.own());
  for (NodeId u = 0; u < halo.own(); ++u) assignment.blocks.set(u, blocks[u]);
  assignment.announce_all();
  result.blocks = std::move(assignment.blocks);
}

}  // namespace

Result partition_over_ranks(Communicator& comm, const Settings& settings,
                            FunctionRef<SpreadInput()> open) {
  const Stopwatch stopwatch;
  const Choice choice(Command::kPartition, settings, false, &Ranks::mpi);
  refuse_options(settings, [](const OptionSpec& option) {
    return option.is_among("fixed-blocks symmetrize");
  });
  const Goal goal = goal_of(settings, false);
  // The ranks can't start again on fewer threads, so under a limit each has one.
  Context context(budget().has_limit() ? 1 : settings.threads, settings.on_progress);
  const SpreadInput input = open();
  distributed::Part part = input.check(comm, false, context.progress);
  const Totals& totals = part.totals();
  require_declared_total("node", settings.total_node_weight, totals.node_weight);
  require_declared_total("edge", settings.total_edge_weight, totals.edge_weight);
  if (goal.hierarchy) require_cost_fits(totals.edge_weight, *goal.hierarchy);

  require_capacity_for(goal.balance, totals.node_weight);
  const Vector<Weight> limits = goal.balance.limits(totals.node_weight);
  const Task task{comm, goal, context, limits};
  Blocks blocks = run_algorithm(task, part, settings, choice.algorithm());
  const Vector<std::int64_t> sizes = mend_balance(task, part, blocks);

  Result result;
  result.base = input.base;
  result.origin = input.origin;
  choice.report(result);
  result.set("nodes", totals.nodes);
  result.set("edges", totals.edges);
  result.set("passes", settings.streaming.passes());
  report_cut(task, part, blocks, result);
  report_whole_balance(goal, totals, std::move(blocks.loads), sizes, result);
  deliver_own_blocks(part.halo(), blocks.of, settings, result);
  result.set("seconds", stopwatch.seconds());
  return result;
}

}  // namespace sluice::capi
