#include "distributed/halo.hpp"

namespace sluice::distributed {

Halo::Halo(Communicator& comm, Ranges ranges, IdIndex ghosts)
    : ranges_(std::move(ranges)),
      first_(ranges_[comm.rank()]),
      own_(static_cast<NodeId>(ranges_[comm.rank() + 1] - first_)),
      index_(std::move(ghosts)),
      ghosts_(index_.number(kMaxNodes - own_)),
      wanted_by_(comm.size()) {
  Mail mail = comm.mail();
  for (int rank = 0; rank < comm.size(); ++rank) {
    const auto [begin, end] = ghosts_in(rank, {});
    for (NodeId ghost = begin; ghost < end; ++ghost) {
      mail[rank].put(global(ghost) - (ghost == begin ? ranges_[rank] : global(ghost - 1)));
    }
  }
  mail = comm.exchange(std::move(mail));
  for (int rank = 0; rank < comm.size(); ++rank) {
    for (NodeId u = 0; mail[rank].has_more();) {
      wanted_by_[rank].push_back(u += mail[rank].take<NodeId>());
    }
  }
}

std::pair<NodeId, NodeId> Halo::ghosts_in(int rank, Slice slice) const {
  const std::int64_t nodes = ranges_[rank + 1] - ranges_[rank];
  const auto from = [&](NodeId offset) {
    return own_ + static_cast<NodeId>(std::ranges::lower_bound(ghosts_, ranges_[rank] + offset) -
                                      ghosts_.begin());
  };
  return {from(slice.begin(nodes)), from(slice.end(nodes))};
}

void Halo::update(Communicator& comm, BlockArray& values, Slice slice) const {
  update(
      comm, [&](NodeId u) { return values[u] + 1; },
      [&](NodeId u, std::int64_t label) { values.set(u, static_cast<BlockId>(label - 1)); }, slice);
}

BlockArray Halo::make_array(BlockId blocks) const {
  BlockArray array(blocks);
  array.grow(size());
  return array;
}

}  // namespace sluice::distributed
