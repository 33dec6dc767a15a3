#include "multilevel/hypergraph/engine.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "graph/objectives.hpp"
#include "multilevel/graph/instance.hpp"
#include "multilevel/hypergraph/floors.hpp"
#include "multilevel/hypergraph/kway.hpp"

namespace sluice::multilevel::hyper {
namespace {

void require_net_cost_fits(const Hypergraph& hypergraph, const Problem& problem) {
  WideWeight most = 0;
  for (NodeId net = 0; net < hypergraph.nets(); ++net) {
    const std::size_t blocks = std::min(hypergraph.pins_of(net).size(), problem.limits.size());
    if (blocks > 1) most += WideWeight{hypergraph.net_weight(net)} * (blocks - 1);
  }
  require_km1_fits(most);
}

multilevel::Problem balance_of(const Problem& problem) {
  return {.limits = problem.limits, .fixed = problem.fixed, .constraints = problem.constraints};
}

/// A problem in the engine's own terms.
struct NetInstance {
  NetInstance(const Hypergraph& hypergraph, const Problem& problem) : level(hypergraph) {
    Instance instance = instance_of(level.bare.graph, balance_of(problem));
    level.bare = std::move(instance.level);
    limits = std::move(instance.limits);
    floors = attainable_floors(level.bare, limits, problem.floors);
  }

  Level level;
  Vector<Weight> limits;
  Vector<Weight> floors;
};

/// The same nets, with the node weights of one constraint of `weights`.
Level reweighted(const Level& level, const multilevel::Level& weights, std::size_t constraint) {
  AdjacencyArrays nets;
  nets.append(level.hypergraph.by_net());
  Buffer<Weight> node_weights(level.nodes());
  for (NodeId u = 0; u < level.nodes(); ++u) node_weights[u] = weights.weight(u, constraint);
  return Level(Hypergraph::from_nets(std::move(nets), level.nodes(), std::move(node_weights)),
               level.bare.fixed);
}

using NetSearch = FunctionRef<Vector<BlockId>(const Level&, const Job&)>;

/// Runs the search, and then keeps the promises that it may have missed.
Vector<BlockId> search_and_repair(NetSearch search, const Level& level, const Job& job,
                                  std::uint64_t seed) {
  Vector<BlockId> blocks = search(level, job);
  repair(level, job, seed, blocks);
  return blocks;
}

/// Where weights say little about balance (few nodes, or mostly weightless ones), the nodes are
/// counted instead. Those that have a weight are then placed first, and stay.
Vector<BlockId> search_by_count(NetSearch search, const Level& level, const Instance& other,
                                const Job& job, std::uint64_t seed) {
  const std::size_t last = other.level.constraints - 1;
  Level counted = reweighted(level, other.level, last);
  if (last > 0) {
    counted.bare.fixed = search_and_repair(search, level, job, seed);
    for (NodeId u = 0; u < level.nodes(); ++u) {
      if (other.level.weight(u, last) != 0 && !level.is_fixed(u)) counted.bare.fixed[u] = kNoBlock;
    }
  }
  Vector<Weight> limits(level.bare.blocks_of(job.limits));
  for (std::size_t b = 0; b < limits.size(); ++b) limits[b] = other.limits[b * (last + 1) + last];
  const Vector<BlockId> blocks = search_and_repair(search, counted, job.within(limits, {}), seed);
  return search_and_repair([&](const Level&, const Job&) { return Vector<BlockId>(blocks); }, level,
                           job, seed);
}

/// A valid `start` is kept unless the result is as good. It may be empty.
Vector<BlockId> solve_nets_with(NetSearch search, std::span<const BlockId> start,
                                const Hypergraph& hypergraph, const Problem& problem,
                                const Preset& preset, std::uint64_t seed, Context& context) {
  if (problem.limits.size() == 1 || hypergraph.nodes() == 0) {
    return Vector<BlockId>(hypergraph.nodes());
  }
  require_net_cost_fits(hypergraph, problem);
  const auto [level, limits, floors] = NetInstance(hypergraph, problem);
  const Job job{limits, problem.objective, preset, context.threads, context.progress, floors};
  const bool valid_start = is_valid(level.bare, limits, start);
  std::optional<Instance> other = stand_in_for(level.bare.graph, balance_of(problem));
  if (other && valid_start) make_room_for(start, *other);
  Vector<BlockId> blocks = other ? search_by_count(search, level, *other, job, seed)
                                 : search_and_repair(search, level, job, seed);
  if (problem.floors_bind) force_floors(level, job, seed, blocks);
  if (valid_start && (!is_valid(level.bare, limits, blocks) ||
                      rating_of(level, job, start) < rating_of(level, job, blocks))) {
    std::ranges::copy(start, blocks.begin());
  }
  return blocks;
}

}  // namespace

Vector<BlockId> partition(const Hypergraph& hypergraph, const Problem& problem,
                          const Preset& preset, std::uint64_t seed, Context& context) {
  const auto search = [&](const Level& level, const Job& job) {
    Vector<BlockId> blocks = solve_afresh(level, job, seed);
    try_tiling(level, job, seed, blocks);
    return blocks;
  };
  return solve_nets_with(search, {}, hypergraph, problem, preset, seed, context);
}

void refine(const Hypergraph& hypergraph, const Problem& problem, const Preset& preset,
            std::uint64_t seed, Context& context, std::span<BlockId> blocks,
            std::span<const BlockId> mate) {
  const auto search = [&](const Level& level, const Job& job) {
    Vector<BlockId> better(blocks.begin(), blocks.end());
    for (NodeId u = 0; u < level.nodes(); ++u) {
      if (level.is_fixed(u)) better[u] = level.bare.fixed[u];
    }
    if (!mate.empty()) combine(level, job, mate, ~seed, better);
    run_v_cycles(level, job, (mate.empty() ? 1 : 0) + preset.cycles, seed, better);
    return better;
  };
  std::ranges::copy(solve_nets_with(search, blocks, hypergraph, problem, preset, seed, context),
                    blocks.begin());
}

Rating rate(const Hypergraph& hypergraph, const Problem& problem, Context& context,
            std::span<const BlockId> blocks) {
  const auto [level, limits, floors] = NetInstance(hypergraph, problem);
  return rating_of(
      level,
      {limits, problem.objective, preset_named("eco"), context.threads, context.progress, floors},
      blocks);
}

}  // namespace sluice::multilevel::hyper
