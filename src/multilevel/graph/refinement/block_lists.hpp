// Lists of an assignment's nodes, made in parallel, for the repairs that then visit few of them.
#pragma once

#include <span>

#include "containers/parallel.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// The nodes for which holds(u), ascending. It may run on any thread.
Buffer<NodeId> nodes_where(Threads& threads, NodeId nodes, FunctionRef<bool(NodeId)> holds);

/// The nodes of each block as they are now, ascending.
Grouping nodes_by_block(const Assignment& state, Threads& threads);

/// The nodes of each block, while they move.
class BlockMembers {
 public:
  BlockMembers(const Assignment& state, Threads& threads)
      : state_(state), initial_(nodes_by_block(state, threads)), lists_(state.loads.count()) {}

  /// They last until the next call about this block.
  std::span<const NodeId> of(BlockId block);
  /// To be called for a node that has moved.
  void note_move(NodeId u) { list_of(state_.blocks[u]).push_back(u); }

 private:
  Vector<NodeId>& list_of(BlockId block);

  const Assignment& state_;
  Grouping initial_;
  /// Empty until they are needed. They may repeat nodes, and hold some that have left.
  Vector<Vector<NodeId>> lists_;
};

/// A copy of the blocks, to go back to.
class Snapshot {
 public:
  Snapshot(std::span<const BlockId> blocks, Threads& threads);
  void restore(Assignment& state, Threads& threads) const;

 private:
  Buffer<BlockId> blocks_;
};

}  // namespace sluice::multilevel
