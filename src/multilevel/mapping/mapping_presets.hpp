// What each preset does when it maps: which graph it multisects, and where it spends its effort.
#pragma once

#include <optional>
#include <string_view>

#include "multilevel/common/presets.hpp"

namespace sluice::multilevel {

/// How one step of a mapping departs from the engine's preset. What is unset stays as it is there.
struct StepEffort {
  std::optional<int> growth{};           ///< Of clusters. More gives fewer levels to refine.
  std::optional<int> nodes_per_block{};  ///< Fewer leave less to the bisections, which are dear.
  std::optional<BisectionSettings> bisection{};
  std::optional<int> initial_attempts{};  ///< They cost little where the blocks are few.
  std::optional<int> propagation_rounds{};
  std::optional<JetSettings> jet{};
  std::optional<int> kway_fm_rounds{};
  std::optional<FmSettings> fm{};
  std::optional<PairwiseSettings> pairwise{};
  int population = 1;  ///< Partitions that are combined. Each takes the step's whole time.
};

struct MappingPreset {
  std::string_view name;
  /// The graph is coarsened to this many nodes for each processing element before it is
  /// multisected: fewer are faster, and cost more. With 0, the finest graph is multisected.
  int nodes_per_element = 0;
  StepEffort far{};     ///< The top split, and others whose distance is nearly as long.
  StepEffort middle{};  ///< The splits between those two kinds.
  StepEffort near{};    ///< Splits whose distance is so short that their cut hardly counts.
  StepEffort whole{};   ///< The refinement of all blocks by communication cost, on each level.
};

/// The row with the engine preset's name.
const MappingPreset& mapping_preset_for(const Preset& preset);

/// The preset for one step, without V-cycles. What a caller has taken out of its copy of
/// a named preset to save time stays out.
Preset with_effort(const Preset& preset, const StepEffort& effort);

}  // namespace sluice::multilevel
