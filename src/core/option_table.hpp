#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace sluice {

enum class OptionType {
  kInteger,
  kReal,
  kBoolean,
  kChoice,
  kSize,
  kIntegers,
  kReals,
  kBlocks,  ///< One block for each node.
};

/// Who honours an option: one bit for each algorithm, and for each other kind of run.
namespace user {
inline constexpr std::uint32_t kHash = 1U << 0, kLdg = 1U << 1, kFennel = 1U << 2,
                               kMultisection = 1U << 3, kBuffered = 1U << 4, kSketch = 1U << 5,
                               kMultilevel = 1U << 6, kClusterMultilevel = 1U << 7, kGaec = 1U << 8,
                               kMemetic = 1U << 9, kLocalFlow = 1U << 10,
                               kLocalPartition = 1U << 11, kEvaluate = 1U << 12,
                               kConvert = 1U << 13, kCheck = 1U << 14;
inline constexpr std::uint32_t kOnePass = kHash | kLdg | kFennel | kMultisection;
inline constexpr std::uint32_t kStreaming = kOnePass | kBuffered | kSketch;
inline constexpr std::uint32_t kPartition = kStreaming | kMultilevel;
inline constexpr std::uint32_t kCluster = kClusterMultilevel | kGaec | kMemetic;
inline constexpr std::uint32_t kLocal = kLocalFlow | kLocalPartition;
inline constexpr std::uint32_t kAlgorithms = kPartition | kCluster | kLocal;
inline constexpr std::uint32_t kAll = kAlgorithms | kEvaluate | kConvert | kCheck;

/// By bit: "command:algorithm", or the command alone.
inline constexpr const char* kNames[] = {"partition:hash",
                                         "partition:ldg",
                                         "partition:fennel",
                                         "partition:multisection",
                                         "partition:buffered",
                                         "partition:sketch",
                                         "partition:multilevel",
                                         "cluster:multilevel",
                                         "cluster:gaec",
                                         "cluster:memetic",
                                         "local:flow",
                                         "local:partition",
                                         "evaluate",
                                         "convert",
                                         "check"};
}  // namespace user

struct OptionSpec {
  const char* name;
  OptionType type;
  const char* range;     ///< "LOW..HIGH", "LOW..", or "one|two|three".
  const char* fallback;  ///< The default as text; empty if there is none.
  std::uint32_t users;
  const char* help;
};

/// The one list of options, from which the API's listing, the flags and the reference all come.
std::span<const OptionSpec> option_table();

/// The option's place in the table. An unknown name is refused, with a suggestion.
std::size_t option_index(std::string_view name);

/// `field` is as for sluice_option_describe. The text is static.
const char* describe_option(std::size_t index, std::string_view field);

}  // namespace sluice
