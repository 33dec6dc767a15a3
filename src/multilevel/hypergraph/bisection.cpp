#include "multilevel/hypergraph/bisection.hpp"

#include <algorithm>
#include <bit>

#include "multilevel/best_of.hpp"
#include "multilevel/hypergraph/coarsen.hpp"
#include "multilevel/hypergraph/two_way_fm.hpp"
#include "multilevel/limits.hpp"

namespace sluice::multilevel::hyper {
namespace {

constexpr std::size_t kCoarsestBisection = 100;

class HalvingScheme {
 public:
  HalvingScheme(std::span<const Weight> limits, int attempts, std::uint64_t seed)
      : limits_(limits), attempts_(attempts), random_(seed) {}

  [[nodiscard]] Quality quality() const { return quality_; }

  std::optional<Coarser<Level>> coarsen(const Level& level, std::span<const BlockId> blocks,
                                        int /*depth*/) {
    return hyper::coarsen(level, blocks, kCoarsestBisection, 3, random_.next(), serial_);
  }

  std::vector<BlockId> initial(const Level& level, int depth) {
    using enum TwoWayFm::Growth;
    constexpr std::array kPortfolio{kGreedy, kGreedy, kBreadthFirst, kGreedy, kRandom};
    Solution best;
    std::vector<BlockId> sides(level.nodes());
    for (int attempt = 0; attempt < attempts_; ++attempt) {
      const BlockId side = attempt % 2;
      for (NodeId u = 0; u < level.nodes(); ++u) {
        sides[u] = level.is_fixed(u) ? level.bare.fixed[u] : 1 - side;
      }
      fm_.attach(level, sides, limits_at(level, depth));
      fm_.grow(side, kPortfolio[attempt % kPortfolio.size()], random_);
      const Quality quality = fm_.improve(3, patience(level), random_);
      if (attempt == 0 || quality < best.quality) best = {sides, quality};
    }
    return std::move(best.blocks);
  }

  void refine(const Level& level, std::span<BlockId> sides, int depth) {
    fm_.attach(level, sides, limits_at(level, depth));
    quality_ = fm_.improve(6, patience(level), random_);
  }

 private:
  static std::size_t patience(const Level& level) {
    return std::clamp<std::size_t>(level.nodes() / 6, 12, 100);
  }

  [[nodiscard]] std::vector<Weight> limits_at(const Level& level, int depth) const {
    if (depth == 0) return {limits_.begin(), limits_.end()};
    return coarse_limits(level.bare, limits_);
  }

  std::span<const Weight> limits_;
  int attempts_;
  Random random_;
  Threads serial_;
  TwoWayFm fm_;
  Quality quality_;
};

}  // namespace

std::vector<BlockId> bisect(const Level& level, std::span<const Weight> limits,
                            const BisectionSettings& settings, std::uint64_t seed,
                            Threads& threads) {
  return best_of(settings.repetitions, threads, [&](std::size_t repetition) {
    HalvingScheme scheme(limits, settings.attempts, mix(seed, repetition));
    std::vector<BlockId> sides = run_cycle(scheme, level);
    return Solution{std::move(sides), scheme.quality()};
  });
}

std::vector<BlockId> bisect_recursively(const Level& level, std::span<const Weight> limits,
                                        NetObjective objective, const BisectionSettings& settings,
                                        std::uint64_t seed, Threads& threads) {
  const auto blocks = static_cast<BlockId>(limits.size());
  std::vector<BlockId> result(level.nodes(), 0);
  if (blocks == 1 || level.nodes() == 0) return result;
  const std::array<BlockId, 3> starts{0, blocks / 2, blocks};
  Level halved = level;
  for (BlockId& block : halved.bare.fixed) {
    if (block != kNoBlock) block = block < starts[1] ? 0 : 1;
  }
  // Early cuts get more than their share of the slack: they rarely use it all.
  const double slack = std::min(1.0, 1.5 / static_cast<double>(std::bit_width(limits.size() - 1)));
  std::vector<BlockId> sides =
      bisect(halved, group_limits(level.bare, limits, starts, slack), settings, seed, threads);
  if (blocks == 2) return sides;

  threads.for_each(2, [&](std::size_t side) {
    Buffer<NodeId> rank(level.nodes());
    NodeId size = 0;
    for (NodeId u = 0; u < level.nodes(); ++u) {
      rank[u] = sides[u] == static_cast<BlockId>(side) ? size++ : kNoNode;
    }
    Level part = contract(level, rank, size,
                          objective == NetObjective::kCutNet ? Remnants::kDrop : Remnants::kKeep);
    for (BlockId& block : part.bare.fixed) block -= block == kNoBlock ? 0 : starts[side];
    const std::vector<BlockId> inner =
        bisect_recursively(part, limits.subspan(starts[side], starts[side + 1] - starts[side]),
                           objective, settings, mix(~seed, side), threads);
    for (NodeId u = 0; u < level.nodes(); ++u) {
      if (rank[u] != kNoNode) result[u] = starts[side] + inner[rank[u]];
    }
  });
  return result;
}

}  // namespace sluice::multilevel::hyper
