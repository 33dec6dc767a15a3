#include "multilevel/graph/engine.hpp"

#include <algorithm>

#include "multilevel/graph/contiguity/contiguity.hpp"
#include "multilevel/graph/contiguity/pieces.hpp"
#include "multilevel/graph/instance.hpp"
#include "multilevel/graph/kway.hpp"
#include "multilevel/graph/refinement/refiner.hpp"
#include "multilevel/graph/refinement/repair.hpp"
#include "multilevel/graph/repartition.hpp"
#include "multilevel/mapping/multisection.hpp"

namespace sluice::multilevel {
namespace {

/// Whether a valid start is better than what was made of it. Repairs can cost more than the search
/// gained.
bool beats(Vector<BlockId> start, std::span<BlockId> result, const Level& level, const Job& job,
           bool contiguous) {
  if (!is_valid(level, job.limits, result)) return true;
  if (!contiguous) return rate(level, job, start) < rate(level, job, result);
  return rate_contiguity(level, job, start) < rate_contiguity(level, job, result);
}

using Search = FunctionRef<Vector<BlockId>(const Level&, const Job&)>;

/// Runs the search, and then keeps the promises that it may have missed. `start` may be empty.
Vector<BlockId> solve_with(Search search, std::span<const BlockId> start, const Graph& graph,
                           const Problem& problem, const Preset& preset, std::uint64_t seed,
                           Context& context) {
  if (problem.limits.size() == 1 || graph.nodes() == 0) return Vector<BlockId>(graph.nodes());
  const Instance instance = instance_of(graph, problem);
  const Job job{instance.limits, problem.hierarchy, preset, context};
  Vector<BlockId> blocks;
  const bool valid_start = is_valid(instance.level, instance.limits, start);
  if (std::optional<Instance> other = stand_in_for(graph, problem)) {
    if (valid_start) make_room_for(start, *other);
    blocks = search(other->level, {other->limits, problem.hierarchy, preset, context});
    Assignment state(other->level, blocks, other->limits);
    rebalance_level(state, problem.hierarchy, context.threads);
  } else {
    blocks = search(instance.level, job);
  }
  Assignment state(instance.level, blocks, instance.limits);
  if (force_balance(state, problem.hierarchy, context.threads) && problem.previous.empty()) {
    refine_level(state, problem.hierarchy, preset, seed, context.threads);
  }
  fill_empty_blocks(state);
  if (problem.contiguous) make_contiguous(instance.level, job, seed, blocks);
  if (valid_start &&
      beats({start.begin(), start.end()}, blocks, instance.level, job, problem.contiguous)) {
    std::ranges::copy(start, blocks.begin());
  }
  return blocks;
}

}  // namespace

Vector<BlockId> partition(const Graph& graph, const Problem& problem, const Preset& preset,
                          std::uint64_t seed, Context& context) {
  const auto search = [&](const Level& level, const Job& job) {
    return problem.previous.empty()
               ? solve_afresh(level, job, seed)
               : repartition(level, job, problem.previous, problem.migration_cost, seed);
  };
  return solve_with(search, problem.previous, graph, problem, preset, seed, context);
}

void refine(const Graph& graph, const Problem& problem, const Preset& preset, std::uint64_t seed,
            Context& context, std::span<BlockId> blocks, std::span<const BlockId> mate) {
  const auto search = [&](const Level& level, const Job& job) {
    Vector<BlockId> better(blocks.begin(), blocks.end());
    for (NodeId u = 0; u < level.nodes(); ++u) {
      if (level.is_fixed(u)) better[u] = level.fixed[u];
    }
    if (job.hierarchy != nullptr) reorder_blocks(level, job, better);
    if (!mate.empty()) {
      const Quality quality = rate(level, job, better);
      better = combine(level, job, {std::move(better), quality}, mate, seed).blocks;
    }
    run_v_cycles(level, job, (mate.empty() ? 1 : 0) + preset.cycles, seed, better);
    return better;
  };
  std::ranges::copy(solve_with(search, blocks, graph, problem, preset, seed, context),
                    blocks.begin());
}

Rating rate(const Graph& graph, const Problem& problem, Context& context,
            std::span<const BlockId> blocks) {
  const Instance instance = instance_of(graph, problem);
  Vector<BlockId> copy(blocks.begin(), blocks.end());
  const Quality quality = quality_of(Assignment(instance.level, copy, instance.limits),
                                     problem.hierarchy, context.threads);
  return {quality.overload, 0, problem.contiguous ? find_pieces(graph, blocks).clusters : 0,
          quality.cost};
}

bool rebalance(const Graph& graph, const Problem& problem, Context& context,
               std::span<BlockId> blocks) {
  const Instance instance = instance_of(graph, problem);
  Assignment state(instance.level, blocks, instance.limits);
  force_balance(state, problem.hierarchy, context.threads);
  return state.loads.overload() == 0;
}

}  // namespace sluice::multilevel
