// What a partition has to achieve, from the settings.
#pragma once

#include "graph/goal.hpp"
#include "graph/node_batch.hpp"
#include "run/settings.hpp"

namespace sluice {

/// The machine, if the settings describe one.
std::optional<Hierarchy> hierarchy_of(const Settings& settings);

/// Everything but the fixed nodes. `fallback_blocks` applies if the settings give no number.
/// A node has so many `weights`.
Goal goal_of(const Settings& settings, bool hypergraph, std::int64_t fallback_blocks = kUnknown,
             std::int64_t weights = 1);

/// The goal with its fixed nodes, each counted as weighing 1.
Goal goal_with_fixed_nodes(const Settings& settings, const Shape& shape, int base,
                           std::int64_t weights = 1);

/// Adds the totals that the settings declare.
Shape with_declared_totals(Shape shape, const Settings& settings);

/// 0-based and checked; empty if the list is not given. `nodes` may be kUnknown.
Vector<BlockId> checked_blocks(const BlockList& list, std::int64_t nodes, BlockId blocks, int base);

/// Empty if the option is not set.
std::span<const Weight> checked_node_sizes(const Settings& settings, std::size_t nodes, int base);

/// The blocks to refine, of which every node must have one.
Vector<BlockId> initial_blocks_of(const Settings& settings, NodeId nodes, BlockId blocks, int base);

}  // namespace sluice
