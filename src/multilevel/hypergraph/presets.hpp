// The tuned numbers of the hypergraph engine.
#pragma once

#include <cstddef>
#include <limits>
#include <string_view>

#include "core/types.hpp"
#include "multilevel/common/presets.hpp"

namespace sluice::multilevel::hyper {

struct ClusterSettings {
  /// Of a larger net only so many pins are rated, which keeps the time linear in the pins.
  std::size_t rated_pins = 48;
  /// A larger net is not rated at all: it would join nodes that have nothing else in common.
  std::size_t max_net_size = std::numeric_limits<std::size_t>::max();
  /// A cluster may weigh this many mean nodes of the coarsest level. More keeps dense parts whole,
  /// and makes that level harder to balance.
  Weight leeway = 1;
  bool lightest_first = false;  ///< Light nodes choose first, which evens the clusters for a sort.
  /// A bisection coarsens to so many nodes. Its portfolio takes longer on more, and sees more cuts.
  std::size_t bisected_nodes = 100;
};

/// Larger regions hold better cuts, and take longer to solve.
struct FlowSettings {
  int rounds = 0;      ///< Over the pairs of blocks that have changed; 0 turns flows off.
  int levels = 1;      ///< Flows run on so many of the finest levels. The finest gains most.
  int depth = 2;       ///< Layers of a region beyond the pins of the cut nets.
  double share = 0.5;  ///< A region takes at most this part of a block's weight,
  double level_share = 0.125;       ///< this part of the level's (more is slow, for no gain),
  std::size_t growth = 12;          ///< and so many of its nodes for each cut net.
  std::size_t max_net_size = 1000;  ///< A region does not grow along a larger net.
  /// In the first wave; each later one has twice as many. More spoil more of each other's cuts.
  std::size_t pairs_per_block = 6;
  /// The regions that exist at once hold about this part of the pins. It trades memory for span.
  double live_share = 0.35;
  /// A pair gives up after so many arcs for each pin of a mean block. A few pairs would else take
  /// longer than all the others.
  std::size_t arcs_per_pin = 50;
  double effort = 40;  ///< A level's regions may look at this many pins for each that it has.
};

/// The searches of k-way FM.
struct SearchSettings {
  /// Of a round; a power of two. More spoil fewer of each other's moves, and lengthen the span.
  std::size_t batches = 8;
  /// A search that has looked at so many pins makes only moves that gain. It bounds the span.
  std::size_t most_pins = 3000;
};

struct GroupSettings {
  int rounds = 0;  ///< Each takes about as long as two runs of `eco`, and gains less than the last.
  BlockId size = 6;  ///< Larger groups can change more, but a new start wins less often.
  BisectionSettings bisection{.repetitions = 2, .attempts = 8};  ///< Of a new start.
  /// After a new start has been combined with the old blocks.
  FlowSettings flows{.rounds = 1, .arcs_per_pin = 200};
};

/// How hard the engine works. Callers may copy a row and change it.
struct Preset {
  std::string_view name;
  int community_rounds;  ///< Of local moving on each level; 0 coarsens without communities.
  ClusterSettings clusters{};
  double shrink;        ///< A level has at least its predecessor's nodes divided by this.
  int nodes_per_block;  ///< Coarsening stops at this many nodes for each block.
  BisectionSettings bisection;
  /// Each deeper bisection has this part of the repetitions: there are more, and each decides less.
  double repetition_decay = 1;
  /// A larger level is coarsened before its bisection's repetitions part ways, and is refined in
  /// parallel. Fewer nodes shorten the span, and make the repetitions more alike.
  NodeId serial_nodes = 8192;
  int initial_attempts;  ///< Partitions of the coarsest level, of which the best is kept.
  FmSettings fm;
  int least_fm_steps = 8;  ///< Losing moves that a search makes before it may give up early.
  SearchSettings searches{};
  FlowSettings flows{};
  /// With so many nodes for each net, a partition by whole nets competes. It doubles the time.
  double tiling_ratio = 4;
  /// With more blocks than a group holds, rounds on groups take the place of the population.
  GroupSettings groups{};
  int population;  ///< Whole partitions, which are combined into one.
  int cycles;      ///< V-cycles at the end.
};

/// `fastest`, `fast`, `eco` or `strong`. Any other name is an error.
const Preset& preset_named(std::string_view name);

}  // namespace sluice::multilevel::hyper
