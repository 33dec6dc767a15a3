#include "multilevel/hypergraph/presets.hpp"

#include <algorithm>
#include <array>

namespace sluice::multilevel::hyper {
namespace {

constexpr ClusterSettings kNaturalClusters{.rated_pins = 16,
                                           .max_net_size = 500,
                                           .leeway = 3,
                                           .lightest_first = true,
                                           .bisected_nodes = 64};

constexpr std::array kHypergraphPresets{
    Preset{.name = "fastest",
           .community_rounds = 0,
           .shrink = 4,
           .nodes_per_block = 30,
           .bisection = {.repetitions = 1, .attempts = 3},
           .initial_attempts = 1,
           .fm = {.rounds = 1, .seeds = 400, .patience = 30, .effort = 1},
           .searches = {.batches = 4, .most_pins = 10000},
           .population = 1,
           .cycles = 0},
    Preset{.name = "fast",
           .community_rounds = 0,
           .shrink = 3,
           .nodes_per_block = 60,
           .bisection = {.repetitions = 2, .attempts = 6},
           .initial_attempts = 1,
           .fm = {.rounds = 2, .seeds = 12, .patience = 30, .effort = 1},
           .least_fm_steps = 4,
           .population = 1,
           .cycles = 0},
    Preset{.name = "eco",
           .community_rounds = 1,
           .clusters = kNaturalClusters,
           .shrink = 3,
           .nodes_per_block = 120,
           .bisection = {.repetitions = 5, .attempts = 12},
           .repetition_decay = 0.8,
           .initial_attempts = 1,
           .fm = {.rounds = 2, .seeds = 20, .patience = 30, .effort = 1.5},
           .least_fm_steps = 4,
           .flows = {.rounds = 1, .growth = 7},
           .population = 1,
           .cycles = 0},
    Preset{.name = "strong",
           .community_rounds = 2,
           .clusters = kNaturalClusters,
           .shrink = 2.5,
           .nodes_per_block = 160,
           .bisection = {.repetitions = 6, .attempts = 8},
           .repetition_decay = 0.8,
           .initial_attempts = 2,
           .fm = {.rounds = 4, .seeds = 10, .patience = 60, .effort = 2},
           .least_fm_steps = 4,
           .searches = {.batches = 16, .most_pins = 10000},
           .flows = {.rounds = 2, .levels = 3, .growth = 24, .arcs_per_pin = 400},
           .groups = {.rounds = 6},
           .population = 4,
           .cycles = 1},
};

}  // namespace

const Preset& preset_named(std::string_view name) {
  return *std::ranges::find(kHypergraphPresets, multilevel::preset_named(name).name, &Preset::name);
}

}  // namespace sluice::multilevel::hyper
