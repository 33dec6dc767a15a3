#include "multilevel/graph/refinement/block_lists.hpp"

#include <algorithm>

#include "containers/sorting.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/graph/refinement/border_moves.hpp"

namespace sluice::multilevel {

Buffer<NodeId> nodes_where(Threads& threads, NodeId nodes, FunctionRef<bool(NodeId)> holds) {
  const auto select_some = [&](NodeId begin, NodeId end, Buffer<NodeId>& chosen) {
    for (NodeId u = begin; u < end; ++u) {
      if (holds(u)) chosen.push_back(u);
    }
  };
  return parallel_collect<NodeId>(threads, nodes, BorderMoves::kGrain, select_some);
}

Grouping nodes_by_block(const Assignment& state, Threads& threads) {
  return group_by(threads, as_labels(state.blocks), state.loads.blocks());
}

Vector<NodeId>& BlockMembers::list_of(BlockId block) {
  Vector<NodeId>& list = lists_[block];
  if (list.empty()) list.assign(initial_.of(block).begin(), initial_.of(block).end());
  return list;
}

std::span<const NodeId> BlockMembers::of(BlockId block) {
  Vector<NodeId>& list = list_of(block);
  if (list.size() == state_.loads.size(block)) return list;
  std::erase_if(list, [&](NodeId u) { return state_.blocks[u] != block; });
  if (list.size() == state_.loads.size(block)) return list;
  long_sort(list);
  list.erase(std::unique(list.begin(), list.end()), list.end());
  return list;
}

Snapshot::Snapshot(std::span<const BlockId> blocks, Threads& threads)
    : blocks_(tabulate(threads, blocks.size(), [&](std::size_t u) { return blocks[u]; })) {}

void Snapshot::restore(Assignment& state, Threads& threads) const {
  const auto has_moved = [&](NodeId u) { return state.blocks[u] != blocks_[u]; };
  for (const NodeId u : nodes_where(threads, state.graph.nodes(), has_moved)) {
    heartbeat_at(u);
    state.move(u, blocks_[u]);
  }
}

}  // namespace sluice::multilevel
