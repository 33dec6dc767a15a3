#include "multilevel/hypergraph/bisection.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "containers/parallel.hpp"
#include "multilevel/common/bisection_scheme.hpp"
#include "multilevel/common/limits.hpp"
#include "multilevel/hypergraph/coarsen.hpp"
#include "multilevel/hypergraph/contraction.hpp"
#include "multilevel/hypergraph/kway.hpp"
#include "multilevel/hypergraph/two_way_fm.hpp"

namespace sluice::multilevel::hyper {
namespace {

/// The part of the weight by which a coarse side may always exceed its share: k-way FM, unlike the
/// two-way kind, makes no move without room.
constexpr double kLeastSlack = 0.001;

/// Takes the settings to the method, which sees only levels.
struct TunedLevel : Level {
  ClusterSettings clusters;
};

class HypergraphMethod {
 public:
  static constexpr std::array kPortfolio{Growth::kGreedy, Growth::kGreedy, Growth::kBreadthFirst,
                                         Growth::kGreedy, Growth::kRandom};
  static constexpr int kPassesOnAttempt = 3;
  static constexpr int kPassesOnLevel = 6;
  static constexpr NodeId kNodesPerPatience = 6;

  explicit HypergraphMethod(std::size_t /*repetition*/) {}

  static const multilevel::Level& bare(const Level& level) { return level.bare; }

  static std::optional<Coarser<TunedLevel>> coarsen(const TunedLevel& level,
                                                    std::span<const BlockId> blocks,
                                                    std::uint64_t seed, Threads& threads) {
    const ClusterSettings& settings = level.clusters;
    std::optional<Coarser<Level>> coarser =
        hyper::coarsen(level, blocks, settings.bisected_nodes, kShrink, seed, threads, settings);
    if (!coarser) return std::nullopt;
    return Coarser<TunedLevel>{{std::move(coarser->level), settings},
                               std::move(coarser->coarse_node)};
  }

  TwoWayFm& attach(const Level& level, std::span<BlockId> sides, std::span<const Weight> limits) {
    fm_.attach(level, sides, limits);
    return fm_;
  }

 private:
  static constexpr double kShrink = 3;

