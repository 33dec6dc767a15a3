#include "multilevel/common/coarsening/contraction.hpp"

#include <algorithm>
#include <numeric>

#include "multilevel/common/connections.hpp"

namespace sluice::multilevel {
namespace {

/// Builds the rows in waves of pieces, so that only one wave is ever held twice.
class Contraction {
 public:
  Contraction(const Graph& graph, std::span<const NodeId> cluster_of, NodeId clusters,
              Threads& threads)
      : graph_(graph),
        cluster_of_(cluster_of),
        clusters_(clusters),
        members_(cluster_of, clusters),
        threads_(threads),
        counters_(threads) {}

  Graph run() {
    coarse_.offsets.resize(std::size_t{clusters_} + 1);
    coarse_.row_weights.resize(clusters_);
    const std::size_t pieces = graph_.entries() / kPieceEntries + 1;
    const std::size_t grain = clusters_ / pieces + 1;
    Vector<Piece> wave(std::min<std::size_t>(pieces, 16));
    for (std::size_t next = 0; next < clusters_;) {
      for (Piece& piece : wave) {
        piece.begin = static_cast<NodeId>(next);
        next = std::min<std::size_t>(clusters_, next + grain);
        piece.end = static_cast<NodeId>(next);
      }
      threads_.for_each(wave.size(), [&](std::size_t i) { gather(wave[i]); });
      EdgeId size = coarse_.targets.size();
      for (Piece& piece : wave) piece.start = std::exchange(size, size + piece.entries.size());
      coarse_.targets.resize(size);
      coarse_.target_weights.resize(size);
      threads_.for_each(wave.size(), [&](std::size_t i) { store(wave[i]); });
    }
    coarse_.targets.shrink_to_fit();
    coarse_.target_weights.shrink_to_fit();
    return Graph(std::move(coarse_));
  }

 private:
  static constexpr EdgeId kPieceEntries = 1 << 14;
  /// A sum for each of so many clusters stays in the cache.
  static constexpr NodeId kFewClusters = 1 << 13;

  struct alignas(64) Piece {
    NodeId begin = 0;
    NodeId end = 0;
    EdgeId start = 0;
    Buffer<Connection> entries;
  };

  /// It also has the cache load the members' rows.
  [[nodiscard]] EdgeId most_neighbors(NodeId cluster) const {
    EdgeId degree = 0;
    for (const NodeId u : members_.of(cluster)) {
      degree += graph_.degree(u);
      __builtin_prefetch(graph_.neighbors(u).data());
    }
    return std::min<EdgeId>(degree, clusters_);
  }

  void gather(Piece& piece) {
    ConnectionCounter& counter = counters_.local();
    const NodeId* const cluster_of = cluster_of_.data();
    piece.entries.clear();
    for (NodeId c = piece.begin; c < piece.end; ++c) {
      Weight weight = 0;
      const auto edges = [&](const auto& add) __attribute__((always_inline)) {
        for (const NodeId u : members_.of(c)) {
          weight += graph_.weight(u);
          graph_.for_each_neighbor(
              u, [&](NodeId v, Weight edge) { add(static_cast<BlockId>(cluster_of[v]), edge); });
        }
      };
      const Connections sums = clusters_ <= kFewClusters ? counter.sum_below(clusters_, edges)
                                                         : counter.sum(most_neighbors(c), edges);
      std::size_t size = piece.entries.size();
      piece.entries.resize(size + sums.size());
      for (const Connection& sum : sums) {
        piece.entries[size] = sum;
        size += static_cast<NodeId>(sum.block) == c ? 0 : 1;
      }
      piece.entries.resize(size);
      coarse_.offsets[c + 1] = size;
      coarse_.row_weights[c] = weight;
    }
  }

  void store(const Piece& piece) {
    for (NodeId c = piece.begin; c < piece.end; ++c) coarse_.offsets[c + 1] += piece.start;
    for (std::size_t i = 0; i < piece.entries.size(); ++i) {
      coarse_.targets[piece.start + i] = static_cast<NodeId>(piece.entries[i].block);
      coarse_.target_weights[piece.start + i] = piece.entries[i].weight;
    }
  }

  const Graph& graph_;
  std::span<const NodeId> cluster_of_;
  NodeId clusters_;
  Members members_;
  Threads& threads_;
  PerThread<ConnectionCounter> counters_;
  AdjacencyArrays coarse_;
};

}  // namespace

Members::Members(std::span<const NodeId> label_of, NodeId count)
    : starts(std::size_t{count} + 2, 0), nodes(label_of.size()) {
  for (const NodeId label : label_of) ++starts[std::size_t{label} + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (NodeId u = 0; u < label_of.size(); ++u) nodes[starts[label_of[u] + 1]++] = u;
  starts.pop_back();
}

Graph contract(const Graph& graph, std::span<const NodeId> cluster_of, NodeId clusters,
               Threads& threads) {
  return Contraction(graph, cluster_of, clusters, threads).run();
}

}  // namespace sluice::multilevel
