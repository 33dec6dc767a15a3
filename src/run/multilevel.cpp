#include <algorithm>

#include "graph/verdict.hpp"
#include "multilevel/graph/constraints.hpp"
#include "multilevel/graph/contiguity/pieces.hpp"
#include "multilevel/graph/engine.hpp"
#include "multilevel/hypergraph/engine.hpp"
#include "run/goal.hpp"
#include "run/multilevel.hpp"
#include "run/search.hpp"

namespace sluice {
namespace {

multilevel::Preset graph_preset_of(const Settings& settings) {
  multilevel::Preset preset = multilevel::preset_named(settings.levels.preset);
  preset.cycles += settings.levels.cycles;
  if (settings.levels.coarsening != multilevel::Coarsening::kAuto) {
    preset.coarsening.method = settings.levels.coarsening;
  }
  return preset;
}

void report_pieces(const Graph& graph, std::span<const BlockId> blocks, BlockId block_count,
                   Result& result) {
  const std::int64_t pieces = multilevel::find_pieces(graph, blocks).clusters;
  result.set("pieces", pieces);
  if (pieces <= block_count) return;
  result.add_note(fmt::format(
      "the {} blocks are in {} pieces: no balanced partition into connected blocks was found",
      block_count, pieces));
}

void report_migration(const Graph& graph, std::span<const BlockId> previous,
                      std::span<const BlockId> blocks, Result& result) {
  Vector<std::int64_t> moved;
  Weight weight = 0;
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    if (previous[u] == kNoBlock || previous[u] == blocks[u]) continue;
    moved.push_back(std::int64_t{u} + result.base);
    weight += graph.weight(u);
  }
  result.set("moved-nodes", std::int64_t{std::ssize(moved)});
  result.set("moved-weight", weight);
  result.set("moved", std::move(moved));
}

}  // namespace

Vector<BlockId> run_multilevel(const Graph& graph, std::span<const Buffer<Weight>> extra_weights,
                               const Goal& goal, const Settings& settings, Context& context,
                               Result& result) {
  const Vector<Weight> limits = goal.balance.limits(graph.total_node_weight());
  const multilevel::Constraints constraints(extra_weights, goal.balance, graph.nodes());
  // The run before may have had more blocks.
  const Vector<BlockId> previous =
      checked_blocks(settings.levels.previous_blocks, graph.nodes(), kMaxBlocks, result.base);
  const multilevel::Problem problem{.limits = limits,
                                    .hierarchy = goal.machine(),
                                    .fixed = goal.fixed,
                                    .constraints = constraints.all(),
                                    .least_fill = 1.005 - settings.underload.value_or(0.1) * 1.005,
                                    .contiguous = settings.levels.contiguous,
                                    .previous = previous,
                                    .migration_cost = settings.levels.migration_cost};
  const multilevel::Preset preset = graph_preset_of(settings);
  Vector<BlockId> blocks = initial_blocks_of(settings, graph.nodes(), goal.blocks(), result.base);
  blocks = search(graph, problem, preset, std::move(blocks), goal.seed, settings, context, result);
  const std::string missed = report_constraints(
      goal.balance, extra_weights, graph.nodes(), [&](NodeId u) { return blocks[u]; }, result);
  if (!missed.empty()) result.mark_unbalanced(missed);
  if (problem.contiguous) report_pieces(graph, blocks, goal.blocks(), result);
  if (settings.levels.previous_blocks.given) report_migration(graph, previous, blocks, result);
  return blocks;
}

Vector<BlockId> run_multilevel(const Hypergraph& hypergraph, const Goal& goal,
                               const Settings& settings, Context& context, Result& result) {
  namespace hyper = multilevel::hyper;
  const Vector<Weight> limits = goal.balance.limits(hypergraph.total_node_weight());
  const hyper::Problem problem{limits, goal.net_objective, goal.fixed};
  hyper::Preset preset = hyper::preset_named(settings.levels.preset);
  preset.cycles += settings.levels.cycles;
  Vector<BlockId> blocks =
      initial_blocks_of(settings, hypergraph.nodes(), goal.blocks(), result.base);
  return search(hypergraph, problem, preset, std::move(blocks), goal.seed, settings, context,
                result);
}

}  // namespace sluice
