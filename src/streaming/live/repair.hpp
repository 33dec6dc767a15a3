// One repair of a live partition: decides between the local and the global way, by what each costs
// and gains.
#pragma once

#include "graph/balance.hpp"
#include "streaming/live/repair_job.hpp"
#include "streaming/live/settings.hpp"

namespace sluice::live {

/// What the latest global repair has left for the next ones to go by.
struct Verdict {
  Weight tolerable_cut = 0;
  Weight stubborn_excess = 0;  ///< The weight above the limits that it could not place.
};

struct RepairRequest {
  const PagedGraph& graph;
  const Nodes& nodes;
  const BlockArray& homes;  ///< As in RepairJob.
  const NodeSet& changed;
  const Terms& terms;
  const Balance& balance;
  const Resources& resources;
  Context& context;
  std::uint64_t seed;
  Weight final_weight;
  bool packs;              ///< As in Outlook.
  const BlockArray* goal;  ///< What earlier repairs have begun to move towards, or null.
  Verdict verdict;
  std::int64_t changes;  ///< Since that verdict.
};

struct RepairOutcome {
  /// The new blocks, if the repair was global. Otherwise they are in the layout that it was given.
  std::optional<Layout> layout;
  Weight cut = 0;
  std::optional<Verdict> verdict;  ///< If it has tried a global repair.
  std::optional<BlockArray> new_goal;
  bool keeps_goal = false;  ///< Whether the old or the new goal has yet to be reached.
  bool is_complete = true;  ///< False if the limit on moves has cut it short.
  // Why a global repair that was due has not been made.
  bool lacked_memory = false;
  bool lacked_moves = false;
};

/// It adds a node to `moved` before it changes its block in `layout`, also if it then throws.
RepairOutcome repair(const RepairRequest& request, Layout& layout, MoveLog& moved);

/// Takes the moves back, and empties their log.
void undo_moves(const Nodes& nodes, Layout& layout, MoveLog& moved) noexcept;

/// What a stream holds for each node, besides its weight and its edges.
double bytes_per_node(BlockId blocks);

}  // namespace sluice::live
