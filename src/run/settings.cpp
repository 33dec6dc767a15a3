#include "run/settings.hpp"

#include <algorithm>

namespace sluice {
namespace {

/// For an enumeration in the order of the option's choices.
template <class Enum>
Enum choice_as(const Options& options, std::string_view name) {
  return static_cast<Enum>(options.choice_index(name));
}

/// The same, where the first choice is `auto` and the enumeration has the others.
template <class Enum>
std::optional<Enum> unless_auto(const Options& options, std::string_view name) {
  const int index = options.choice_index(name);
  return index == 0 ? std::nullopt : std::optional(static_cast<Enum>(index - 1));
}

template <class Value>
std::optional<Value> if_set(const Options& options, std::string_view name,
                            Value (Options::*get)(std::string_view) const) {
  return options.is_set(name) ? std::optional((options.*get)(name)) : std::nullopt;
}

template <class Number>
Number number(const Options& options, std::string_view name) {
  return static_cast<Number>(options.integer(name));
}

BlockList block_list(const Options& options, const char* name) {
  return {name, options.is_set(name), options.integers(name)};
}

Settings::Streaming streaming_of(const Options& options) {
  return {.most_passes = if_set(options, "passes", &Options::integer),
          .deterministic = options.flag("deterministic"),
          .ldg_sections = options.choice("score") == "ldg",
          .sections = number<BlockId>(options, "sections"),
          .sections_given = options.is_set("sections"),
          .hashed_levels = number<int>(options, "hashed-levels"),
          .batches = {.batch_size = number<NodeId>(options, "batch-size"),
                      .priority_buffer = number<NodeId>(options, "priority-buffer"),
                      .ghosts = options.flag("ghosts")}};
}

Settings::Multilevel multilevel_of(const Options& options) {
  return {.preset = options.choice("preset"),
          .coarsening = choice_as<multilevel::Coarsening>(options, "coarsening"),
          .cycles = number<int>(options, "cycles"),
          .contiguous = options.flag("contiguous"),
          .few_neighbors = options.flag("few-neighbors"),
          .initial_blocks = block_list(options, "initial-blocks"),
          .previous_blocks = block_list(options, "previous-blocks"),
          .migration_cost = options.real("migration-cost")};
}

signed_clustering::MemeticSettings memetic_of(const Options& options) {
  constexpr std::int64_t kUsualGenerations = 50;
  std::optional<std::int64_t> generations = if_set(options, "generations", &Options::integer);
  if (!generations && !options.is_set("time-limit")) generations = kUsualGenerations;
  return {.generations = generations,
          .islands = std::max(number<int>(options, "islands"), 0),
          .population = std::max(number<int>(options, "population"), 0)};
}

Settings::Local local_of(const Options& options) {
  using enum local::Motif;
  constexpr local::Motif kMotifs[] = {kTriangle, kEdge, kFourClique, kFourCycle};
  return {.motif = kMotifs[options.choice_index("motif")],
          .motif_name = options.choice("motif"),
          .expansion = unless_auto<local::Expansion>(options, "expansion"),
          .expansion_name = options.choice("expansion"),
          .model = unless_auto<local::ModelKind>(options, "model"),
          .depths = options.integers("depths"),
          .max_ball_volume = options.integer("max-ball-volume"),
          .bisections = number<int>(options, "bisections")};
}

ReadSettings reading_of(const Options& options) {
  constexpr char kSeparators[] = {0, ' ', '\t', ',', ';'};
  constexpr char kDecimalMarks[] = {0, '.', ','};
  return {
      .format = choice_as<Format>(options, "format"),
      .matrix = choice_as<ReadSettings::Matrix>(options, "matrix"),
      .values = choice_as<ReadSettings::Values>(options, "values"),
      .header = choice_as<ReadSettings::Header>(options, "header"),
      .separator = kSeparators[options.choice_index("separator")],
      .decimal = kDecimalMarks[options.choice_index("decimal")],
      .mesh = {options.choice("mesh-graph") == "nodal", number<NodeId>(options, "common-nodes")},
      .symmetrize = options.flag("symmetrize"),
      .spill = SpillRule::parse(options.text("spill")),
      .compact = options.choice("algorithm") == "sketch"};
}

Format output_format_of(const Options& options) {
  using enum Format;
  constexpr Format kWritten[] = {kAuto, kMetis, kHmetis, kNetList, kMatrix, kParhip};
  return kWritten[options.choice_index("output-format")];
}

}  // namespace

Settings::Settings(Options given)
    : options(std::move(given)),
      blocks(options.integer("blocks")),
      objective(unless_auto<Objective>(options, "objective")),
      imbalance(options.real("imbalance")),
      underload(if_set(options, "underload", &Options::real)),
      hierarchy(if_set(options, "hierarchy", &Options::integers)),
      distances(if_set(options, "distances", &Options::integers)),
      target_weights(options.reals("target-weights")),
      capacities(options.integers("capacities")),
      imbalances(options.reals("imbalances")),
      imbalance_given(options.is_set("imbalance")),
      fixed_blocks(block_list(options, "fixed-blocks")),
      groups(block_list(options, "groups")),
      node_sizes(if_set(options, "node-sizes", &Options::integers)),
      total_node_weight(options.integer("total-node-weight")),
      total_edge_weight(options.integer("total-edge-weight")),
      streaming(streaming_of(options)),
      levels(multilevel_of(options)),
      repairs{options.real("move-price"), if_set(options, "max-moves", &Options::integer),
              options.real("repair-after")},
      time_limit(if_set(options, "time-limit", &Options::real)),
      memetic(memetic_of(options)),
      balls(local_of(options)),
      reading(reading_of(options)),
      output_format(output_format_of(options)),
      threads(number<int>(options, "threads")),
      wanted_threads(threads),
      seed(number<std::uint64_t>(options, "seed")),
      max_memory(options.integer("max-memory")),
      memory_in_use(options.integer("memory-in-use") + options.bytes_in_lists()),
      base(number<int>(options, "base")),
      base_given(options.is_set("base")),
      on_progress(options.on_progress),
      on_assignment(options.on_assignment) {
  if (options.choice_index("algorithm") != 0) algorithm = options.choice("algorithm");
}

std::string_view format_name(Format format) {
  return split_at(option_table()[option_index("format")].range, "|")[static_cast<int>(format)];
}

}  // namespace sluice
