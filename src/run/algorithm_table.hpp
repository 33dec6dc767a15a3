// The one list of algorithms. Validation, `auto`, the help and the manual's table of options all
// come from it, so a new algorithm is a folder and a row.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>
#include <variant>

#include "clustering/signed/signed_clustering.hpp"
#include "run/memory_needs.hpp"
#include "streaming/common/partitioner.hpp"
#include "streaming/one_pass/placer.hpp"

namespace sluice {

enum class Command { kPartition, kCluster, kLocal, kEvaluate, kConvert, kCheck };

std::string_view command_name(Command command);

/// An algorithm's place in the order in which `auto` tries them, from 1. With 0 it is never tried.
struct Ranks {
  int input = 0;    ///< For a whole input: the smallest cuts first.
  int mapping = 0;  ///< The same with a hierarchy.
  int stream = 0;   ///< For pushes: the soonest answers first.
  int mpi = 0;
};

using StartPartitioner = std::unique_ptr<Partitioner> (*)(const StreamTask&, const Settings&);

struct Algorithm {
  enum Trait : unsigned {
    kGraphs = 1U << 0,
    kHypergraphs = 1U << 1,
    kOverMpi = 1U << 2,
    kLoadsInput = 1U << 3,      ///< It holds the whole input, and uses arrays in place.
    kAdaptsToRoom = 1U << 4,    ///< It takes less memory when the budget's room is smaller.
    kPassesOnlyGain = 1U << 5,  ///< So the best pass needs no copy.
    kKeepsInput = 1U << 6,      ///< If it has room, further passes need no second read.
    kSeveralWeights = 1U << 7,  ///< It balances several weights a node.
    kTakesChanges = 1U << 8,    ///< A pushed stream of it is a LiveRun.
    kRunsEngine = 1U << 9,      ///< See kEngineOverhead.
    kMinimisesVolume = 1U << 10,
  };

  Command command;
  std::string_view name;  ///< Empty where the command has no algorithms.
  unsigned traits = 0;
  /// The names of the options that it honours besides those for every run, with blanks between.
  std::array<std::string_view, 3> accepts{};
  Ranks ranks{};
  /// An input with fewer nodes and entries is done before a second thread has repaid its start.
  std::int64_t serial_below = 0;
  /// Beyond a few, each thread needs so many nodes and entries, or it only takes memory. 0 for any.
  std::int64_t size_per_thread = 0;
  /// For an input with fewer nodes and entries, page faults would take much of the time, and a few
  /// more megabytes matter little.
  std::int64_t huge_pages_below = 0;
  MemoryNeed (*memory)(const Demand&) = nullptr;
  std::variant<std::monostate, Rule, StartPartitioner, signed_clustering::Algorithm,
               local::Algorithm>
      start{};

  [[nodiscard]] bool has(Trait trait) const { return (traits & trait) != 0; }
  [[nodiscard]] bool honours(const OptionSpec& option) const;
  /// Such as "partition:fennel", or "evaluate".
  [[nodiscard]] std::string label() const;
};

/// An algorithm may have one row for graphs and one for hypergraphs.
std::span<const Algorithm> algorithm_table();

/// The choices of the option that names the algorithm, as "auto|hash|...".
std::string algorithm_choices();
/// The labels of those that honour an option, with blanks between them.
std::string users_of(const OptionSpec& option);

}  // namespace sluice
