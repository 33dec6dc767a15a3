#include "streaming/sketch/stored/cycle.hpp"

#include <algorithm>

#include "core/budget.hpp"
#include "core/random.hpp"
#include "multilevel/common/limits.hpp"
#include "multilevel/graph/refinement/repair.hpp"
#include "multilevel/mapping/multisection.hpp"
#include "streaming/sketch/stored/balancing.hpp"
#include "streaming/sketch/stored/clustering.hpp"
#include "streaming/sketch/stored/homes.hpp"
#include "streaming/sketch/stored/loading.hpp"
#include "streaming/sketch/stored/refinement.hpp"
#include "streaming/sketch/stored/sweeps.hpp"

namespace sluice::sketch {
namespace {

/// A dense level is not coarsened below this size, but loses its lightest edges instead.
constexpr double kFewestNodes = 2000;
constexpr double kFewestNodesPerBlock = 20;
/// A level this close to that size isn't worth another.
constexpr double kCloseToTarget = 1.25;
/// The shares of the engine's memory that the coarsest nodes should take, and may take.
constexpr double kUsualShareOfNodes = 1.0 / 3;
constexpr double kMostShareOfNodes = 0.5;

// The most nodes in a cluster. Larger ones save little time, and are too ragged for a grid. Where
// degrees are very uneven, small ones hide few edges.
constexpr double kFinestGrowth = 16;
constexpr double kCoarseGrowth = 10;
constexpr double kSkewedGrowth = 1000;
/// Two-hop clustering joins strangers, so it serves only to shrink a level by this much.
constexpr double kTwoHopShrink = 2.5;
/// A clustering that keeps more of the nodes has stalled.
constexpr double kMostKept = 0.8;

/// The slack of a coarse level's blocks, in nodes of the mean weight. More would have to be taken
/// back by blind moves on the next level.
constexpr double kSlackInNodes = 0.5;

class Cycle {
 public:
  Cycle(const StoredLevel& finest, const StoredJob& job, std::uint64_t seed)
      : finest_(finest),
        job_(job),
        threads_(job.context.threads),
        seed_(seed),
        blocks_(finest.nodes.blocks_of(job.limits)),
        result_{{BlockArray(), NodeSet()}, CutTally(job.hierarchy)} {}

  StoredResult run() { return with(solve(finest_, nullptr, 0)); }

  StoredResult run_from(const StoredHomes& homes, double price) {
    const Graph& nodes = finest_.nodes.graph;
    price_ = price / total_stake(nodes.total_node_weight(), nodes.nodes());
    return with(solve(finest_, &homes, 0));
  }

  StoredResult improve(Solution solution) {
    StoredAssignment state(finest_, solution.blocks, job_.limits, std::move(solution.suspects));
    refine_again(state, job_, seed_);
    finish(state);
    solution.suspects = survey(state);
    return with(std::move(solution));
  }

  StoredResult adopt(BlockArray blocks) {
    StoredAssignment state(finest_, blocks, job_.limits, NodeSet::all(blocks.size()));
    NodeSet suspects = survey(state);
    return with({std::move(blocks), std::move(suspects)});
  }

 private:
  StoredResult with(Solution solution) {
    result_.solution = std::move(solution);
    return std::move(result_);
  }

  Solution solve(const StoredLevel& level, const StoredHomes* homes, int depth) {
    const Vector<Weight> limits =
        depth == 0 ? Vector<Weight>(job_.limits.begin(), job_.limits.end())
                   : multilevel::coarse_limits(level.nodes, job_.limits, kSlackInNodes);
    std::optional<Contraction> coarse = coarsen(level, homes, depth);
    Solution solution = coarse ? solve_below(level, homes, std::move(*coarse), depth)
                               : partition_in_memory(level, homes, limits);
    job_.context.progress.report("refining", level.nodes.nodes(), finest_.nodes.nodes());
    StoredAssignment state(level, solution.blocks, limits, std::move(solution.suspects));
    rebalance(state, job_);
    if (!fits(level)) refine_projected(state, finest_, job_, mix(seed_ + 1, depth));
    if (homes != nullptr && coarse) {
      // The cut is still that of the level below.
      return_home(state, *homes, price_ * static_cast<double>(result_.tally.objective()));
    }
    if (depth == 0) finish(state);
    solution.suspects = survey(state);
    return solution;
  }

  Solution solve_below(const StoredLevel& level, const StoredHomes* homes, Contraction coarse,
                       int depth) {
    std::optional<StoredHomes> coarse_homes;
    if (homes != nullptr) {
      coarse_homes = contract_homes(*homes, level.nodes.graph, coarse.map,
                                    coarse.level.nodes.nodes(), blocks_);
    }
    // The coarse level ends here, before the fine level's blocks need its room.
    const Solution below = solve(StoredLevel(std::move(coarse.level)),
                                 coarse_homes ? &*coarse_homes : nullptr, depth + 1);
    coarse_homes.reset();
    return project(below, coarse.map, level.nodes.nodes(), blocks_);
  }

