#include "multilevel/initial/bisection.hpp"

#include <algorithm>

#include "multilevel/best_of.hpp"
#include "multilevel/coarsening/coarsen.hpp"
#include "multilevel/initial/two_way_fm.hpp"
#include "multilevel/limits.hpp"

namespace sluice::multilevel {
namespace {

class BisectionScheme {
 public:
  BisectionScheme(std::span<const Weight> limits, int attempts, Coarsening method,
                  std::uint64_t seed)
      : limits_(limits), attempts_(attempts), method_(method), random_(seed) {}

  [[nodiscard]] Quality quality() const { return quality_; }

  std::optional<Coarser<Level>> coarsen(const Level& level, std::span<const BlockId> blocks,
                                        int /*depth*/) {
    // Small clusters would leave a dense graph nearly all its edges, level after level.
    const bool dense = level.graph.entries() > 40 * level.nodes() + 100'000;
    const CoarseningSettings settings{.method = dense ? Coarsening::kClustering : method_,
                                      .growth = dense ? 64 : 4};
    return multilevel::coarsen(level, blocks, kCoarsestNodes * level.constraints, settings,
                               random_.next(), serial_);
  }

  /// The portfolio: either side grown greedily, and breadth-first growth, each followed by FM.
  std::vector<BlockId> initial(const Level& level, int depth) {
    const std::vector<Weight> limits = limits_at(level, depth);
    Solution best;
    std::vector<BlockId> blocks(level.nodes());
    for (int attempt = 0; attempt < attempts_; ++attempt) {
      const BlockId side = attempt % 2;
      for (NodeId u = 0; u < level.nodes(); ++u) {
        blocks[u] = level.is_fixed(u) ? level.fixed[u] : 1 - side;
      }
      Assignment state(level, blocks, limits);
      fm_.attach(state);
      fm_.grow(side, attempt % 3 != 2, random_);
      const Quality quality = fm_.improve(kPassesOnAttempt, patience(level), random_);
      if (attempt == 0 || quality < best.quality) best = {blocks, quality};
    }
    return std::move(best.blocks);
  }

  void refine(const Level& level, std::span<BlockId> blocks, int depth) {
    const std::vector<Weight> limits = limits_at(level, depth);
    Assignment state(level, blocks, limits);
    fm_.attach(state);
    quality_ = fm_.improve(kPassesOnLevel, patience(level), random_);
  }

 private:
  static constexpr std::size_t kCoarsestNodes = 40;
  static constexpr int kPassesOnAttempt = 2;
  static constexpr int kPassesOnLevel = 4;

  static std::size_t patience(const Level& level) {
    return std::clamp<std::size_t>(level.nodes() / 20, 12, 100);
  }

  [[nodiscard]] std::vector<Weight> limits_at(const Level& level, int depth) const {
    return depth == 0 ? std::vector(limits_.begin(), limits_.end()) : coarse_limits(level, limits_);
  }

  std::span<const Weight> limits_;
  int attempts_;
  Coarsening method_;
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
    const bool matches = repetition % 2 == 1;
    const Coarsening method = matches ? Coarsening::kGreedyMatching : Coarsening::kClustering;
    BisectionScheme scheme(limits, settings.attempts, method, mix(seed, repetition));
    std::vector<BlockId> blocks = run_cycle(scheme, level);
    return Solution{std::move(blocks), scheme.quality()};
  });
}

}  // namespace sluice::multilevel
