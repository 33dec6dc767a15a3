#include "run/algorithm_table.hpp"

#include <algorithm>
#include <limits>

#include "run/in_memory.hpp"
#include "run/streaming.hpp"

namespace sluice {
namespace {

using enum Command;
using enum Algorithm::Trait;

constexpr std::string_view kPartitioning =
    "algorithm blocks imbalance objective hierarchy distances target-weights fixed-blocks "
    "total-node-weight total-edge-weight";
constexpr std::string_view kBatching = "passes batch-size priority-buffer ghosts";
constexpr std::string_view kBounds = "underload capacities imbalances";
constexpr std::string_view kLevels =
    "preset coarsening cycles contiguous groups few-neighbors node-sizes initial-blocks "
    "previous-blocks migration-cost time-limit generations islands population";
constexpr std::string_view kBalls = "algorithm motif depths max-ball-volume";
constexpr unsigned kOnePass = kGraphs | kHypergraphs | kOverMpi;
/// What a stream takes about a tenth of a second for.
constexpr std::int64_t kBriefRun = 3 << 20;
constexpr std::int64_t kAnySize = std::numeric_limits<std::int64_t>::max();

// clang-format off
constexpr Algorithm kAlgorithmTable[] = {
  {.command = kPartition, .name = "hash", .traits = kOnePass,
   .accepts = {kPartitioning, "passes"},
   .serial_below = 1 << 20, .memory = one_pass_need, .start = Rule::kHash},
  {.command = kPartition, .name = "ldg", .traits = kOnePass,
   .accepts = {kPartitioning, "passes"},
   .serial_below = 1 << 20, .memory = one_pass_need, .start = Rule::kLdg},
  {.command = kPartition, .name = "fennel", .traits = kOnePass,
   .accepts = {kPartitioning, "passes deterministic"},
   .ranks = {.input = 4, .mapping = 5, .stream = 1, .mpi = 2},
   .serial_below = 1 << 20, .memory = one_pass_need, .start = Rule::kFennel},
  {.command = kPartition, .name = "multisection", .traits = kOnePass,
   .accepts = {kPartitioning, "passes deterministic score sections hashed-levels"},
   .ranks = {.input = 5, .mapping = 4, .stream = 2, .mpi = 3},
   .serial_below = 1 << 20, .memory = multisection_need, .start = Rule::kMultisection},
  {.command = kPartition, .name = "buffered", .traits = kGraphs | kAdaptsToRoom,
   .accepts = {kPartitioning, kBatching},
   .ranks = {.input = 3, .mapping = 3, .stream = 3},
   .serial_below = 1 << 20, .huge_pages_below = kBriefRun,
   .memory = graph_buffered_need, .start = start_graph_buffered},
  {.command = kPartition, .name = "buffered", .traits = kHypergraphs | kAdaptsToRoom,
   .accepts = {kPartitioning, kBatching},
   .ranks = {.input = 3, .mapping = 3, .stream = 3},
   .huge_pages_below = kBriefRun,
   .memory = hypergraph_buffered_need, .start = start_hypergraph_buffered},
  {.command = kPartition, .name = "sketch",
   .traits = kGraphs | kOverMpi | kAdaptsToRoom | kPassesOnlyGain | kKeepsInput | kSeveralWeights |
             kRunsEngine,
   .accepts = {kPartitioning, kBounds, "passes batch-size"},
   .ranks = {.input = 2, .mapping = 2, .stream = 4, .mpi = 1},
   .memory = sketch_need, .start = start_sketch},
  {.command = kPartition, .name = "sketch",
   .traits = kHypergraphs | kAdaptsToRoom | kPassesOnlyGain | kKeepsInput | kRunsEngine,
   .accepts = {kPartitioning, kBounds, "passes"},
   .ranks = {.input = 2, .mapping = 2, .stream = 4},
   .memory = hypergraph_sketch_need, .start = start_sketch},
  {.command = kPartition, .name = "multilevel",
   .traits = kGraphs | kLoadsInput | kSeveralWeights | kRunsEngine | kMinimisesVolume,
   .accepts = {kPartitioning, kBounds, kLevels},
   .ranks = {.input = 1, .mapping = 1, .stream = 5},
   .size_per_thread = 1 << 18, .memory = graph_multilevel_need, .start = start_multilevel},
  {.command = kPartition, .name = "multilevel",
   .traits = kHypergraphs | kLoadsInput | kSeveralWeights | kRunsEngine,
   .accepts = {kPartitioning, kBounds, kLevels},
   .ranks = {.input = 1, .mapping = 1, .stream = 5},
   .memory = hypergraph_multilevel_need, .start = start_multilevel},
  {.command = kPartition, .name = "live", .traits = kGraphs | kTakesChanges | kRunsEngine,
   .accepts = {"algorithm blocks imbalance objective target-weights total-node-weight total-edge-weight",
               "move-price max-moves repair-after"},
   .ranks = {.stream = 6},
   .memory = live_need, .start = start_live},

  {.command = kCluster, .name = "multilevel", .traits = kGraphs,
   .accepts = {"algorithm"},
   .ranks = {.input = 1},
   .serial_below = 1 << 17, .huge_pages_below = kAnySize,
   .memory = signed_multilevel_need, .start = signed_clustering::Algorithm::kMultilevel},
  {.command = kCluster, .name = "gaec", .traits = kGraphs,
   .accepts = {"algorithm"},
   .serial_below = 1 << 18, .huge_pages_below = kAnySize,
   .memory = gaec_need, .start = signed_clustering::Algorithm::kGreedy},
  {.command = kCluster, .name = "memetic", .traits = kGraphs | kOverMpi,
   .accepts = {"algorithm time-limit generations islands population"},
   .ranks = {.input = 2, .mpi = 1},
   .huge_pages_below = kAnySize,
   .memory = memetic_need, .start = signed_clustering::Algorithm::kMemetic},

  {.command = kLocal, .name = "flow", .traits = kGraphs,
   .accepts = {kBalls, "expansion"},
   .ranks = {.input = 1},
   .huge_pages_below = kAnySize,
   .memory = local_need, .start = local::Algorithm::kFlow},
  {.command = kLocal, .name = "partition", .traits = kGraphs,
   .accepts = {kBalls, "model bisections"},
   .ranks = {.input = 2},
   .huge_pages_below = kAnySize,
   .memory = local_need, .start = local::Algorithm::kPartition},

  {.command = kEvaluate, .name = "",
   .accepts = {"blocks imbalance hierarchy distances target-weights groups node-sizes", kBounds}},
  {.command = kConvert, .name = "", .accepts = {"output-format"}},
  {.command = kCheck, .name = ""},
};
// clang-format on

/// Whether an earlier row of its command has its name, for another kind of input.
bool repeats_name(const Algorithm& algorithm) {
  return std::any_of(kAlgorithmTable, &algorithm, [&](const Algorithm& earlier) {
    return earlier.command == algorithm.command && earlier.name == algorithm.name;
  });
}

}  // namespace

std::string_view command_name(Command command) {
  constexpr std::string_view kCommands[] = {"partition", "cluster", "local",
                                            "evaluate",  "convert", "check"};
  return kCommands[static_cast<int>(command)];
}

bool Algorithm::honours(const OptionSpec& option) const {
  return option.reach != Reach::kSome || std::ranges::any_of(accepts, [&](std::string_view names) {
           return option.is_among(names);
         });
}

std::string Algorithm::label() const {
  return std::string(command_name(command)).append(name.empty() ? "" : ":").append(name);
}

std::span<const Algorithm> algorithm_table() { return kAlgorithmTable; }

std::string algorithm_choices() {
  std::string choices = "auto";
  for (const Algorithm& algorithm : kAlgorithmTable) {
    const bool is_first =
        std::ranges::find(kAlgorithmTable, algorithm.name, &Algorithm::name) == &algorithm;
    if (is_first && !algorithm.name.empty()) choices.append("|").append(algorithm.name);
  }
  return choices;
}

std::string users_of(const OptionSpec& option) {
  std::string users;
  for (const Algorithm& algorithm : kAlgorithmTable) {
    if (!algorithm.honours(option) || repeats_name(algorithm)) continue;
    users.append(users.empty() ? "" : " ").append(algorithm.label());
  }
  return users;
}

}  // namespace sluice
