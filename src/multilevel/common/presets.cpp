#include "multilevel/common/presets.hpp"

#include <array>

#include "core/error.hpp"

namespace sluice::multilevel {
namespace {

constexpr std::array kPresets{
    Preset{.name = "fastest",
           .coarsening = {.rounds = 1, .growth = 24, .skewed_growth = 1000},
           .nodes_per_block = 30,
           .bisection = {.repetitions = 1, .attempts = 2},
           .initial_attempts = 1,
           .propagation_rounds = 3,
           .jet = {},
           .fm = {},
           .pairwise = {},
           .volume = {.effort = 1},
           .swap_distance = 0,
           .cycles = 0},
    Preset{.name = "fast",
           .coarsening = {.rounds = 1, .growth = 16, .skewed_growth = 1000},
           .nodes_per_block = 40,
           .bisection = {.repetitions = 1, .attempts = 4},
           .initial_attempts = 1,
           .shrinkage_per_start = 200,
           .propagation_rounds = 0,
           .jet = {.cooling = 6, .patience = 2, .max_rounds = 12, .least_return = 0.004},
           .fm = {.rounds = 1, .seeds = 2, .effort = 2, .max_degree = 20},
           .pairwise = {},
           .volume = {.effort = 3},
           .swap_distance = 0,
           .cycles = 0},
    Preset{.name = "eco",
           .coarsening = {.rounds = 2, .growth = 8, .skewed_growth = 24},
           .nodes_per_block = 60,
           .bisection = {.repetitions = 2, .attempts = 6},
           .initial_attempts = 1,
           .shrinkage_per_start = 20,
           .propagation_rounds = 0,
           .jet = {.cooling = 14, .patience = 2, .max_rounds = 20, .least_return = 0.0005},
           .fm = {.rounds = 1, .seeds = 2, .max_degree = 8},
           .pairwise = {.rounds = 1, .depth = 3, .flow_degree = 8, .max_degree = 20},
           .swap_distance = 2,
           .cycles = 0},
    Preset{.name = "strong",
           .coarsening = {.rounds = 1, .growth = 6, .skewed_growth = 16},
           .nodes_per_block = 60,
           .bisection = {.repetitions = 2, .attempts = 6},
           .initial_attempts = 1,
           .propagation_rounds = 0,
           .jet = {.cooling = 24, .patience = 2, .max_rounds = 40},
           .kway_fm_rounds = 1,
           .fm = {.rounds = 1, .seeds = 2, .max_degree = 8},
           .pairwise = {.rounds = 1, .depth = 4, .flow_degree = 20, .max_degree = 30},
           .volume = {.effort = 100, .most_sweeps = 1000},
           .swap_distance = 10,
           .population = 6,
           .cycles = 0},
};

}  // namespace

const Preset& preset_named(std::string_view name) {
  for (const Preset& preset : kPresets) {
    if (preset.name == name) return preset;
  }
  fail(Fault::kOption, "there is no preset '{}'; choose fastest, fast, eco or strong", name);
}

}  // namespace sluice::multilevel
