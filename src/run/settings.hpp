// A run's options, parsed once into typed values. Nothing that takes Settings sees an option's
// name.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "clustering/local/settings.hpp"
#include "clustering/signed/memetic.hpp"
#include "io/formats/reading.hpp"
#include "multilevel/common/presets.hpp"
#include "run/options.hpp"
#include "streaming/buffered/graph/settings.hpp"

namespace sluice {

enum class Objective { kCut, kConnectivity, kCutNet, kVolume };

/// A block for each node, in the caller's base and unchecked.
struct BlockList {
  const char* name = "";  ///< For messages.
  bool given = false;
  std::span<const std::int64_t> blocks;
};

/// An optional value is empty where the caller left the choice to the library. Copies are cheap.
struct Settings {
  explicit Settings(Options given = {});

  /// Holds the lists that the spans point into, and knows which options were set.
  Options options;
  std::optional<std::string_view> algorithm;

  // What a partition has to achieve.
  std::int64_t blocks;  ///< Or kUnknown.
  std::optional<Objective> objective;
  double imbalance;
  std::optional<double> underload;
  std::optional<std::span<const std::int64_t>> hierarchy;
  std::optional<std::span<const std::int64_t>> distances;
  std::span<const double> target_weights;
  std::span<const Weight> capacities;
  std::span<const double> imbalances;
  bool imbalance_given;
  BlockList fixed_blocks;
  BlockList groups;
  std::optional<std::span<const Weight>> node_sizes;
  Weight total_node_weight;  ///< Or kUnknown.
  Weight total_edge_weight;  ///< Or kUnknown.

  struct Streaming {
    std::optional<std::int64_t> most_passes;
    bool deterministic;
    bool ldg_sections;
    BlockId sections;
    bool sections_given;
    int hashed_levels;
    BufferedSettings batches;

    [[nodiscard]] std::int64_t passes() const { return most_passes.value_or(1); }
  } streaming{};

  struct Multilevel {
    std::string_view preset;
    multilevel::Coarsening coarsening;
    int cycles;
    bool contiguous;
    bool few_neighbors;
    BlockList initial_blocks;
    BlockList previous_blocks;
    double migration_cost;
  } levels{};

  struct Live {
    double move_price;
    std::optional<std::int64_t> most_moves;
    double repair_after;
  } repairs{};

  std::optional<double> time_limit;
  signed_clustering::MemeticSettings memetic;

  struct Local {
    local::Motif motif;
    std::string_view motif_name;
    std::optional<local::Expansion> expansion;
    std::string_view expansion_name;
    std::optional<local::ModelKind> model;
    std::span<const std::int64_t> depths;
    Weight max_ball_volume;
    int bisections;
  } balls{};

  ReadSettings reading;
  Format output_format;

  int threads;
  int wanted_threads;  ///< Before the budget has lowered them, for want of knowing the input.
  std::uint64_t seed;
  std::int64_t max_memory;     ///< Or kUnknown.
  std::int64_t memory_in_use;  ///< What the caller declares, and the options' lists.
  int base;
  bool base_given;

  Progress::Listener on_progress;
  AssignmentListener on_assignment;
};

/// The name of a format among the option's choices.
std::string_view format_name(Format format);

}  // namespace sluice
