// The multilevel cycle of a mapping, and its V-cycles.
#include "multilevel/mapping/integrated.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "core/random.hpp"
#include "multilevel/common/coarsening/coarsen.hpp"
#include "multilevel/common/cycle.hpp"
#include "multilevel/common/degrees.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/common/rating.hpp"
#include "multilevel/graph/refinement/refiner.hpp"
#include "multilevel/graph/shape/floors.hpp"
#include "multilevel/mapping/multisection.hpp"

namespace sluice::multilevel {
namespace {

/// Coarse levels keep the true limits. Relaxed ones would add up to modules whose excess could
/// later leave only across the dearest borders.
class MappingScheme {
 public:
  MappingScheme(const Level& finest, const Job& job, const MappingPreset& mapping,
                std::uint64_t seed)
      : job_(job),
        mapping_(mapping),
        refiners_(with_effort(job.preset, mapping.whole)),
        seed_(seed),
        finest_nodes_(finest.nodes()),
        coarsening_(job.preset.coarsening) {
    if (Degrees(finest, job.context.threads).skewed) {
      coarsening_.rounds = coarsening_.skewed_rounds;
      coarsening_.growth = coarsening_.skewed_growth;
    }
  }

  std::optional<Coarser<Level>> coarsen(const Level& level, std::span<const BlockId> blocks,
                                        int depth) {
    const std::size_t per_element =
        blocks.empty() ? mapping_.nodes_per_element : kNodesPerElementInVCycle;
    if (per_element == 0) return std::nullopt;
    job_.context.progress.report("coarsening", finest_nodes_ - level.nodes(), finest_nodes_);
    const std::size_t target =
        std::max(blocks.empty() ? kFewestNodes : 0, per_element * job_.limits.size());
    return multilevel::coarsen(level, blocks, target, coarsening_, mix(~seed_, depth),
                               job_.context.threads);
  }

  Vector<BlockId> initial(const Level& level, int /*depth*/) {
    Vector<BlockId> blocks = multisect(level, job_, mapping_, seed_);
    reorder_blocks(level, job_, blocks);
    return blocks;
  }

  void refine(const Level& level, std::span<BlockId> blocks, int depth) {
    job_.context.progress.report("refining", level.nodes(), finest_nodes_);
    Assignment state(level, blocks, job_.limits);
    if (depth == 0) raise_light_blocks(state, job_.hierarchy, false, job_.context.threads);
    refine_level(state, job_.hierarchy, refiners_, mix(seed_ + 1, depth), job_.context.threads);
  }

 private:
  /// Below this size the splits' own coarsening does better, since it is repeated.
  static constexpr std::size_t kFewestNodes = 1000;
  /// Fewer let a V-cycle move larger regions, which more rarely fit.
  static constexpr std::size_t kNodesPerElementInVCycle = 8;

  const Job& job_;
  const MappingPreset& mapping_;
  Preset refiners_;
  std::uint64_t seed_;
  NodeId finest_nodes_;
  CoarseningSettings coarsening_;
};

Rating rate_mapping(const Level& level, const Job& job, std::span<BlockId> blocks) {
  const Assignment state(level, blocks, job.limits);
  const Quality quality = quality_of(state, job.hierarchy, job.context.threads);
  return {.overload = quality.overload, .shortfall = state.loads.shortfall(), .cost = quality.cost};
}

}  // namespace

Vector<BlockId> map_integrated(const Level& level, const Job& job, const MappingPreset& mapping,
                               std::uint64_t seed) {
  MappingScheme scheme(level, job, mapping, seed);
  Vector<BlockId> blocks = run_cycle(scheme, level);
  for (int cycle = 0; cycle < job.preset.cycles; ++cycle) {
    MappingScheme again(level, job, mapping, mix(seed + 2, cycle));
    Vector<BlockId> next = run_cycle(again, level, blocks);
    if (rate_mapping(level, job, next) <= rate_mapping(level, job, blocks))
      blocks = std::move(next);
  }
  return blocks;
}

}  // namespace sluice::multilevel
