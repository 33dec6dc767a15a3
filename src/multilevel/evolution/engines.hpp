// The two engines as evolution sees them. Their functions `partition`, `refine` and `rate` are
// found through these types, and are all that it uses, so every condition of a Problem carries
// over.
#pragma once

#include <algorithm>
#include <cstddef>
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
  static Preset one_cycle_of(std::string_view name, const Preset& callers, const Input& graph,
                             const Problem& problem) {
    // On three-dimensional meshes, slower cooling gains more than further cycles would.
    constexpr JetSettings kSlowJet{.cooling = 60, .patience = 8, .max_rounds = 120};
    // The coarsest graph gets an attempt for each time that it is so much smaller than the input,
    // which adds about a quarter to a start. Mapping has attempts of its own.
    constexpr std::size_t kShrinkagePerAttempt = 12;
    constexpr std::size_t kMostAttempts = 6;
    // A search has time for the refiners that gain the last few tenths of a per cent.
    constexpr FmSettings kFullFm{.rounds = 2, .seeds = 2, .max_skewed_degree = 20};
    constexpr PairwiseSettings kDeepFlows{.rounds = 2, .depth = 6, .flow_degree = 20};
    Preset preset = multilevel::preset_named(name);
    if (name != "fast") preset.fm = kFullFm;
    if (name == "strong") preset.pairwise = kDeepFlows;
    preset.coarsening.method = callers.coarsening.method;
    if (name != "fast") preset.jet = kSlowJet;
    if (problem.hierarchy == nullptr) {
      const std::size_t shrinkage =
          graph.nodes() / (problem.limits.size() * preset.nodes_per_block);
      preset.initial_attempts = static_cast<int>(
          std::clamp<std::size_t>(shrinkage / kShrinkagePerAttempt, 1, kMostAttempts));
    }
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

  static Preset one_cycle_of(std::string_view name, const Preset& /*callers*/,
                             const Input& /*hypergraph*/, const Problem& /*problem*/) {
    Preset preset = hyper::preset_named(name);
    preset.population = 1;
    preset.groups.rounds = 0;
    preset.cycles = 0;
    return preset;
  }

  static Problem without_conditions(const Problem& problem) {
    return {.limits = problem.limits, .objective = problem.objective, .floors = problem.floors};
  }
};

}  // namespace sluice::multilevel::evolution
