#include "multilevel/hypergraph/bisection.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "multilevel/common/bisection_scheme.hpp"
#include "multilevel/common/limits.hpp"
#include "multilevel/hypergraph/coarsen.hpp"
#include "multilevel/hypergraph/two_way_fm.hpp"

namespace sluice::multilevel::hyper {
namespace {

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
  Vector<BlockId> sides = bisector(halved, limits_of_halves(level.bare, job, starts),
                                   job.preset.bisection, seed, job.threads, job.preset.clusters);
  if (blocks == 2) return sides;

  Preset deeper = job.preset;
  deeper.bisection.repetitions =
      std::max(1, static_cast<int>(deeper.bisection.repetitions * deeper.repetition_decay));
  job.threads.for_each(2, [&](std::size_t side) {
    Buffer<NodeId> rank(level.nodes());
    NodeId size = 0;
    for (NodeId u = 0; u < level.nodes(); ++u) {
      rank[u] = sides[u] == static_cast<BlockId>(side) ? size++ : kNoNode;
    }
    Level part =
        contract(level, rank, size,
                 job.objective == NetObjective::kCutNet ? Remnants::kDrop : Remnants::kKeep);
    for (BlockId& block : part.bare.fixed) block -= block == kNoBlock ? 0 : starts[side];
    const auto own = [&](std::span<const Weight> values) {
      const std::size_t each = values.size() / blocks;
      return values.subspan(starts[side] * each, (starts[side + 1] - starts[side]) * each);
    };
    const Job half{own(job.limits), job.objective, deeper,
                   job.threads,     job.progress,  own(job.floors)};
    const Vector<BlockId> inner = bisect_recursively(part, half, mix(~seed, side), bisector);
    for (NodeId u = 0; u < level.nodes(); ++u) {
      if (rank[u] != kNoNode) result[u] = starts[side] + inner[rank[u]];
    }
  });
  return result;
}

}  // namespace sluice::multilevel::hyper
