#include "multilevel/hypergraph/kway.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "containers/sorting.hpp"
#include "core/random.hpp"
#include "core/steps.hpp"
#include "graph/objectives.hpp"
#include "multilevel/common/best_of.hpp"
#include "multilevel/common/limits.hpp"
#include "multilevel/graph/refinement/repair.hpp"
#include "multilevel/hypergraph/bisection.hpp"
#include "multilevel/hypergraph/coarsen.hpp"
#include "multilevel/hypergraph/communities.hpp"
#include "multilevel/hypergraph/floors.hpp"
#include "multilevel/hypergraph/flows.hpp"
#include "multilevel/hypergraph/groups.hpp"
#include "multilevel/hypergraph/refiner.hpp"
#include "multilevel/hypergraph/tiling.hpp"

namespace sluice::multilevel::hyper {
namespace {

/// Grows the blocks around their fixed nodes, which suits many such nodes better than bisection
/// does: the free nodes start in an extra block without room, and are driven out of it.
Vector<BlockId> grow_from_fixed(const Level& level, const Job& job) {
  const BlockId extra = level.bare.blocks_of(job.limits);
  Vector<Weight> limits(job.limits.begin(), job.limits.end());
  limits.resize(limits.size() + level.bare.constraints, -1);
  Vector<BlockId> blocks = level.bare.fixed;
  std::ranges::replace(blocks, kNoBlock, extra);
  GainCache cache(level, blocks, limits, job.objective, job.threads);
  rebalance(cache);
  std::ranges::replace(blocks, extra, 0);
  return blocks;
}

class NetScheme {
 public:
  NetScheme(const Job& job, NodeId nodes, std::uint64_t seed)
      : job_(job), nodes_(nodes), random_(seed) {}

  std::optional<Coarser<Level>> coarsen(const Level& level, std::span<const BlockId> blocks,
                                        int /*depth*/) {
    const Phase phase("coarsening");
    job_.progress.report("coarsening", nodes_ - level.nodes(), nodes_);
    // A V-cycle needs no room for an initial partition, and gains from moving large clusters.
    const std::size_t per_block = blocks.empty() ? job_.preset.nodes_per_block : 20;
    return hyper::coarsen(level, blocks, per_block * level.bare.blocks_of(job_.limits),
                          job_.preset.shrink, random_.next(), job_.threads, job_.preset.clusters);
  }

  Vector<BlockId> initial(const Level& level, int depth) {
    const Phase phase("initial partitioning");
    const Vector<Weight> limits = limits_at(level, depth);
    const Vector<Weight> floors = floors_at(level, depth);
    const Job job = job_.within(limits, floors);
    const std::uint64_t seed = random_.next();
    Level plain = level;
    plain.communities.clear();
    const std::size_t bisected = job.preset.initial_attempts;
    const std::size_t attempts = bisected + (level.bare.fixed.empty() ? 0 : 1);
    return best_of(attempts, job.threads, [&](std::size_t attempt) {
      Vector<BlockId> blocks = attempt < bisected
                                   ? bisect_recursively(plain, job, mix(seed, attempt))
                                   : grow_from_fixed(level, job);
      if (attempts > 1) refine_level(level, job, seed, blocks);
      const Rating rating = rating_of(level, job, blocks);
      return Solution{std::move(blocks), {rating.overload, rating.cost}};
    });
  }

  void refine(const Level& level, std::span<BlockId> blocks, int depth) {
    const Phase phase("refinement");
    const Vector<Weight> limits = limits_at(level, depth);
    const Vector<Weight> floors = floors_at(level, depth);
    const Job job = job_.within(limits, floors);
    const std::uint64_t seed = random_.next();
    refine_level(level, job, seed, blocks, depth < job.preset.flows.levels);
    job_.progress.report("refining", level.nodes(), nodes_);
  }

 private:
  [[nodiscard]] Vector<Weight> limits_at(const Level& level, int depth) const {
    if (depth == 0) return {job_.limits.begin(), job_.limits.end()};
    return coarse_limits(level.bare, job_.limits);
  }

  [[nodiscard]] Vector<Weight> floors_at(const Level& level, int depth) const {
    if (depth == 0) return {job_.floors.begin(), job_.floors.end()};
    return coarse_floors(level.bare, job_.limits, job_.floors);
  }

