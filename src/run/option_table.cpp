#include "run/option_table.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <string>

#include "containers/vector.hpp"
#include "core/error.hpp"
#include "run/algorithm_table.hpp"

namespace sluice {
namespace {

using enum OptionType;
using enum Reach;

constexpr const char* kFromAlgorithmTable = nullptr;

// clang-format off
constexpr OptionSpec kOptionTable[] = {
  {"blocks", kInteger, "1..67108864", "", kSome,
   "The number of blocks, k"},
  {"algorithm", kChoice, kFromAlgorithmTable, "auto", kSome,
   "The algorithm; auto chooses one that suits the kind of run, honours the other options and fits max-memory"},
  {"objective", kChoice, "auto|cut|km1|cut-net|volume", "auto", kSome,
   "What to minimise; auto is cut for a graph and km1 for a hypergraph; volume is a graph's communication volume"},
  {"imbalance", kReal, "0..1000000", "0.03", kSome,
   "No block weighs more than ceil((1 + imbalance) * total / k)"},
  {"underload", kReal, "0..1", "", kSome,
   "No block weighs less than floor((1 - underload) * its share); unset, 0.1 is an aim, and 1 lifts that"},
  {"preset", kChoice, "fastest|fast|eco|strong", "eco", kSome,
   "How much time to spend on quality"},
  {"passes", kInteger, "1..1000", "1", kSome,
   "How often to read the input; later passes improve the result"},
  {"hierarchy", kIntegers, "", "", kSome,
   "The machine's widths from the lowest level up, such as 4:16:3"},
  {"distances", kIntegers, "", "", kSome,
   "The cost of an edge at each level of the hierarchy, such as 1:10:100"},
  {"target-weights", kReals, "", "", kSome,
   "Each block's fraction of the total weight, such as 0.5:0.25:0.25; with several weights a node, one or all of each block's in turn"},
  {"capacities", kIntegers, "", "", kSome,
   "The most that each block may weigh, such as 600:300:300; with several weights a node, the first or all of each block's in turn"},
  {"imbalances", kReals, "", "", kSome,
   "With several weights a node, the imbalance of each, such as 0.03:0.5"},
  {"fixed-blocks", kBlocks, "", "", kSome,
   "For each node the block that it must be in, or -1 if it is free"},
  {"total-node-weight", kInteger, "0..4611686018427387903", "", kSome,
   "The sum of the node weights, for a stream that can't be read twice"},
  {"total-edge-weight", kInteger, "0..4611686018427387903", "", kSome,
   "The sum of the edge or net weights, for a stream that can't be read twice"},
  {"deterministic", kBoolean, "", "true", kSome,
   "With false, threads assign the nodes of large pushes in parallel, and results vary"},

  {"score", kChoice, "fennel|ldg", "fennel", kSome,
   "How the parts of a section are scored"},
  {"sections", kInteger, "2..65536", "4", kSome,
   "Without a hierarchy, the number of parts in each section"},
  {"hashed-levels", kInteger, "0..64", "0", kSome,
   "How many of the lowest levels are hashed instead of scored"},

  {"batch-size", kInteger, "1..2147483647", "32768", kSome,
   "The most nodes in a batch"},
  {"priority-buffer", kInteger, "0..2147483647", "0", kSome,
   "How many nodes may wait, so that the best-informed ones enter a batch first"},
  {"ghosts", kBoolean, "", "true", kSome,
   "Whether a batch's model includes edges to nodes that have yet to come"},

  {"coarsening", kChoice, "auto|clustering|matching", "auto", kSome,
   "Label propagation or rated matching; auto follows the preset"},
  {"cycles", kInteger, "0..1000", "0", kSome,
   "V-cycles to run beyond the preset's"},
  {"contiguous", kBoolean, "", "false", kSome,
   "Make every block connected"},
  {"groups", kBlocks, "", "", kSome,
   "For each node the number of a group that must stay in one block, or -1 if it is in none"},
  {"few-neighbors", kBoolean, "", "false", kSome,
   "Give each block few neighbouring blocks, for a slightly larger cut"},
  {"node-sizes", kIntegers, "", "", kSome,
   "What each node adds to the volume for each other block that needs it; by default a METIS file's sizes, or 1"},
  {"initial-blocks", kBlocks, "", "", kSome,
   "A partition to refine, instead of starting afresh"},
  {"previous-blocks", kBlocks, "", "", kSome,
   "Where the nodes are now, or -1 for a new node: repartition, moving little weight"},
  {"migration-cost", kReal, "0..1000000", "1", kSome,
   "With previous-blocks: moving all the weight counts as this many times the previous cut"},

  {"move-price", kReal, "0..1000000", "0.6", kSome,
   "What moves cost a live stream: moving every node counts as this many times the cut"},
  {"max-moves", kInteger, "0..4611686018427387903", "", kSome,
   "The most nodes that one repair of a live stream moves; with 0, a node keeps its first block"},
  {"repair-after", kReal, "0..1000000", "1", kSome,
   "A live stream repairs by itself once its changes number this many times its nodes; with 0, only when it is flushed"},

  {"time-limit", kReal, "0..1000000000", "", kSome,
   "Keep improving for this many seconds; results then vary"},
  {"generations", kInteger, "0..1000000000", "", kSome,
   "Stop after this many generations on each island, reproducibly; memetic makes 50 if there is no time limit either"},
  {"islands", kInteger, "1..4096", "", kSome,
   "The number of populations; by default chosen from the threads if there is a time limit"},
  {"population", kInteger, "2..10000", "", kSome,
   "The individuals on each island; by default chosen from the budget"},

  {"motif", kChoice, "triangle|edge|4-clique|4-cycle", "triangle", kSome,
   "The motif whose conductance is minimised"},
  {"expansion", kChoice, "auto|clique|star|lawler", "auto", kSome,
   "How motifs become a flow network; auto is clique, or lawler for motifs of four nodes"},
  {"model", kChoice, "auto|graph|hypergraph", "auto", kSome,
   "The model that is bisected; auto is graph, or hypergraph for motifs of four nodes"},
  {"depths", kIntegers, "", "1:2:3", kSome,
   "The depths of the balls grown around the seed"},
  {"max-ball-volume", kInteger, "0..1073741824", "0", kSome,
   "The largest sum of motif degrees in a ball; 0 means 1048576, or more where a seed needs it"},
  {"bisections", kInteger, "1..1000000", "8", kSome,
   "How many bisections to try on each ball"},

  {"format", kChoice, "auto|metis|hmetis|netl|mtx|edges|scotch|parhip|mesh|dimacs", "auto", kOpening,
   "The input file's format; auto goes by its name and content"},
  {"output-format", kChoice, "auto|metis|hmetis|netl|mtx|parhip", "auto", kSome,
   "The format to write; auto goes by the name"},
  {"matrix", kChoice, "auto|graph|row-net|column-net", "auto", kOpening,
   "What a matrix stands for; auto is a graph if it is square, else row-net"},
  {"values", kChoice, "auto|use|ignore|scale", "auto", kOpening,
   "Whether a matrix's values or an edge list's third column are weights; auto uses them only to cluster; scale makes their magnitudes whole, from 1 to 10^6"},
  {"header", kChoice, "auto|yes|no", "auto", kOpening,
   "Whether an edge list's first row names its columns; with no, a mesh has no line of counts"},
  {"separator", kChoice, "auto|space|tab|comma|semicolon", "auto", kOpening,
   "What separates an edge list's columns"},
  {"decimal", kChoice, "auto|point|comma", "auto", kOpening,
   "The decimal mark of an edge list's weights"},
  {"mesh-graph", kChoice, "dual|nodal", "dual", kOpening,
   "Whether a mesh's elements or its nodes are the graph's nodes"},
  {"common-nodes", kInteger, "0..1000000", "0", kOpening,
   "How many mesh nodes two elements must share, or all but one of either's; 0 means a side"},
  {"symmetrize", kBoolean, "", "false", kAll,
   "Add missing reverse edges; where two directions differ, the heavier counts"},

  {"threads", kInteger, "0..65536", "1", kAll,
   "The most threads to use; 0 takes OpenMP's limit, or else every core"},
  {"seed", kInteger, "-9223372036854775808..", "0", kAll,
   "The seed of every random choice"},
  {"max-memory", kSize, "1..", "", kAll,
   "The most memory that the run may take, such as 48M or 2G"},
  {"memory-in-use", kSize, "0..", "0", kAll,
   "How much of max-memory the calling program holds itself"},
  {"spill", kText, "", "auto", kAll,
   "Where a run may keep what doesn't fit its memory: auto for the system's temporary folder, never, or a folder"},
  {"base", kInteger, "0..1", "0", kOpening,
   "Whether a stream's, a callback's or a file's nodes and blocks count from 0 or 1 in the API"},
};
// clang-format on

constexpr const char* kTypeNames[] = {"integer",  "real",  "boolean", "choice", "size",
                                      "integers", "reals", "blocks",  "text"};

std::size_t edit_distance(std::string_view a, std::string_view b) {
  Vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

Vector<std::string> list_users() {
  Vector<std::string> lists;
  for (const OptionSpec& spec : kOptionTable) lists.push_back(users_of(spec));
  return lists;
}

}  // namespace

Vector<std::string_view> split_at(std::string_view text, std::string_view separators) {
  Vector<std::string_view> pieces;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find_first_of(separators);
    pieces.push_back(text.substr(0, end));
  }
  return pieces;
}

bool OptionSpec::is_among(std::string_view names) const {
  const std::string_view own = name;
  for (std::size_t at = names.find(own); at != std::string_view::npos;
       at = names.find(own, at + 1)) {
    const std::size_t end = at + own.size();
    if ((at == 0 || names[at - 1] == ' ') && (end == names.size() || names[end] == ' '))
      return true;
  }
  return false;
}

std::span<const OptionSpec> option_table() {
  static const std::string algorithms = algorithm_choices();
  static const auto table = [] {
    auto rows = std::to_array(kOptionTable);
    std::ranges::find(rows, kFromAlgorithmTable, &OptionSpec::range)->range = algorithms.c_str();
    return rows;
  }();
  return table;
}

std::size_t option_index(std::string_view name) {
  for (std::size_t i = 0; i < std::size(kOptionTable); ++i) {
    if (name == kOptionTable[i].name) return i;
  }
  name = name.substr(0, 64);
  const OptionSpec& nearest = *std::min_element(
      std::begin(kOptionTable), std::end(kOptionTable), [&](const auto& a, const auto& b) {
        return edit_distance(name, a.name) < edit_distance(name, b.name);
      });
  fail(Fault::kOption, "there is no option \"{}\"; did you mean \"{}\"?", name,
       name == "k" ? "blocks" : nearest.name);
}

const char* describe_option(std::size_t index, std::string_view field) {
  const OptionSpec& spec = option_table()[index];
  if (field == "name") return spec.name;
  if (field == "type") return kTypeNames[static_cast<int>(spec.type)];
  if (field == "range") return spec.range;
  if (field == "default") return spec.fallback;
  if (field == "help") return spec.help;
  if (field == "used-by") {
    static const Vector<std::string> users = list_users();
    return users[index].c_str();
  }
  fail(Fault::kArgument,
       "options have no field \"{}\"; the fields are name, type, range, default, help and used-by",
       field);
}

}  // namespace sluice