  TwoWayFm fm_;
};

/// One half's floors are a limit for the other.
Vector<Weight> limits_of_halves(const multilevel::Level& level, const Job& job,
                                const std::array<BlockId, 3>& starts) {
  // Early cuts get more than their share of the slack: they rarely use it all.
  const auto depth = static_cast<double>(std::bit_width(static_cast<NodeId>(starts[2] - 1)));
  const double slack = std::min(1.0, 1.5 / depth);
  Vector<Weight> limits = group_limits(level, job.limits, starts, slack);
  if (job.floors.empty()) return limits;
  std::array<double, 2> capacity{};
  for (BlockId b = 0; b < starts[2]; ++b) {
    capacity[b < starts[1] ? 0 : 1] += static_cast<double>(job.limits[b * level.constraints]);
  }
  const auto total = static_cast<double>(level.total_weight(0));
  for (const int side : {0, 1}) {
    const std::span floors = job.floors.subspan(starts[side], starts[side + 1] - starts[side]);
    const double share = total * capacity[side] / std::max(1.0, capacity[0] + capacity[1]);
    const double spare = std::max(0.0, share - std::accumulate(floors.begin(), floors.end(), 0.0));
    const double most = total - share + spare * (floors.size() == 1 ? 1 : slack);
    Weight& limit = limits[(1 - side) * level.constraints];
    limit = std::min(limit, static_cast<Weight>(std::ceil(most)));
  }
  return limits;
}

/// Two-way FM is serial, so it gets only a small level. A larger one is coarsened first, once for
/// all repetitions, and refined by the k-way steps, as in deep multilevel partitioning
/// (Gottesbüren, Heuer, Sanders, Schulz and Seemaier). So no serial step grows with the number of
/// blocks.
Vector<BlockId> bisect_in_parallel(const Level& level, const Job& job, std::uint64_t seed) {
  const Preset& preset = job.preset;
  std::optional<Coarser<Level>> coarser;
  if (level.nodes() > preset.serial_nodes) {
    coarser = coarsen(level, {}, preset.clusters.bisected_nodes, preset.shrink, seed, job.threads,
                      preset.clusters);
  }
  if (!coarser) {
    return bisect(level, job.limits, preset.bisection, seed, job.threads, preset.clusters);
  }
  const Vector<Weight> loose = coarse_limits(coarser->level.bare, job.limits,
                                             std::max(1.0, kLeastSlack * coarser->level.nodes()));
  Vector<BlockId> sides = project_labels(
      bisect_in_parallel(coarser->level, job.within(loose, {}), mix(seed)), coarser->coarse_node);
  coarser.reset();
  refine_level(level, job, seed, sides);
  return sides;
}

}  // namespace

Vector<BlockId> bisect(const Level& level, std::span<const Weight> limits,
                       const BisectionSettings& settings, std::uint64_t seed, Threads& threads,
                       const ClusterSettings& clusters) {
  return BisectionScheme<HypergraphMethod, TunedLevel>::bisect({level, clusters}, limits, settings,
                                                               seed, threads);
}

Vector<BlockId> bisect_recursively(const Level& level, const Job& job, std::uint64_t seed,
                                   Bisector bisector) {
  const BlockId blocks = level.bare.blocks_of(job.limits);
  Vector<BlockId> result(level.nodes(), 0);
  if (blocks == 1 || level.nodes() == 0) return result;
  const std::array<BlockId, 3> starts{0, blocks / 2, blocks};
  Level halved = level;
  for (BlockId& block : halved.bare.fixed) {
    if (block != kNoBlock) block = block < starts[1] ? 0 : 1;
  }
  const Vector<Weight> limits = limits_of_halves(level.bare, job, starts);
  Vector<BlockId> sides =
      bisector != nullptr
          ? bisector(halved, limits, job.preset.bisection, seed, job.threads, job.preset.clusters)
          : bisect_in_parallel(halved, job.within(limits, {}), seed);
  if (blocks == 2) return sides;

  Preset deeper = job.preset;
  deeper.bisection.repetitions =
      std::max(1, static_cast<int>(deeper.bisection.repetitions * deeper.repetition_decay));
  job.threads.for_each(2, [&](std::size_t side) {
    const auto is_inside = [&](NodeId u) { return sides[u] == static_cast<BlockId>(side); };
    Buffer<NodeId> rank = tabulate(job.threads, level.nodes(),
                                   [&](NodeId u) -> NodeId { return is_inside(u) ? 1 : 0; });
    const auto size = exclusive_sums<NodeId>(job.threads, rank);
    parallel_for(job.threads, level.nodes(),
                 [&](NodeId u) { rank[u] = is_inside(u) ? rank[u] : size; });
    Level part =
        contract(level, rank, size, job.threads,
                 job.objective == NetObjective::kCutNet ? Remnants::kDrop : Remnants::kKeep);
    for (BlockId& block : part.bare.fixed) block -= block == kNoBlock ? 0 : starts[side];
    const auto own = [&](std::span<const Weight> values) {
      const std::size_t each = values.size() / blocks;
      return values.subspan(starts[side] * each, (starts[side + 1] - starts[side]) * each);
    };
    const Job half{own(job.limits), job.objective, deeper,
                   job.threads,     job.progress,  own(job.floors)};
    const Vector<BlockId> inner = bisect_recursively(part, half, mix(~seed, side), bisector);
    parallel_for(job.threads, level.nodes(), [&](NodeId u) {
      if (is_inside(u)) result[u] = starts[side] + inner[rank[u]];
    });
  });
  return result;
}

}  // namespace sluice::multilevel::hyper
