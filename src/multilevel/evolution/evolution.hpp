// A memetic algorithm for partitions, after Sanders and Schulz, and Andre, Schlag and Schulz.
//
// What a generation does depends on its number and on those before it, but not on the time, the
// threads or how many are to come. So a run that was stopped equals one of so many generations.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "containers/vector.hpp"
#include "core/context.hpp"
#include "core/types.hpp"
#include "multilevel/evolution/engines.hpp"
#include "multilevel/evolution/termination.hpp"

namespace sluice::multilevel::evolution {

struct Plan {
  /// A generation has at least so many offspring. More keep more threads busy, but know less of
  /// each other's gains.
  static constexpr int kLeastOffspring = 4;
  /// More members keep more regions in play, and give each less time.
  static constexpr std::size_t kUsualPopulation = 16;

  std::optional<std::int64_t> generations{};  ///< Without it, only a Termination ends the run.
  int islands = 1;
  std::size_t population = kUsualPopulation;  ///< The most on each island, 2 at least.
  int side_by_side = kLeastOffspring;  ///< The most offspring in the making. It changes no result.
  std::uint64_t seed = 0;

  /// Of a generation, on all islands together.
  [[nodiscard]] int offspring() const {
    return (kLeastOffspring + islands - 1) / islands * islands;
  }
};

enum class Ending : std::uint8_t {
  kComplete,  ///< The generations are made, or no partition can be better.
  kStopped,   ///< By the Termination.
  kOutOfMemory,
};

struct Outcome {
  Vector<BlockId> blocks;
  std::int64_t generations = 0;  ///< Those that were completed. Only they count for `blocks`.
  Ending ending = Ending::kComplete;
};

/// Returns `first`, a result of the engine's, or a partition with a better Rating. Only
/// `termination` hears of the progress, and a stop interrupts the offspring in the making.
Outcome evolve(const Graph& graph, const Problem& problem, const Preset& preset,
               Vector<BlockId> first, const Plan& plan, Context& context, Termination& termination);
Outcome evolve(const Hypergraph& hypergraph, const hyper::Problem& problem,
               const hyper::Preset& preset, Vector<BlockId> first, const Plan& plan,
               Context& context, Termination& termination);

}  // namespace sluice::multilevel::evolution
