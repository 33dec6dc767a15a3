#include "multilevel/presets.hpp"

#include <array>

#include "core/error.hpp"

namespace sluice::multilevel {
namespace {

constexpr std::array kPresets{
    Preset{.name = "fastest",
           .coarsening = {.rounds = 1, .growth = 12},
           .nodes_per_block = 30,
           .bisection = {.repetitions = 1, .attempts = 2},
           .initial_attempts = 1,
           .propagation_rounds = 3,
           .jet = {},
           .fm = {},
           .pairwise = {},
           .swap_distance = 0,
           .cycles = 0},
    Preset{.name = "fast",
           .coarsening = {.rounds = 2, .growth = 8},
           .nodes_per_block = 40,
           .bisection = {.repetitions = 1, .attempts = 4},
           .initial_attempts = 1,
           .propagation_rounds = 0,
           .jet = {.patience = 3, .max_rounds = 12},
           .fm = {},
           .pairwise = {},
           .swap_distance = 0,
           .cycles = 0},
    Preset{.name = "eco",
           .coarsening = {.rounds = 2, .growth = 4},
           .nodes_per_block = 60,
           .bisection = {.repetitions = 2, .attempts = 6},
           .initial_attempts = 1,
           .propagation_rounds = 0,
           .jet = {.patience = 6, .max_rounds = 40},
           .fm = {.rounds = 2},
           .pairwise = {},
           .swap_distance = 0,
           .cycles = 0},
    Preset{.name = "strong",
           .coarsening = {.rounds = 3, .growth = 3},
           .nodes_per_block = 100,
           .bisection = {.repetitions = 4, .attempts = 8},
           .initial_attempts = 4,
           .propagation_rounds = 0,
           .jet = {.patience = 12, .max_rounds = 100, .runs = 2},
           .fm = {.rounds = 4, .patience = 100, .effort = 10},
           .pairwise = {},
           .swap_distance = 10,
           .cycles = 2},
};

}  // namespace

const Preset& preset_named(std::string_view name) {
  for (const Preset& preset : kPresets) {
    if (preset.name == name) return preset;
  }
  fail(Fault::kOption, "there is no preset '{}'; choose fastest, fast, eco or strong", name);
}

}  // namespace sluice::multilevel
