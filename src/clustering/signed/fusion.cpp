// Partition crossover for clusterings, and the renaming that prepares for it.
#include "clustering/signed/fusion.hpp"

#include "clustering/signed/chunks.hpp"
#include "clustering/signed/shared_sets.hpp"
#include "core/steps.hpp"

namespace sluice::signed_clustering {
namespace {

/// Names each cluster after its largest part. Clusters of two clusterings so get the same name if
/// that part is the largest of both.
Labels named_by_largest_part(const Clustering& clustering, const Clustering& parts,
                             std::span<const Weight> part_sizes, Threads& threads) {
  constexpr int kPartBits = 32;
  const std::size_t nodes = clustering.labels.size();
  Buffer<std::uint64_t> largest = filled<std::uint64_t>(threads, clustering.clusters, 0);
  parallel_for(threads, nodes, [&](std::size_t u) {
    const auto part = static_cast<NodeId>(parts.labels[u]);
    const std::uint64_t rank = static_cast<std::uint64_t>(part_sizes[part]) << kPartBits | part;
    keep_first(largest[clustering.labels[u]], rank, std::greater());
  });
  Labels labels(nodes);
  parallel_for(threads, nodes, [&](std::size_t u) {
    labels[u] = static_cast<BlockId>(largest[clustering.labels[u]]);
  });
  return labels;
}

}  // namespace

void fuse(const Graph& graph, std::span<BlockId> labels, std::span<const BlockId> other,
          Threads& threads) {
  const Phase phase("fusion");
  const NodeId nodes = graph.nodes();
  SharedSets regions(nodes, threads);
  Buffer<Weight> shares(nodes);
  Chunks(graph, threads).for_each_node([&](NodeId u) {
    const BlockId here = labels[u];
    const BlockId there = other[u];
    if (here == there) return;
    Weight share = 0;
    graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      const int alone = (there == labels[v]) - (here == labels[v]);
      const int after_v = (there == other[v]) - (here == other[v]);
      // Summed over both ends of an edge this is twice its change, and so it is for one end if
      // the other's choice makes no difference.
      share += (alone + after_v) * weight;
      if ((alone != after_v) & (v < u)) regions.join(u, v);
    });
    shares[u] = share;
  });
  Buffer<Weight> twice_gains = filled<Weight>(threads, nodes, 0);
  threads.for_ranges(nodes, kLightGrain, [&](NodeId begin, NodeId end) {
    SharedSums sums(twice_gains);
    for (NodeId u = begin; u < end; ++u) {
      if (labels[u] != other[u]) sums.add(regions.find(u), shares[u]);
    }
  });
  parallel_for(threads, nodes, [&](NodeId u) {
    if (labels[u] != other[u] && twice_gains[regions.find(u)] >= 0) labels[u] = other[u];
  });
}

Labels crossover(const Graph& graph, const Clustering& first, const Clustering& second,
                 const Clustering& parts, Threads& threads) {
  const Phase phase("fusion");
  Buffer<Weight> sizes = filled<Weight>(threads, parts.clusters, 0);
  threads.for_ranges(graph.nodes(), kLightGrain, [&](NodeId begin, NodeId end) {
    SharedSums sums(sizes);
    for (NodeId u = begin; u < end; ++u) sums.add(parts.labels[u], 1);
  });
  Labels labels = named_by_largest_part(first, parts, sizes, threads);
  fuse(graph, labels, named_by_largest_part(second, parts, sizes, threads), threads);
  return labels;
}

}  // namespace sluice::signed_clustering
