#include <algorithm>

#include "multilevel/hypergraph/engine.hpp"
#include "solve/algorithms.hpp"
#include "solve/settings.hpp"

namespace sluice {
namespace {

void refuse_graph_only_options(const Options& options) {
  if (options.flag("contiguous")) {
    fail(Fault::kOption, "contiguous needs a graph: it is not kept for a hypergraph's blocks");
  }
  if (options.choice("coarsening") == "matching") {
    fail(Fault::kOption, "coarsening=matching needs a graph: hypergraphs are always clustered");
  }
  if (options.is_set("previous-blocks") || options.real("migration-cost") != 1) {
    fail(Fault::kOption,
         "previous-blocks and migration-cost need a graph; to improve a hypergraph's partition, "
         "set initial-blocks");
  }
}

}  // namespace

std::vector<BlockId> run_multilevel(const Hypergraph& hypergraph, const Goal& goal,
                                    const Options& options, Context& context, Result& result) {
  namespace hyper = multilevel::hyper;
  refuse_graph_only_options(options);
  const std::vector<Weight> limits = goal.balance.limits(hypergraph.total_node_weight());
  const hyper::Problem problem{limits, goal.net_objective, goal.fixed};
  hyper::Preset preset = hyper::preset_named(options.choice("preset"));
  preset.cycles += static_cast<int>(options.integer("cycles"));
  std::vector<BlockId> blocks =
      blocks_option(options, "initial-blocks", hypergraph.nodes(), goal.blocks(), result.base);
  if (blocks.empty()) return hyper::partition(hypergraph, problem, preset, goal.seed, context);
  if (const auto missing = std::ranges::find(blocks, kNoBlock); missing != blocks.end()) {
    fail(Fault::kOption, "initial-blocks has no block for node {}; give every node one",
         missing - blocks.begin() + result.base);
  }
  hyper::refine(hypergraph, problem, preset, goal.seed, context, blocks);
  return blocks;
}

std::unique_ptr<Partitioner> hypergraph_buffered_for(const StreamTask&, const Options&) {
  fail(Fault::kOption, "buffered is not available for hypergraphs yet");
}

double hypergraph_multilevel_memory(const Shape& shape, BlockId) {
  return 200.0 * static_cast<double>(shape.nodes + shape.edges);
}

}  // namespace sluice
