#include "multilevel/graph/engine.hpp"

#include <algorithm>

#include "multilevel/graph/contiguity/pieces.hpp"
#include "multilevel/graph/instance.hpp"
#include "multilevel/graph/kway.hpp"
#include "multilevel/graph/refinement/refiner.hpp"
#include "multilevel/graph/refinement/repair.hpp"
#include "multilevel/graph/repartition.hpp"
#include "multilevel/graph/shape/neighbors.hpp"
#include "multilevel/graph/shape/shaping.hpp"
#include "multilevel/graph/volume/model.hpp"
#include "multilevel/mapping/multisection.hpp"

namespace sluice::multilevel {
namespace {

Rating rating_of(const Instance& instance, const Problem& problem, std::span<BlockId> blocks,
                 Threads& threads) {
  Assignment state(instance.level, blocks, instance.limits);
  const bool floors_count = problem.floors_bind || !problem.contiguous;
  state.loads.set_floors(floors_count ? problem.floors : std::span<const Weight>());
  return {.overload = state.loads.overload(),
          .shortfall = state.loads.shortfall(),
          .pieces = problem.contiguous ? find_pieces(state.graph, blocks, threads).clusters : 0,
          .neighbors = problem.few_neighbors ? most_neighbors(state) : 0,
          .cost = problem.volume != nullptr ? problem.volume->volume(blocks, state.loads.blocks())
                                            : quality_of(state, problem.hierarchy, threads).cost};
}

/// Whether a valid start is better than what was made of it. Repairs can cost more than the search
/// gained.
bool beats(Vector<BlockId> start, std::span<BlockId> result, const Instance& instance,
           const Problem& problem, Threads& threads) {
  if (!is_valid(instance.level, instance.limits, result)) return true;
  const auto rank = [&](std::span<BlockId> blocks) {
    return rating_of(instance, problem, blocks, threads);
  };
  return rank(start) < rank(result);
}

using Search = FunctionRef<Vector<BlockId>(const Level&, const Job&)>;

/// Runs the search, and then keeps the promises that it may have missed. `start` may be empty.
Vector<BlockId> solve_with(Search search, std::span<const BlockId> start, const Graph& graph,
                           Problem problem, const Preset& preset, std::uint64_t seed,
                           Context& context) {
  if (problem.limits.size() == 1 || graph.nodes() == 0) return Vector<BlockId>(graph.nodes());
  const Instance instance = instance_of(graph, problem);
  const auto job_for = [&](std::span<const Weight> limits) {
    return Job{limits, problem.hierarchy, preset, context, problem.contiguous};
  };
  const bool valid_start = is_valid(instance.level, instance.limits, start);
  std::optional<Instance> stand_in = stand_in_for(graph, problem);
  if (stand_in && valid_start) make_room_for(start, *stand_in);
  const Instance& solved = stand_in ? *stand_in : instance;
  Vector<BlockId> blocks;
  if (!stand_in && (problem.few_neighbors || problem.floors_bind)) {
    Instance tight = instance;
    tighten_limits(problem, tight);
    // Only shedding neighbours and filling light blocks need the room that a valid start takes.
    const auto needs_room = [&] {
      return problem.few_neighbors ||
             shortfall(Loads(instance.level, start, instance.limits), problem.floors) > 0;
    };
    if (valid_start && (!problem.previous.empty() || !needs_room())) make_room_for(start, tight);
    blocks = search(tight.level, job_for(tight.limits));
  } else {
    blocks = search(solved.level, job_for(solved.limits));
  }
  if (stand_in) {
    Assignment state(solved.level, blocks, solved.limits);
    rebalance_level(state, problem.hierarchy, context.threads);
  }
  Assignment state(instance.level, blocks, instance.limits, context.threads);
  if (force_balance(state, problem.hierarchy, context.threads) && problem.previous.empty()) {
    refine_level(state, problem.hierarchy, preset, seed, context.threads);
  }
  fill_empty_blocks(state);

  Vector<Weight> floors;
  if (valid_start && !problem.floors_bind) {
    problem.floors = floors = floors_under(start, instance, problem.floors);
  }
  if (graph.nodes() > problem.limits.size()) {
    // The stand-in's further limits are kept only where they hold, and yield to connected blocks.
    if (stand_in) make_room_for(blocks, *stand_in, problem.constraints.size() + 1);
    const Instance& shaped = problem.contiguous ? instance : solved;
    shape_blocks(shaped.level, job_for(shaped.limits), problem, seed, blocks);
  }
  if (valid_start &&
      beats({start.begin(), start.end()}, blocks, instance, problem, context.threads)) {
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
  Vector<BlockId> copy(blocks.begin(), blocks.end());
  return rating_of(instance_of(graph, problem), problem, copy, context.threads);
}

bool rebalance(const Graph& graph, const Problem& problem, Context& context,
               std::span<BlockId> blocks) {
  const Instance instance = instance_of(graph, problem);
  Assignment state(instance.level, blocks, instance.limits);
  force_balance(state, problem.hierarchy, context.threads);
  return state.loads.overload() == 0;
}

}  // namespace sluice::multilevel