  const Job& job_;
  NodeId nodes_;
  Random random_;
};

/// `contrary` turns the choice about communities round, for variety among several descents.
Vector<BlockId> descend(Level level, const Job& job, std::uint64_t seed, bool contrary) {
  const std::size_t coarsest =
      std::size_t{1} * level.bare.blocks_of(job.limits) * job.preset.nodes_per_block;
  if (job.preset.community_rounds > 0 && level.nodes() > 2 * coarsest &&
      has_few_nets(level.hypergraph) == contrary) {
    level.communities =
        find_communities(level.hypergraph, job.preset.community_rounds, seed, job.threads);
  }
  NetScheme scheme(job, level.nodes(), seed);
  return run_cycle(scheme, level);
}

Vector<BlockId> combine_population(const Level& level, const Job& job, std::uint64_t seed) {
  struct Member {
    Vector<BlockId> blocks;
    Rating rating;
  };
  Vector<Member> members(job.preset.population);
  job.threads.for_each(members.size(), [&](std::size_t i) {
    members[i].blocks = descend(level, job, mix(seed, i), i % 2 == 1);
    if (members.size() > 1) members[i].rating = rating_of(level, job, members[i].blocks);
  });
  long_stable_sort(members, {}, &Member::rating);
  Vector<BlockId> blocks = std::move(members[0].blocks);
  for (std::size_t i = 1; i < members.size(); ++i) {
    combine(level, job, members[i].blocks, mix(~seed, i), blocks);
  }
  return blocks;
}

/// Combines a group's blocks with a quick new partition of it.
void restart_group(const Level& level, const Job& job, std::uint64_t seed,
                   Vector<BlockId>& blocks) {
  Preset quick = preset_named("eco");
  const Job quick_job{job.limits, job.objective, quick, job.threads, job.progress, job.floors};
  quick.flows.rounds = 0;
  quick.bisection = job.preset.groups.bisection;
  Vector<BlockId> fresh = descend(level, quick_job, seed, seed % 2 == 1);
  if (rating_of(level, job, fresh) < rating_of(level, job, blocks)) std::swap(fresh, blocks);
  quick.flows = job.preset.groups.flows;
  combine(level, quick_job, fresh, seed, blocks);
}

Vector<BlockId> descend_and_regroup(const Level& level, const Job& job, std::uint64_t seed) {
  Vector<BlockId> blocks = descend(level, job, seed, false);
  for (int round = 0; round < job.preset.groups.rounds; ++round) {
    job.progress.report("refining", round, job.preset.groups.rounds);
    improve_groups(level, job, job.preset.groups.size, mix(seed, round), restart_group, blocks);
    refine_level(level, job, mix(~seed, round), blocks);
  }
  return blocks;
}

}  // namespace

Rating rating_of(const Level& level, const Job& job, std::span<const BlockId> blocks) {
  const Loads loads(level.bare, blocks, job.limits);
  return {.overload = loads.overload(),
          .shortfall = shortfall(loads, job.floors),
          .cost = net_cost(level.hypergraph, blocks, loads.blocks(), job.objective)};
}

void refine_level(const Level& level, const Job& job, std::uint64_t seed, std::span<BlockId> blocks,
                  bool with_flows) {
  GainCache cache(level, blocks, job.limits, job.objective, job.threads, job.floors);
  rebalance(cache);
  fill_light_blocks(cache);
  run_fm(cache, job.preset, seed);
  if (with_flows && run_flows(cache, job.preset.flows) > 0) run_fm(cache, job.preset, ~seed);
}

void repair(const Level& level, const Job& job, std::uint64_t seed, std::span<BlockId> blocks) {
  Assignment state(level.bare, blocks, job.limits);
  const bool changed = force_balance(state, nullptr, job.threads);
  fill_empty_blocks(state);
  if (changed || shortfall(state.loads, job.floors) > 0) refine_level(level, job, seed, blocks);
}

Vector<BlockId> solve_afresh(const Level& level, const Job& job, std::uint64_t seed) {
  const GroupSettings& groups = job.preset.groups;
  Vector<BlockId> blocks = groups.rounds > 0 && level.bare.blocks_of(job.limits) > groups.size
                               ? descend_and_regroup(level, job, seed)
                               : combine_population(level, job, seed);
  run_v_cycles(level, job, job.preset.cycles, ~seed, blocks);
  return blocks;
}

void try_tiling(const Level& level, const Job& job, std::uint64_t seed, Vector<BlockId>& blocks) {
  const Hypergraph& hypergraph = level.hypergraph;
  // Nodes without nets, or with one, pose no choice between nets.
  NodeId crossings = 0;
  for (NodeId u = 0; u < level.nodes(); ++u) crossings += hypergraph.nets_of(u).size() > 1 ? 1 : 0;
  if (crossings == 0 || crossings < job.preset.tiling_ratio * hypergraph.nets()) return;
  Vector<BlockId> tiled = bisect_recursively(level, job, seed, bisect_by_nets);
  refine_level(level, job, seed, tiled);
  if (rating_of(level, job, tiled) < rating_of(level, job, blocks)) blocks = std::move(tiled);
}

void run_v_cycles(const Level& level, const Job& job, int cycles, std::uint64_t seed,
                  Vector<BlockId>& blocks) {
  for (int cycle = 0; cycle < cycles; ++cycle) {
    NetScheme scheme(job, level.nodes(), mix(seed, cycle));
    Vector<BlockId> next = run_cycle(scheme, level, blocks);
    if (rating_of(level, job, next) <= rating_of(level, job, blocks)) blocks = std::move(next);
  }
}

void combine(const Level& level, const Job& job, std::span<const BlockId> mate, std::uint64_t seed,
             Vector<BlockId>& blocks) {
  Level overlaid = level;
  overlaid.communities.assign(mate.begin(), mate.end());
  run_v_cycles(overlaid, job, 1, seed, blocks);
}

}  // namespace sluice::multilevel::hyper