  void finish(StoredAssignment& state) {
    if (!job_.floors.empty()) {
      state.loads.set_floors(job_.floors);
      rebalance(state, job_);
    }
    keep_promises(state);
  }

  /// Counts the cut, and returns the nodes at it.
  NodeSet survey(StoredAssignment& state) {
    result_.tally = survey_cut(state, job_.hierarchy, threads_);
    result_.overload = state.loads.overload();
    result_.empty_blocks = state.empty_blocks();
    return std::move(state.suspects);
  }

  [[nodiscard]] bool fits(const StoredLevel& level) const {
    return job_.plan.engine_takes(level.nodes.nodes(), level.rows.entries());
  }

  std::optional<Contraction> coarsen(const StoredLevel& level, const StoredHomes* homes,
                                     int depth) {
    const double nodes = level.nodes.nodes();
    job_.context.progress.report("coarsening", finest_.nodes.nodes() - level.nodes.nodes(),
                                 finest_.nodes.nodes());
    const double room = job_.plan.engine_bytes / kEngineBytesPerNode;
    const double target =
        std::min(std::max(kFewestNodes, kFewestNodesPerBlock * blocks_), kUsualShareOfNodes * room);
    if (fits(level) || nodes <= kCloseToTarget * target) return std::nullopt;
    const double growth = level.rows.is_skewed() ? kSkewedGrowth
                          : depth == 0           ? kFinestGrowth
                                                 : kCoarseGrowth;
    // Clusters are about half full.
    ClusterRules rules{
        .growth = std::min(growth, 2 * nodes / target),
        .two_hop_above = static_cast<NodeId>(std::max(target, nodes / kTwoHopShrink)),
        .homes = homes != nullptr ? &homes->blocks : nullptr,
        // Around hubs, clusters across the old borders would move most nodes for nothing. A
        // mesh needs them, or its old borders would never look worse than new and ragged ones.
        .is_confined = homes != nullptr && finest_.rows.is_skewed()};
    for (;; rules.blind = true, rules.is_confined = false, rules.growth *= 2) {
      multilevel::Clustering clustering =
          cluster_stored(level, blocks_, rules, mix(seed_, depth), threads_);
      if (clustering.clusters < kMostKept * nodes) {
        return contract_stored(level, std::move(clustering), job_.storage, job_.plan.sort_bytes,
                               threads_);
      }
      if (nodes <= kMostShareOfNodes * room) return std::nullopt;
      if (rules.growth > nodes) throw StorageFull();
    }
  }

  Solution partition_in_memory(const StoredLevel& level, const StoredHomes* homes,
                               std::span<const Weight> limits) {
    // The engine has no use for so many pages as the coarsening has left spare.
    budget().release_spare_pages();
    const multilevel::Level loaded = load_level(
        level, fits(level) ? level.rows.entries()
                           : static_cast<EdgeId>(job_.plan.entries_beside(level.nodes.nodes())));
    result_.coarsest_nodes = loaded.nodes();
    result_.coarsest_edges = loaded.graph.entries() / 2;
    const multilevel::Job job{
        limits, job_.hierarchy,
        initial_preset(static_cast<double>(loaded.graph.entries()), finest_, job_), job_.context};
    Vector<BlockId> blocks = homes != nullptr ? partition_near(loaded, job, *homes, price_, seed_)
                                              : multilevel::solve_afresh(loaded, job, seed_);
    if (homes != nullptr && &level == &finest_) {
      multilevel::Assignment state(loaded, blocks, limits);
      multilevel::force_balance(state, job_.hierarchy, threads_);
    }
    return {BlockArray(blocks, blocks_), NodeSet::all(loaded.nodes())};
  }

  const StoredLevel& finest_;
  const StoredJob& job_;
  Threads& threads_;
  std::uint64_t seed_;
  BlockId blocks_;
  double price_ = 0;  ///< Of a stake that leaves its home, in cuts.
  StoredResult result_;
};

}  // namespace

StoredResult partition_stored(const StoredLevel& level, const StoredJob& job, std::uint64_t seed) {
  return Cycle(level, job, seed).run();
}

StoredResult repartition_stored(const StoredLevel& level, const StoredJob& job, std::uint64_t seed,
                                BlockArray homes, double price) {
  return Cycle(level, job, seed).run_from({std::move(homes), {}}, price);
}

StoredResult improve_stored(const StoredLevel& level, const StoredJob& job, std::uint64_t seed,
                            Solution start) {
  return Cycle(level, job, seed).improve(std::move(start));
}

StoredResult adopt_blocks(const StoredLevel& level, const StoredJob& job, BlockArray blocks) {
  return Cycle(level, job, 0).adopt(std::move(blocks));
}

}  // namespace sluice::sketch
