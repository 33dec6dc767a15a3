// The operators that make a partition from none, two or several others: starts, the recombination
// of Sanders and Schulz, the same under looser limits as a mutation, and the solving of an overlay.
#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "core/context.hpp"
#include "core/random.hpp"
#include "core/types.hpp"
#include "multilevel/common/rating.hpp"
#include "multilevel/evolution/engines.hpp"
#include "multilevel/evolution/overlay_instance.hpp"

namespace sluice::multilevel::evolution {

struct RatedPartition {
  Vector<BlockId> labels;
  Rating rating;

  [[nodiscard]] const Rating& fitness() const { return rating; }
};

/// The presets coarsen differently, and which of them finds the best region depends on the input.
enum class Start : std::uint8_t {
  kPlain,  ///< One cycle of `eco`.
  kQuick,  ///< The best of a few by `fast`, and a V-cycle.
  kLoose,  ///< One under looser limits, and a V-cycle under the true ones.
};
inline constexpr int kKindsOfStart = 3;

/// Its functions may run side by side. Everything is borrowed.
template <class Engine>
class Breeder {
 public:
  using Input = typename Engine::Input;
  using Problem = typename Engine::Problem;
  using Preset = typename Engine::Preset;
  using Labels = std::span<const BlockId>;

  Breeder(const Input& input, const Problem& problem, const Preset& callers, Context& context);

  [[nodiscard]] RatedPartition start(Start kind, Random& random) const;
  /// A V-cycle from `parent` that contracts nothing which either cuts.
  [[nodiscard]] RatedPartition recombine(Labels parent, Labels mate, bool strong,
                                         Random& random) const;
  /// Recombines under looser limits, so that whole regions can change their block, and then
  /// recombines the result with `parent` under the true ones. It may be worse than `parent`.
  [[nodiscard]] RatedPartition mutate(Labels parent, Labels mate, Random& random) const;
  /// The best of several attempts on the parents' overlay, refined on the input.
  [[nodiscard]] RatedPartition solve_overlay(Parents parents, Random& random) const;

 private:
  [[nodiscard]] RatedPartition rated(Vector<BlockId> labels) const;
  [[nodiscard]] Vector<Weight> looser_limits(Random& random) const;

  const Input& input_;
  const Problem& problem_;
  Context& context_;
  Preset fast_;
  Preset eco_;
  Preset strong_;
};

extern template class Breeder<GraphEngine>;
extern template class Breeder<HypergraphEngine>;

}  // namespace sluice::multilevel::evolution
