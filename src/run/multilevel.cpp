#include "run/multilevel.hpp"

#include <algorithm>

#include "graph/verdict.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/common/cycle.hpp"
#include "multilevel/graph/constraints.hpp"
#include "multilevel/graph/engine.hpp"
#include "multilevel/graph/instance.hpp"
#include "multilevel/graph/volume/model.hpp"
#include "multilevel/hypergraph/engine.hpp"
#include "multilevel/hypergraph/level.hpp"
#include "run/goal.hpp"
#include "run/groups.hpp"
#include "run/search.hpp"
#include "tools/block_census.hpp"

namespace sluice {
namespace {

/// What both engines are told of the nodes and the blocks. With groups, a node is a group.
class Conditions {
 public:
  Conditions(NodeId nodes, Weight total, std::span<const Buffer<Weight>> weights, const Goal& goal,
             const Settings& settings, int base)
      : limits(goal.balance.limits(total)),
        floors(goal.balance.floors(total)),
        fixed(goal.fixed),
        start(initial_blocks_of(settings, nodes, goal.blocks(), base)),
        constraints_(weights, goal, nodes) {
    further.assign(constraints_.all().begin(), constraints_.all().end());
    if (std::ranges::max(floors) == 0) floors.clear();
    if (!settings.groups.given) return;
    groups.emplace(settings.groups, nodes, base);
    groups->require_enough_for(goal.blocks());
    fixed = group_blocks_ = groups->fixed_blocks_of(goal.fixed);
    start = groups->blocks_of(start);
    for (const Buffer<Weight>& own : weights) group_weights_.push_back(groups->sums_of(own));
    for (std::size_t c = 0; c < further.size(); ++c) {
      further[c].weights = group_weights_[c];
      groups->require_fit(group_weights_[c].data(), further[c].limits, fixed, c + 1);
    }
  }

  /// Floors that are only an aim don't make a valid start change, however long the search goes on.
  void lower_floors_to_start(const Graph& nodes) {
    if (start.empty()) return;
    const multilevel::Instance instance =
        multilevel::instance_of(nodes, {.limits = limits, .fixed = fixed, .constraints = further});
    if (!is_valid(instance.level, instance.limits, start)) return;
    floors = floors_under(start, instance, floors);
  }

  /// The block of each of the input's nodes.
  [[nodiscard]] Vector<BlockId> spread(Vector<BlockId> blocks) const {
    return groups ? multilevel::project_labels(blocks, groups->group_of()) : std::move(blocks);
  }

  Vector<Weight> limits;
  Vector<Weight> floors;
  std::span<const BlockId> fixed;
  Vector<BlockId> start;
  std::optional<Groups> groups;
  Vector<multilevel::Constraint> further;

