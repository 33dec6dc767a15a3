#include "multilevel/kway.hpp"

#include <algorithm>
#include <bit>

#include "core/random.hpp"
#include "multilevel/best_of.hpp"
#include "multilevel/coarsening/coarsen.hpp"
#include "multilevel/initial/bisection.hpp"
#include "multilevel/initial/splitting.hpp"
#include "multilevel/limits.hpp"

namespace sluice::multilevel {
namespace {

std::vector<BlockId> bisect_recursively(const Level& level, std::span<const Weight> limits,
                                        const BisectionSettings& settings, std::uint64_t seed,
                                        Threads& threads) {
  const auto plan = [](BlockId blocks) {
    return Split{
        2, std::max(0.0, 1.0 / static_cast<int>(std::bit_width(static_cast<NodeId>(blocks - 1))))};
  };
  const auto solve = [&](const Level& part, std::span<const Weight> sides, BlockId /*blocks*/,
                         std::uint64_t part_seed) {
    return bisect(part, sides, settings, part_seed, threads);
  };
  return split_recursively(level, limits, {plan, solve}, seed, threads);
}

class KwayScheme {
 public:
  KwayScheme(const Job& job, std::uint64_t seed) : job_(job), seed_(seed) {}

  std::optional<Coarser<Level>> coarsen(const Level& level, std::span<const BlockId> blocks,
                                        int depth) {
    if (depth == 0) finest_nodes_ = level.nodes();
    job_.context.progress.report("coarsening", finest_nodes_ - level.nodes(), finest_nodes_);
    const std::size_t per_block = blocks.empty() ? job_.preset.nodes_per_block : 8;
    const std::size_t target =
        std::max<std::size_t>(blocks.empty() ? 1000 : 0, per_block * job_.limits.size());
    return multilevel::coarsen(level, blocks, target, job_.preset.coarsening, mix(seed_, depth),
                               job_.context.threads);
  }

  std::vector<BlockId> initial(const Level& level, int depth) {
    Threads& threads = job_.context.threads;
    const int attempts = job_.preset.initial_attempts;
    const std::vector<Weight> limits = limits_at(level, depth);
    return best_of(attempts, threads, [&](std::size_t attempt) {
      const std::uint64_t seed = mix(~seed_, attempt);
      Solution solution{bisect_recursively(level, limits, job_.preset.bisection, seed, threads),
                        {}};
      if (attempts == 1) return solution;
      Assignment state(level, solution.blocks, limits);
      refine_level(state, job_.hierarchy, job_.preset, depth == 0, seed, threads);
      solution.quality = quality_of(state, job_.hierarchy, threads);
      return solution;
    });
  }

  void refine(const Level& level, std::span<BlockId> blocks, int depth) {
    job_.context.progress.report("refining", level.nodes(), finest_nodes_);
    const std::vector<Weight> limits = limits_at(level, depth);
    Assignment state(level, blocks, limits);
    refine_level(state, job_.hierarchy, job_.preset, depth == 0, mix(seed_ + 1, depth),
                 job_.context.threads);
  }

 private:
  [[nodiscard]] std::vector<Weight> limits_at(const Level& level, int depth) const {
    return depth == 0 ? std::vector(job_.limits.begin(), job_.limits.end())
                      : coarse_limits(level, job_.limits);
  }

  const Job& job_;
  std::uint64_t seed_;
  NodeId finest_nodes_ = 0;
};

}  // namespace

std::vector<BlockId> partition_kway(const Level& level, const Job& job, std::uint64_t seed) {
  KwayScheme scheme(job, seed);
  std::vector<BlockId> blocks = run_cycle(scheme, level);
  run_v_cycles(level, job, job.preset.cycles, seed, blocks);
  return blocks;
}

void run_v_cycles(const Level& level, const Job& job, int cycles, std::uint64_t seed,
                  std::span<BlockId> blocks) {
  if (cycles <= 0) return;
  const auto rate = [&](std::span<BlockId> candidate) {
    return quality_of(Assignment(level, candidate, job.limits), job.hierarchy, job.context.threads);
  };
  Quality best = rate(blocks);
  for (int cycle = 0; cycle < cycles; ++cycle) {
    KwayScheme scheme(job, mix(seed + 2, cycle));
    std::vector<BlockId> next = run_cycle(scheme, level, {blocks.begin(), blocks.end()});
    if (const Quality quality = rate(next); quality <= best) {
      best = quality;
      std::ranges::copy(next, blocks.begin());
    }
  }
}

}  // namespace sluice::multilevel
