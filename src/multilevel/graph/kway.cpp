// Multilevel k-way partitioning: a cycle from scratch, V-cycles, and the combining of partitions.
#include "multilevel/graph/kway.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "core/random.hpp"
#include "multilevel/common/best_of.hpp"
#include "multilevel/common/coarsening/coarsen.hpp"
#include "multilevel/common/degrees.hpp"
#include "multilevel/common/limits.hpp"
#include "multilevel/common/overlay.hpp"
#include "multilevel/graph/contiguity/contiguity.hpp"
#include "multilevel/graph/initial/bisection.hpp"
#include "multilevel/graph/initial/splitting.hpp"

namespace sluice::multilevel {
namespace {

Vector<BlockId> bisect_recursively(const Level& level, std::span<const Weight> limits,
                                   const BisectionSettings& settings, std::uint64_t seed,
                                   Threads& threads) {
  const auto plan = [](BlockId blocks) {
    return Split{2, 1.0 / static_cast<int>(std::bit_width(static_cast<NodeId>(blocks - 1)))};
  };
  const auto solve = [&](const Level& part, std::span<const Weight> sides, BlockId /*blocks*/,
                         std::uint64_t part_seed) {
    return bisect(part, sides, settings, part_seed, threads);
  };
  return split_recursively(level, limits, {plan, solve}, seed, threads);
}

class KwayScheme {
 public:
  /// With `block_of_cell`, the labels that a V-cycle carries down are cells of the blocks.
  KwayScheme(const Level& finest, const Job& job, std::uint64_t seed,
             Vector<BlockId> block_of_cell = {})
      : job_(job),
        seed_(seed),
        finest_nodes_(finest.nodes()),
        finest_entries_(finest.graph.entries()),
        coarsening_(job.preset.coarsening),
        block_of_cell_(std::move(block_of_cell)) {
    if (Degrees(finest).skewed) {
      coarsening_.rounds = coarsening_.skewed_rounds;
      coarsening_.growth = coarsening_.skewed_growth;
    }
  }

  std::optional<Coarser<Level>> coarsen(const Level& level, std::span<const BlockId> blocks,
                                        int depth) {
    job_.context.progress.report("coarsening", finest_nodes_ - level.nodes(), finest_nodes_);
    const std::size_t target =
        blocks.empty() ? std::max(kFewestNodes, job_.preset.nodes_per_block * job_.limits.size())
                       : kNodesPerBlockInVCycle * job_.limits.size();
    // Where contraction hides few edges, every further level is as large as the input.
    if (depth > 0 && level.graph.entries() > finest_entries_ / 2 + kManyEntries) {
      coarsening_.growth = std::numeric_limits<int>::max();
    }
    return multilevel::coarsen(level, blocks, target, coarsening_, mix(seed_, depth),
                               job_.context.threads);
  }

  Vector<BlockId> initial(const Level& level, int depth) {
    Threads& threads = job_.context.threads;
    // What it costs to connect the blocks varies widely, so a small level is worth several tries.
    const auto affordable =
        static_cast<int>(finest_nodes_ / std::max<NodeId>(1, level.nodes()) / kShrinkagePerAttempt);
    const int attempts = std::max(job_.preset.initial_attempts,
                                  job_.contiguous ? std::min(affordable, kMostAttempts) : 0);
    const Vector<Weight> limits = limits_at(level, depth);
    return best_of(attempts, threads, [&](std::size_t attempt) {
      const std::uint64_t seed = mix(~seed_, attempt);
      Solution solution{bisect_recursively(level, limits, job_.preset.bisection, seed, threads),
                        {}};
      if (attempts == 1) return solution;
      Assignment state(level, solution.blocks, limits);
      if (job_.contiguous) connect_blocks(state, job_.hierarchy, seed, threads);
      refine_level(state, job_.hierarchy, job_.preset, seed, threads);
      if (job_.contiguous) connect_blocks(state, job_.hierarchy, seed, threads);
      solution.quality = quality_of(state, job_.hierarchy, threads);
      return solution;
    });
  }

