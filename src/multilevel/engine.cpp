#include "multilevel/engine.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "multilevel/kway.hpp"
#include "multilevel/mapping/multisection.hpp"
#include "multilevel/refinement/refiner.hpp"
#include "multilevel/refinement/repair.hpp"

namespace sluice::multilevel {
namespace {

/// A problem in the engine's own terms.
struct Instance {
  Instance(const Graph& graph, const Problem& problem)
      : level{graph, {problem.fixed.begin(), problem.fixed.end()}, 1 + problem.constraints.size()} {
    if (problem.hierarchy != nullptr &&
        WideWeight{graph.total_edge_weight()} * problem.hierarchy->max_distance() > kMaxWeightSum) {
      fail(Fault::kInput,
           "the total edge weight times the largest distance passes 2^62; scale one of them down");
    }
    for (std::size_t b = 0; b < problem.limits.size(); ++b) {
      limits.push_back(problem.limits[b]);
      for (const Constraint& extra : problem.constraints) limits.push_back(extra.limits[b]);
    }
    for (NodeId u = 0; u < graph.nodes() && level.constraints > 1; ++u) {
      for (const Constraint& extra : problem.constraints) {
        level.extra_weights.push_back(extra.weights[u]);
      }
    }
  }

  Level level;
  std::vector<Weight> limits;
};

void keep_promises(const Level& level, const Job& job, std::uint64_t seed,
                   std::span<BlockId> blocks) {
  Threads& threads = job.context.threads;
  Assignment state(level, blocks, job.limits);
  if (state.loads.overload() > 0) {
    force_balance(state, job.hierarchy, threads);
    refine_level(state, job.hierarchy, job.preset, true, seed, threads);
  }
  fill_empty_blocks(state);
}

}  // namespace

std::vector<BlockId> partition(const Graph& graph, const Problem& problem, const Preset& preset,
                               std::uint64_t seed, Context& context) {
  if (problem.limits.size() == 1 || graph.nodes() == 0) return std::vector<BlockId>(graph.nodes());
  const Instance instance(graph, problem);
  const Job job{instance.limits, problem.hierarchy, preset, context};
  std::vector<BlockId> blocks = problem.hierarchy != nullptr
                                    ? map_by_multisection(instance.level, job, seed)
                                    : partition_kway(instance.level, job, seed);
  keep_promises(instance.level, job, seed, blocks);
  return blocks;
}

void refine(const Graph& graph, const Problem& problem, const Preset& preset, std::uint64_t seed,
            Context& context, std::span<BlockId> blocks) {
  if (problem.limits.size() == 1 || graph.nodes() == 0) return;
  const Instance instance(graph, problem);
  const Job job{instance.limits, problem.hierarchy, preset, context};
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    if (instance.level.is_fixed(u)) blocks[u] = problem.fixed[u];
  }
  run_v_cycles(instance.level, job, 1 + preset.cycles, seed, blocks);
  keep_promises(instance.level, job, seed, blocks);
}

bool rebalance(const Graph& graph, const Problem& problem, Context& context,
               std::span<BlockId> blocks) {
  const Instance instance(graph, problem);
  Assignment state(instance.level, blocks, instance.limits);
  force_balance(state, problem.hierarchy, context.threads);
  return state.loads.overload() == 0;
}

}  // namespace sluice::multilevel