 private:
  multilevel::Constraints constraints_;
  Vector<BlockId> group_blocks_;
  Vector<Buffer<Weight>> group_weights_;
};

multilevel::Preset graph_preset_of(const Settings& settings) {
  multilevel::Preset preset = multilevel::preset_named(settings.levels.preset);
  preset.cycles += settings.levels.cycles;
  if (settings.levels.coarsening != multilevel::Coarsening::kAuto) {
    preset.coarsening.method = settings.levels.coarsening;
  }
  return preset;
}

/// The figures that the problem asks for besides the cut.
void report_shape(const Graph& graph, std::span<const Weight> sizes,
                  const multilevel::Problem& problem, std::span<const BlockId> blocks,
                  Result& result) {
  if (!problem.contiguous && !problem.few_neighbors && problem.volume == nullptr) return;
  BlockCensus census(blocks, static_cast<BlockId>(problem.limits.size()));
  census.add_nodes(graph.plain().adjacency(), 0, sizes);
  Result all;
  census.report(all);
  const auto copy = [&](std::initializer_list<const char*> names) {
    for (const char* const name : names) result.set(name, *all.find(name));
  };
  if (problem.volume != nullptr) copy({"communication-volume", "max-block-volume"});
  if (problem.few_neighbors) copy({"max-neighbor-blocks", "mean-neighbor-blocks"});
  if (!problem.contiguous) return;
  copy({"pieces", "split-blocks"});
  const auto count = [&](const char* name) { return std::get<std::int64_t>(*all.find(name)); };
  if (count("split-blocks") == 0) return;
  result.add_note(fmt::format(
      "the {} blocks are in {} pieces: no balanced partition into connected blocks was found; more "
      "imbalance helps, unless the graph itself is in pieces",
      problem.limits.size(), count("pieces")));
}

void report_further_weights(std::span<const Buffer<Weight>> weights, const Goal& goal,
                            std::span<const BlockId> blocks, Result& result) {
  const std::string missed = report_constraints(
      goal, weights, static_cast<NodeId>(blocks.size()), [&](NodeId u) { return blocks[u]; },
      result);
  if (!missed.empty()) result.mark_unbalanced(missed);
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

Vector<BlockId> run_multilevel(const Graph& graph, const NodeExtras& extras, const Goal& goal,
                               const Settings& settings, Context& context, Result& result) {
  Conditions asked(graph.nodes(), graph.total_node_weight(), extras.weights, goal, settings,
                   result.base);
  const std::optional<Groups>& groups = asked.groups;
  const std::span<const Weight> sizes =
      settings.node_sizes ? checked_node_sizes(settings, graph.nodes(), result.base) : extras.sizes;
  // The run before may have had more blocks.
  const Vector<BlockId> previous =
      checked_blocks(settings.levels.previous_blocks, graph.nodes(), kMaxBlocks, result.base);
  const Vector<BlockId> previous_of_groups =
      groups ? groups->blocks_of(previous) : Vector<BlockId>();

  Graph solved = graph;
  std::optional<multilevel::VolumeModel> volume;
  if (settings.objective == Objective::kVolume) {
    volume.emplace(graph, sizes, groups ? groups->group_of() : std::span<const NodeId>());
    solved = multilevel::weighted_for_volume(graph, sizes);
  }
  if (groups) {
    solved = multilevel::contract(solved, groups->group_of(), groups->count(), context.threads);
    groups->require_fit(solved.node_rows().row_weights, asked.limits, asked.fixed, 0);
  }
  if (!goal.balance.floors_bind()) asked.lower_floors_to_start(solved);
  const multilevel::Problem problem{.limits = asked.limits,
                                    .hierarchy = goal.machine(),
                                    .fixed = asked.fixed,
                                    .constraints = asked.further,
                                    .floors = asked.floors,
                                    .floors_bind = goal.balance.floors_bind(),
                                    .volume = volume ? &*volume : nullptr,
                                    .contiguous = settings.levels.contiguous,
                                    .few_neighbors = settings.levels.few_neighbors,
                                    .previous = groups ? previous_of_groups : previous,
                                    .migration_cost = settings.levels.migration_cost};
  Vector<BlockId> blocks =
      asked.spread(search(solved, problem, graph_preset_of(settings), std::move(asked.start),
                          goal.seed, settings, context, result));
  report_further_weights(extras.weights, goal, blocks, result);
  report_shape(graph, sizes, problem, blocks, result);
  if (settings.levels.previous_blocks.given) report_migration(graph, previous, blocks, result);
  return blocks;
}

Vector<BlockId> run_multilevel(const Hypergraph& hypergraph, const NodeExtras& extras,
                               const Goal& goal, const Settings& settings, Context& context,
                               Result& result) {
  namespace hyper = multilevel::hyper;
  Conditions asked(hypergraph.nodes(), hypergraph.total_node_weight(), extras.weights, goal,
                   settings, result.base);
  const Hypergraph solved = asked.groups ? asked.groups->contract(hypergraph) : hypergraph;
  if (asked.groups)
    asked.groups->require_fit(solved.by_node().row_weights, asked.limits, asked.fixed, 0);
  if (!goal.balance.floors_bind()) asked.lower_floors_to_start(hyper::Level(solved).bare.graph);
  const hyper::Problem problem{.limits = asked.limits,
                               .objective = goal.net_objective,
                               .fixed = asked.fixed,
                               .constraints = asked.further,
                               .floors = asked.floors,
                               .floors_bind = goal.balance.floors_bind()};
  hyper::Preset preset = hyper::preset_named(settings.levels.preset);
  preset.cycles += settings.levels.cycles;
  Vector<BlockId> blocks = asked.spread(search(solved, problem, preset, std::move(asked.start),
                                               goal.seed, settings, context, result));
  report_further_weights(extras.weights, goal, blocks, result);
  return blocks;
}

}  // namespace sluice
