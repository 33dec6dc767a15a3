// What every step of the hypergraph engine is told.
#pragma once

#include <span>

#include "core/context.hpp"
#include "core/threads.hpp"
#include "graph/hypergraph.hpp"
#include "multilevel/hypergraph/presets.hpp"

namespace sluice::multilevel::hyper {

/// All of it is borrowed.
struct Job {
  std::span<const Weight> limits;  ///< A value for each block and constraint, as for Loads.
  NetObjective objective;
  const Preset& preset;
  Threads& threads;
  const Progress& progress;
  std::span<const Weight> floors{};  ///< Empty, or the least first weight of each block.

  [[nodiscard]] Job within(std::span<const Weight> other_limits,
                           std::span<const Weight> other_floors) const {
    return {other_limits, objective, preset, threads, progress, other_floors};
  }
};

}  // namespace sluice::multilevel::hyper
