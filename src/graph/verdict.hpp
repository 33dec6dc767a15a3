#pragma once

#include <string>

#include "containers/vector.hpp"
#include "core/function_ref.hpp"
#include "graph/goal.hpp"
#include "graph/node_batch.hpp"
#include "graph/result.hpp"

// The part of a result that is the same for every algorithm.
namespace sluice {

/// Sets "nodes", and "edges" or "nets" and "pins".
void report_counts(const PassFacts& facts, bool hypergraph, Result& result);

/// What the verdict needs besides the blocks' weights, from one process or from all ranks.
struct BalanceFacts {
  Weight total_node_weight = 0;
  Weight heaviest_weight = 0;
  std::int64_t heaviest_node = 0;
  BlockId empty_block = kNoBlock;  ///< The first, unless there are fewer nodes than blocks.
};

/// Sets the figures on balance. Returns why the promises on balance and empty blocks are missed, or
/// nothing if they are kept.
std::string report_balance(const Balance& balance, const BalanceFacts& facts,
                           Vector<Weight> weights, Result& result);

/// The same for a process that holds all the `blocks`.
std::string report_balance(const Balance& balance, const PassFacts& facts, const BlockArray& blocks,
                           Vector<Weight> weights, Result& result);

/// The same for the weights beyond the nodes' own, which are numbered from 2.
std::string report_constraints(const Goal& goal, std::span<const Buffer<Weight>> constraints,
                               NodeId nodes, FunctionRef<BlockId(NodeId)> block_of, Result& result);

/// For an algorithm that aims at the floors, after report_counts and report_balance.
void note_missed_aim(const Balance& balance, Result& result);

/// Refuses capacities that can't hold the total of a weight, the first being number 0.
void require_capacity_for(const Balance& balance, Weight total, std::size_t constraint = 0);

/// Refuses fixed nodes that overfill a block.
void require_fixed_nodes_fit(const Goal& goal, Weight total, int base);

}  // namespace sluice
