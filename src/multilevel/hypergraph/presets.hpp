#pragma once

#include <cstddef>
#include <string_view>

#include "multilevel/common/presets.hpp"

namespace sluice::multilevel::hyper {

/// Larger regions hold better cuts, and take longer to solve.
struct FlowSettings {
  int rounds = 0;            ///< Over the pairs of blocks that have changed; 0 turns flows off.
  int depth = 2;             ///< Layers of a region beyond the pins of the cut nets.
  double share = 0.5;        ///< A region takes at most this part of a block's weight,
  std::size_t growth = 100;  ///< and so many of its nodes for each cut net.
  std::size_t max_net_size = 1000;  ///< A region does not grow along a larger net.
  double effort = 40;  ///< A level's regions may look at this many pins for each that it has.
};

/// How hard the engine works. Callers may copy a row and change it.
struct Preset {
  std::string_view name;
  int community_rounds;  ///< Of local moving on each level; 0 coarsens without communities.
  double shrink;         ///< A level has at least its predecessor's nodes divided by this.
  int nodes_per_block;   ///< Coarsening stops at this many nodes for each block.
  BisectionSettings bisection;
  int initial_attempts;  ///< Partitions of the coarsest level, of which the best is kept.
  FmSettings fm;
  FlowSettings flows{};
  /// With so many nodes for each net, a partition by whole nets competes. It doubles the time.
  double tiling_ratio = 4;
  int population;  ///< Whole partitions, which are combined into one.
  int cycles;      ///< V-cycles after the first descent.
};

/// `fastest`, `fast`, `eco` or `strong`. Any other name is an error.
const Preset& preset_named(std::string_view name);

}  // namespace sluice::multilevel::hyper
