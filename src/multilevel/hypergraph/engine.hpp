#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "core/context.hpp"
#include "graph/hypergraph.hpp"
#include "multilevel/common/constraint.hpp"
#include "multilevel/common/rating.hpp"
#include "multilevel/hypergraph/presets.hpp"

// The multilevel engine for hypergraphs. Results depend on the seed, never on the thread count.
namespace sluice::multilevel::hyper {

/// What is asked of a partition. Everything is borrowed, and only `limits` is required.
struct Problem {
  std::span<const Weight> limits{};  ///< The most that each block may weigh; its size is k.
  NetObjective objective = NetObjective::kConnectivity;
  std::span<const BlockId> fixed{};  ///< Each node's block, or kNoBlock if it is free.
  std::span<const Constraint> constraints{};
  /// Empty, or the least that each block should weigh. The limits outrank them. Where heavy or
  /// fixed nodes plainly put them out of reach, lower ones take their place, for `rate` too.
  std::span<const Weight> floors{};
  bool floors_bind = false;  ///< Whether they are worth any cut.
};

/// Where the limits can't be met, the result exceeds them by as little as was found. No block is
/// left empty while another holds a free node that it can spare.
Vector<BlockId> partition(const Hypergraph& hypergraph, const Problem& problem,
                          const Preset& preset, std::uint64_t seed, Context& context);

/// Improves a complete assignment, which may be unbalanced, by 1 + preset.cycles V-cycles. One that
/// meets the problem's conditions never gets worse. Given a `mate`, the first cycle contracts only
/// nodes that share a block in both.
void refine(const Hypergraph& hypergraph, const Problem& problem, const Preset& preset,
            std::uint64_t seed, Context& context, std::span<BlockId> blocks,
            std::span<const BlockId> mate = {});

/// How well a complete assignment solves the problem.
Rating rate(const Hypergraph& hypergraph, const Problem& problem, Context& context,
            std::span<const BlockId> blocks);

}  // namespace sluice::multilevel::hyper
