#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "core/context.hpp"
#include "graph/graph.hpp"
#include "graph/hierarchy.hpp"
#include "multilevel/common/constraint.hpp"
#include "multilevel/common/presets.hpp"
#include "multilevel/common/rating.hpp"

// The multilevel engine's front door. Results depend on the seed, never on the thread count.
namespace sluice::multilevel {

class VolumeModel;

/// What is asked of a partition. Everything is borrowed, and only `limits` is required.
struct Problem {
  std::span<const Weight> limits{};  ///< The most that each block may weigh; its size is k.
  /// With a hierarchy of k elements the objective is communication cost; without, the edge cut.
  const Hierarchy* hierarchy = nullptr;
  std::span<const BlockId> fixed{};  ///< Each node's block, or kNoBlock if it is free.
  std::span<const Constraint> constraints{};
  std::span<const Weight> floors{};  ///< Empty, or the least that each block should weigh.
  /// If not, they give way to connected blocks, and to a start that is valid without them.
  bool floors_bind = false;
  /// With it the objective is the volume, and the graph's edge weights only guide the search.
  const VolumeModel* volume = nullptr;
  bool contiguous = false;     ///< Every block is to be connected.
  bool few_neighbors = false;  ///< Each block is to touch few others.
  /// For `partition`: where each node was before, or kNoBlock. That block may be gone, being k or
  /// above. Moving all the weight then counts as much as `migration_cost` times the previous cut.
  std::span<const BlockId> previous{};
  double migration_cost = 1;
};

/// Where the limits can't be met, the result exceeds them by as little as was found. No block is
/// left empty while another holds a free node that it can spare. Edge weights are not negative.
Vector<BlockId> partition(const Graph& graph, const Problem& problem, const Preset& preset,
                          std::uint64_t seed, Context& context);

/// Improves a complete assignment, which may be unbalanced, by 1 + preset.cycles V-cycles. One that
/// meets the problem's conditions never gets worse. Given a `mate`, the first cycle contracts no
/// edge that either of them cuts.
void refine(const Graph& graph, const Problem& problem, const Preset& preset, std::uint64_t seed,
            Context& context, std::span<BlockId> blocks, std::span<const BlockId> mate = {});

/// How well a complete assignment solves the problem.
Rating rate(const Graph& graph, const Problem& problem, Context& context,
            std::span<const BlockId> blocks);

/// Only restores the limits, at the least cost that it finds. Returns whether they hold.
bool rebalance(const Graph& graph, const Problem& problem, Context& context,
               std::span<BlockId> blocks);

}  // namespace sluice::multilevel
