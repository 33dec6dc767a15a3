#pragma once

#include <cstddef>
#include <limits>
#include <string_view>

namespace sluice::multilevel {

enum class Coarsening { kAuto, kClustering, kMatching, kGreedyMatching };

struct CoarseningSettings {
  Coarsening method = Coarsening::kAuto;
  int rounds = 1;  ///< Of label propagation, on each level.
  int growth = 8;  ///< A cluster holds at most this many nodes of its level's mean weight.
  /// These hold instead where degrees are very uneven, since small clusters hide few edges there.
  int skewed_rounds = 2;
  int skewed_growth = 32;
};

struct BisectionSettings {
  int repetitions = 1;  ///< Whole multilevel bisections, of which the best is kept.
  int attempts = 4;     ///< Members of the portfolio tried on the coarsest graph of each.
};

struct JetSettings {
  int cooling = 0;     ///< Rounds over which ever fewer losing moves are tried.
  int patience = 0;    ///< After those, the rounds in a row without real progress that end the run.
  int max_rounds = 0;  ///< 0 turns Jet off.
  /// The share of the cost that rounds must gain for rating as many entries as the input has. It
  /// spares a social network the rounds that read most of its edges for next to nothing.
  double least_return = 0;
  double toll = 0;  ///< The same for one entry. A cycle, which knows the input, sets it.
  /// Among fewer candidates, the rebalancer moves one node at a time. That is as quick on a few
  /// threads, and cuts a little less.
  std::size_t least_for_lanes = 8192;
};

/// A search from so many seeds is k-way FM on a part of the boundary.
inline constexpr int kManySeeds = 4096;

struct FmSettings {
  int rounds = 0;
  int seeds = 4;      ///< Boundary nodes that start a search.
  int patience = 30;  ///< Moves in a row without improvement that end a search.
  /// A round may visit this many edges for each edge of a boundary node.
  double effort = 4;
  /// The engine skips FM on a level whose typical degree is higher: Jet does better for the time.
  int max_degree = 100;
  int max_skewed_degree = 100;  ///< The same where degrees are very uneven, if it is lower.
};

struct PairwiseSettings {
  int rounds = 0;
  int depth = 3;  ///< Layers of nodes on each side of a border that may move.
  /// Minimum cuts follow two-way FM where the mean degree is below this: they gain most, and
  /// cost least, on sparse graphs.
  int flow_degree = 0;
  /// From this mean degree on, building the bands takes more time than they repay.
  int max_degree = std::numeric_limits<int>::max();
};

struct VolumeSettings {
  /// The sweeps over the border may visit this many edges for each edge of the graph.
  double effort = 6;
  int most_sweeps = 200;
  double heat = 0.4;  ///< The first sweep takes half of the moves that lose this many node sizes.
  /// What a block pays, in node sizes, for the square of the nodes that it has too many.
  double stiffness = 0.1;
};

/// How hard the engine works. Callers may copy a row and change it.
struct Preset {
  std::string_view name;
  CoarseningSettings coarsening;
  int nodes_per_block;  ///< Coarsening stops at this many nodes for each block.
  BisectionSettings bisection;
  int initial_attempts;  ///< Partitions of the coarsest graph, of which the best is kept.
  /// If set, there are more where that graph is small: one for each so many times that the input is
  /// larger.
  unsigned shrinkage_per_start = 0;
  int propagation_rounds;
  JetSettings jet;
  int kway_fm_rounds = 0;  ///< Of searches that start from kManySeeds.
  FmSettings fm;
  PairwiseSettings pairwise;
  VolumeSettings volume{};
  int swap_distance;   ///< Mapping swaps blocks up to this many hops apart; 0 turns that off.
  int population = 1;  ///< Whole partitions, which are combined two at a time.
  int cycles;          ///< V-cycles after the first descent.
};

/// `fastest`, `fast`, `eco` or `strong`. Any other name is an error.
const Preset& preset_named(std::string_view name);

}  // namespace sluice::multilevel
