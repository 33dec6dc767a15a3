#include "multilevel/graph/contiguity/pieces.hpp"

#include <algorithm>
#include <atomic>

#include "containers/parallel.hpp"

namespace sluice::multilevel {
namespace {

/// A parent is always a lower node of the same piece. So in whatever order the threads join them, a
/// piece's root is its first node.
class PieceForest {
 public:
  PieceForest(NodeId nodes, Threads& threads)
      : parents_(tabulate(threads, nodes, [](NodeId u) { return u; })) {}

  [[nodiscard]] bool is_root(NodeId u) { return parent(u) == u; }

  /// It halves the path. Only roots get a new parent otherwise, so no join is lost.
  NodeId find(NodeId u) {
    for (NodeId up = parent(u); up != u; up = parent(u)) {
      const NodeId above = parent(up);
      if (above == up) return up;
      std::atomic_ref(parents_[u]).store(above, std::memory_order_relaxed);
      u = above;
    }
    return u;
  }

  /// Joins the sets of two nodes that have been roots, and returns one of the union's.
  NodeId join(NodeId a, NodeId b) {
    while (a != b) {
      if (a > b) std::swap(a, b);
      NodeId seen = b;
      if (std::atomic_ref(parents_[b])
              .compare_exchange_strong(seen, a, std::memory_order_relaxed)) {
        break;
      }
      a = find(a);
      b = find(seen);
    }
    return a;
  }

 private:
  NodeId parent(NodeId u) { return std::atomic_ref(parents_[u]).load(std::memory_order_relaxed); }

  Buffer<NodeId> parents_;
};

}  // namespace

Clustering find_pieces(const Graph& graph, std::span<const BlockId> blocks, Threads& threads) {
  constexpr std::size_t kGrain = 1 << 11;
  const NodeId nodes = graph.nodes();
  PieceForest forest(nodes, threads);
  threads.for_ranges(nodes, kGrain, [&](NodeId begin, NodeId end) {
    for (NodeId u = begin; u < end; ++u) {
      const BlockId own = blocks[u];
      NodeId root = forest.find(u);
      for (const NodeId v : graph.neighbors(u)) {
        if (v < u && blocks[v] == own) root = forest.join(root, forest.find(v));
      }
    }
  });

  // The roots are numbered first, and then the other nodes look their number up.
  Clustering pieces{Buffer<NodeId>(nodes)};
  Buffer<NodeId> firsts(nodes / kGrain + 1, 0);
  threads.for_ranges(nodes, kGrain, [&](NodeId begin, NodeId end) {
    NodeId roots = 0;
    for (NodeId u = begin; u < end; ++u) {
      if (forest.is_root(u)) pieces.cluster_of[u] = roots++;
    }
    firsts[begin / kGrain] = roots;
  });
  pieces.clusters = exclusive_sums<NodeId>(threads, firsts);
  parallel_for(threads, nodes, [&](NodeId u) {
    if (forest.is_root(u)) pieces.cluster_of[u] += firsts[u / kGrain];
  });
  parallel_for(threads, nodes, [&](NodeId u) {
    if (!forest.is_root(u)) pieces.cluster_of[u] = pieces.cluster_of[forest.find(u)];
  });
  return pieces;
}

}  // namespace sluice::multilevel