  void refine(const Level& level, std::span<BlockId> blocks, int depth) {
    if (!block_of_cell_.empty()) {
      for (BlockId& label : blocks) label = block_of_cell_[label];
      block_of_cell_.clear();
    }
    job_.context.progress.report("refining", level.nodes(), finest_nodes_);
    const Vector<Weight> limits = limits_at(level, depth);
    Assignment state(level, blocks, limits);
    Threads& threads = job_.context.threads;
    // On a coarse level, mending is cheap, and the levels below smooth the borders that it leaves.
    if (job_.contiguous && !std::exchange(has_refined_, true)) {
      connect_blocks(state, job_.hierarchy, seed_, threads);
    }
    refine_level(state, job_.hierarchy, job_.preset, mix(seed_ + 1, depth), threads);
    if (job_.contiguous && depth > 0) connect_blocks(state, job_.hierarchy, seed_, threads);
  }

 private:
  /// Below this size the bisections' own coarsening does better, since it is repeated.
  static constexpr std::size_t kFewestNodes = 1000;
  static constexpr EdgeId kManyEntries = 1 << 17;
  static constexpr std::size_t kNodesPerBlockInVCycle = 8;
  static constexpr NodeId kShrinkagePerAttempt = 12;
  static constexpr int kMostAttempts = 8;

  [[nodiscard]] Vector<Weight> limits_at(const Level& level, int depth) const {
    return depth == 0 ? Vector<Weight>(job_.limits.begin(), job_.limits.end())
                      : coarse_limits(level, job_.limits);
  }

  const Job& job_;
  std::uint64_t seed_;
  NodeId finest_nodes_;
  EdgeId finest_entries_;
  CoarseningSettings coarsening_;
  Vector<BlockId> block_of_cell_;
  bool has_refined_ = false;
};

/// A tournament among partitions from scratch, in which each match combines its two players.
Solution breed(const Level& level, const Job& job, int population, std::uint64_t seed) {
  if (population <= 1) {
    // Flows pay only once the players meet.
    Preset preset = job.preset;
    if (preset.population > 1) preset.pairwise = {};
    const Job own{job.limits, job.hierarchy, preset, job.context, job.contiguous};
    KwayScheme scheme(level, own, seed);
    Solution solution{run_cycle(scheme, level), {}};
    if (job.preset.population > 1) solution.quality = rate(level, job, solution.blocks);
    return solution;
  }
  std::array<Solution, 2> parents;
  job.context.threads.for_each(2, [&](std::size_t i) {
    parents[i] = breed(level, job, (population + static_cast<int>(i)) / 2, mix(seed, i));
  });
  if (parents[1].quality < parents[0].quality) std::swap(parents[0], parents[1]);
  return combine(level, job, std::move(parents[0]), parents[1].blocks, seed);
}

}  // namespace

Solution combine(const Level& level, const Job& job, Solution better,
                 std::span<const BlockId> other, std::uint64_t seed) {
  const BlockId blocks = level.blocks_of(job.limits);
  Overlay overlay(better.blocks, blocks, other, blocks);
  Vector<BlockId> block_of_cell;
  for (const NodeId u : overlay.first_nodes) block_of_cell.push_back(better.blocks[u]);
  KwayScheme scheme(level, job, seed, std::move(block_of_cell));
  Solution child{run_cycle(scheme, level, std::move(overlay.cell_of)), {}};
  child.quality = rate(level, job, child.blocks);
  return std::move(child.quality <= better.quality ? child : better);
}

Vector<BlockId> partition_kway(const Level& level, const Job& job, std::uint64_t seed) {
  Vector<BlockId> blocks = breed(level, job, job.preset.population, seed).blocks;
  run_v_cycles(level, job, job.preset.cycles, seed, blocks);
  return blocks;
}

void run_v_cycles(const Level& level, const Job& job, int cycles, std::uint64_t seed,
                  std::span<BlockId> blocks) {
  if (cycles <= 0) return;
  Quality best = rate(level, job, blocks);
  for (int cycle = 0; cycle < cycles; ++cycle) {
    KwayScheme scheme(level, job, mix(seed + 2, cycle));
    Vector<BlockId> next = run_cycle(scheme, level, {blocks.begin(), blocks.end()});
    if (const Quality quality = rate(level, job, next); quality <= best) {
      best = quality;
      std::ranges::copy(next, blocks.begin());
    }
  }
}

}  // namespace sluice::multilevel
