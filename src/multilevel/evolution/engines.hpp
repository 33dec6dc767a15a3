// The two engines as evolution sees them. Their functions `partition`, `refine` and `rate` are
// found through these types, and are all that it uses, so every condition of a Problem carries
// over.
#pragma once

#include <string_view>

#include "graph/graph.hpp"
#include "graph/hypergraph.hpp"
#include "multilevel/graph/engine.hpp"
#include "multilevel/hypergraph/engine.hpp"

namespace sluice::multilevel::evolution {

struct GraphEngine {
  using Input = Graph;
  using Problem = multilevel::Problem;
  using Preset = multilevel::Preset;

  /// One cycle of the named preset, which coarsens as the caller's does.
  static Preset one_cycle_of(std::string_view name, const Preset& callers) {
    Preset preset = multilevel::preset_named(name);
    preset.coarsening.method = callers.coarsening.method;
    preset.population = 1;
    preset.cycles = 0;
    return preset;
  }

  /// What is left of a problem for a contracted input.
  static Problem without_conditions(const Problem& problem) {
    return {.limits = problem.limits, .hierarchy = problem.hierarchy, .floors = problem.floors};
  }
};

struct HypergraphEngine {
  using Input = Hypergraph;
  using Problem = hyper::Problem;
  using Preset = hyper::Preset;

  static Preset one_cycle_of(std::string_view name, const Preset& /*callers*/) {
    Preset preset = hyper::preset_named(name);
    preset.population = 1;
    preset.cycles = 0;
    return preset;
  }

  static Problem without_conditions(const Problem& problem) {
    return {.limits = problem.limits, .objective = problem.objective, .floors = problem.floors};
  }
};

}  // namespace sluice::multilevel::evolution
