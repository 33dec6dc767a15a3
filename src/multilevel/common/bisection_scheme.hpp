#pragma once

#include <algorithm>

#include "core/random.hpp"
#include "multilevel/common/best_of.hpp"
#include "multilevel/common/cycle.hpp"
#include "multilevel/common/limits.hpp"
#include "multilevel/common/presets.hpp"

namespace sluice::multilevel {

/// A multilevel bisection: a portfolio of grown sides on the coarsest level, and FM on each.
/// A Method is made from the repetition's number, and supplies what depends on the kind of level:
///
///     kPortfolio, kPassesOnAttempt, kPassesOnLevel   // Growths in turn; FM's passes
///     kNodesPerPatience                              // For each fruitless move that FM allows
///     bare(level)                                    // The graph engine's view of the nodes
///     coarsen(level, blocks, seed, threads)          // As for run_cycle
///     attach(level, sides, limits)                   // The two-way FM, until the next call
template <class Method, class AnyLevel>
class BisectionScheme {
 public:
  static Vector<BlockId> bisect(const AnyLevel& level, std::span<const Weight> limits,
                                const BisectionSettings& settings, std::uint64_t seed,
                                Threads& threads) {
    return best_of(settings.repetitions, threads, [&](std::size_t repetition) {
      BisectionScheme scheme(limits, settings.attempts, repetition, seed, threads,
                             level.nodes() >= kNodesForThreads);
      Vector<BlockId> sides = run_cycle(scheme, level);
      return Solution{std::move(sides), scheme.quality_};
    });
  }

  auto coarsen(const AnyLevel& level, std::span<const BlockId> blocks, int /*depth*/) {
    return method_.coarsen(level, blocks, random_.next(), threads_);
  }

  Vector<BlockId> initial(const AnyLevel& level, int depth) {
    const Vector<Weight> limits = limits_at(level, depth);
    const std::uint64_t seed = random_.next();
    Threads serial;
    return best_of(attempts_, is_large_ ? threads_ : serial, [&](std::size_t attempt) {
      const auto side = static_cast<BlockId>(attempt % 2);
      Solution solution{Vector<BlockId>(level.nodes()), {}};
      for (NodeId u = 0; u < level.nodes(); ++u) {
        solution.blocks[u] = level.is_fixed(u) ? Method::bare(level).fixed[u] : 1 - side;
      }
      std::optional<Method> own;
      auto& fm =
          (is_large_ ? own.emplace(repetition_) : method_).attach(level, solution.blocks, limits);
      Random random(mix(seed, attempt));
      fm.grow(side, Method::kPortfolio[attempt % Method::kPortfolio.size()], random);
      solution.quality = fm.improve(Method::kPassesOnAttempt, patience(level), random);
      return solution;
    });
  }

  void refine(const AnyLevel& level, std::span<BlockId> sides, int depth) {
    const Vector<Weight> limits = limits_at(level, depth);
    quality_ = method_.attach(level, sides, limits)
                   .improve(Method::kPassesOnLevel, patience(level), random_);
  }

 private:
  /// Smaller parts come in numbers, which keep the threads busy. Their attempts share one FM.
  static constexpr NodeId kNodesForThreads = 256;

  BisectionScheme(std::span<const Weight> limits, int attempts, std::size_t repetition,
                  std::uint64_t seed, Threads& threads, bool is_large)
      : limits_(limits),
        attempts_(attempts),
        repetition_(repetition),
        method_(repetition),
        random_(mix(seed, repetition)),
        threads_(threads),
        is_large_(is_large) {}

  static std::size_t patience(const AnyLevel& level) {
    return std::clamp<std::size_t>(level.nodes() / Method::kNodesPerPatience, 12, 100);
  }

  [[nodiscard]] Vector<Weight> limits_at(const AnyLevel& level, int depth) const {
    if (depth == 0) return {limits_.begin(), limits_.end()};
    return coarse_limits(Method::bare(level), limits_);
  }

  std::span<const Weight> limits_;
  int attempts_;
  std::size_t repetition_;
  Method method_;
  Random random_;
  Threads& threads_;
  bool is_large_;
  Quality quality_;
};

}  // namespace sluice::multilevel
