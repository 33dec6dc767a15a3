// The presets of mapping, as changes to the engine's presets of the same names.
#include "multilevel/mapping/mapping_presets.hpp"

#include <algorithm>
#include <array>

#include "core/error.hpp"

namespace sluice::multilevel {
namespace {

constexpr BisectionSettings kQuickBisection{.repetitions = 1, .attempts = 2};
constexpr JetSettings kMediumJet{.cooling = 12, .patience = 2, .max_rounds = 20};
constexpr FmSettings kOneFmRound{.rounds = 1, .seeds = 2};
constexpr PairwiseSettings kSparseFlows{.rounds = 1, .depth = 3, .flow_degree = 8};

/// Bisections alone: the refinement of the whole mapping follows anyway.
constexpr StepEffort kQuickSplit{.bisection = kQuickBisection,
                                 .propagation_rounds = 0,
                                 .jet = JetSettings{},
                                 .fm = FmSettings{},
                                 .pairwise = PairwiseSettings{}};

/// Without Jet, whose rebalancing loses as much across the dear borders as its moves gain.
constexpr StepEffort kPolish{.propagation_rounds = 2,
                             .jet = JetSettings{},
                             .kway_fm_rounds = 0,
                             .fm = kOneFmRound,
                             .pairwise = kSparseFlows};

constexpr std::array kMappingPresets{
    MappingPreset{.name = "fastest", .nodes_per_element = 60, .far = {.initial_attempts = 4}},
    MappingPreset{
        .name = "fast",
        .far = {.initial_attempts = 4, .jet = kMediumJet, .pairwise = kSparseFlows},
        .middle = {.growth = 30, .nodes_per_block = 20},
        .near = kQuickSplit,
        .whole = {.propagation_rounds = 2,
                  .jet = JetSettings{},
                  .fm = FmSettings{.rounds = 1, .seeds = 2, .effort = 2, .max_degree = 8}}},
    MappingPreset{.name = "eco",
                  .far = {.initial_attempts = 4},
                  .middle = {.jet = kMediumJet},
                  .near = kQuickSplit,
                  .whole = kPolish},
    MappingPreset{.name = "strong",
                  .far = {.growth = 12,
                          .initial_attempts = 3,
                          .jet = kMediumJet,
                          .kway_fm_rounds = 0,
                          .fm = kOneFmRound,
                          .pairwise = PairwiseSettings{.rounds = 1, .depth = 6, .flow_degree = 8},
                          .population = 4},
                  .middle = {.growth = 12,
                             .nodes_per_block = 30,
                             .bisection = BisectionSettings{.repetitions = 2, .attempts = 4},
                             .initial_attempts = 2,
                             .jet = kMediumJet,
                             .kway_fm_rounds = 0,
                             .fm = kOneFmRound,
                             .pairwise = kSparseFlows},
                  .near = kQuickSplit,
                  .whole = kPolish},
};

}  // namespace

const MappingPreset& mapping_preset_for(const Preset& preset) {
  for (const MappingPreset& mapping : kMappingPresets) {
    if (mapping.name == preset.name) return mapping;
  }
  fail(Fault::kOption, "the preset '{}' has no settings for mapping", preset.name);
}

Preset with_effort(const Preset& preset, const StepEffort& effort) {
  Preset step = preset;
  step.coarsening.growth = effort.growth.value_or(preset.coarsening.growth);
  step.nodes_per_block = effort.nodes_per_block.value_or(preset.nodes_per_block);
  step.bisection = effort.bisection.value_or(preset.bisection);
  step.initial_attempts = effort.initial_attempts.value_or(preset.initial_attempts);
  step.propagation_rounds = effort.propagation_rounds.value_or(preset.propagation_rounds);
  step.jet = effort.jet.value_or(preset.jet);
  if (preset.fm.rounds > 0) {
    step.kway_fm_rounds = effort.kway_fm_rounds.value_or(preset.kway_fm_rounds);
    step.fm = effort.fm.value_or(preset.fm);
    step.pairwise = effort.pairwise.value_or(preset.pairwise);
  }
  step.population = std::min(preset.population, effort.population);
  step.shrinkage_per_start = 0;
  step.cycles = 0;
  return step;
}

}  // namespace sluice::multilevel
