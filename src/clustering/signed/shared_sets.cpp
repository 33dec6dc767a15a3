#include "clustering/signed/shared_sets.hpp"

namespace sluice::signed_clustering {

void SharedSets::join(NodeId u, NodeId v) {
  for (;;) {
    u = find(u);
    v = find(v);
    if (u == v) return;
    if (u < v) std::swap(u, v);
    if (cell(u).compare_exchange_weak(u, v, std::memory_order_relaxed)) return;
  }
}

Buffer<NodeId> SharedSets::roots(Threads& threads) {
  return tabulate(threads, static_cast<NodeId>(parents_.size()), [&](NodeId u) { return find(u); });
}

}  // namespace sluice::signed_clustering
