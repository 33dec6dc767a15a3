// Exact reductions of a signed graph, in parallel rounds.
#include "clustering/signed/kernel.hpp"

#include <cstdlib>

#include "clustering/signed/chunks.hpp"
#include "clustering/signed/shared_sets.hpp"
#include "core/steps.hpp"
#include "multilevel/common/coarsening/contraction.hpp"

namespace sluice::signed_clustering {
namespace {

Buffer<NodeId> identity(NodeId nodes, Threads& threads) {
  return tabulate(threads, nodes, [](NodeId u) { return u; });
}

bool lists_a_neighbor_twice(std::span<const NodeId> row, RowScratch& kept) {
  if (std::ranges::adjacent_find(row, std::greater_equal()) == row.end()) return false;
  return kept.for_row(row.size(), [&](RowScratch& scratch) {
    const auto edges = [&](const auto& add) {
      for (const NodeId v : row) add(static_cast<BlockId>(v), 1);
    };
    return scratch.counter.sum(row.size(), edges).size() < row.size();
  });
}

/// Whether each node has a positive edge.
Buffer<std::uint8_t> open_nodes(const Graph& graph, const Chunks& chunks) {
  const Adjacency& rows = graph.adjacency();
  Buffer<std::uint8_t> is_open(graph.nodes());
  chunks.for_each_node([&](NodeId u) {
    EdgeId e = rows.offsets[u];
    while (e < rows.offsets[u + 1] && rows.target_weight(e) <= 0) ++e;
    is_open[u] = e < rows.offsets[u + 1] ? 1 : 0;
  });
  return is_open;
}

/// Joining the other end of such an edge never hurts, wherever all other nodes are. So all these
/// edges can be contracted at once: let each node follow its neighbour, from the roots outwards.
Buffer<NodeId> join_along_dominant_edges(const Graph& graph, std::span<const std::uint8_t> is_open,
                                         const Chunks& chunks, Threads& threads) {
  SharedSets sets(graph.nodes(), threads);
  chunks.for_each_node([&](NodeId u) {
    if (is_open[u] == 0) return;
    Weight total = 0;
    Weight heaviest = 0;
    NodeId partner = u;
    graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      total += std::abs(weight) * is_open[v];
      if (weight > heaviest) {
        heaviest = weight;
        partner = v;
      }
    });
    if (heaviest >= total - heaviest) sets.join(u, partner);
  });
  return sets.roots(threads);
}

/// The weight of the edges at the finished nodes.
Weight finished_cut(const Graph& graph, std::span<const std::uint8_t> is_open,
                    const Chunks& chunks) {
  return chunks.sum([&](NodeId u) {
    Weight cut = 0;
    if (is_open[u] != 0) return cut;
    graph.for_each_neighbor(
        u, [&](NodeId v, Weight weight) { cut += is_open[v] != 0 || v < u ? weight : 0; });
    return cut;
  });
}

/// The graph of the groups below `open`. Unlike multilevel::contract it drops the other groups, and
/// edges that sum to 0, as it goes.
Graph contract_open_groups(const Graph& graph, std::span<const NodeId> group_of, NodeId open,
                           NodeId groups, Threads& threads) {
  const Grouping members = group_by(threads, group_of, groups);
  Buffer<EdgeId> fine_offsets = tabulate(threads, open + 1, [&](NodeId group) {
    EdgeId degree = 0;
    if (group == open) return degree;
    for (const NodeId u : members.of(group)) degree += graph.degree(u);
    return degree;
  });
  exclusive_sums<EdgeId>(threads, fine_offsets);
  const Chunks chunks(fine_offsets, threads);

  // Each chunk writes its rows where they would start if no edge vanished.
  Buffer<NodeId> targets(fine_offsets.back());
  Buffer<Weight> weights(fine_offsets.back());
  AdjacencyArrays arrays;
  arrays.offsets.resize(std::size_t{open} + 1);
  arrays.offsets[open] = 0;
  PerThread<RowScratch> scratches(threads);
  threads.for_each(chunks.count(), [&](std::size_t chunk) {
    RowScratch& kept = scratches.local();
    EdgeId place = fine_offsets[chunks.begin(chunk)];
    for (NodeId group = chunks.begin(chunk); group < chunks.end(chunk); ++group) {
      const auto edges = [&](const auto& add) {
        for (const NodeId u : members.of(group)) {
          graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
            add(static_cast<BlockId>(std::min(group_of[v], open)), weight);
          });
        }
      };
      const EdgeId start = place;
      const EdgeId most = std::min<EdgeId>(fine_offsets[group + 1] - fine_offsets[group], open + 1);
      kept.for_row(most, [&](RowScratch& scratch) {
        for (const auto [block, sum] : scratch.counter.sum(most, edges)) {
          const auto other = static_cast<NodeId>(block);
          targets[place] = other;
          weights[place] = sum;
          place += (other < open) & (other != group) & (sum != 0);
        }
      });
      arrays.offsets[group] = place - start;
    }
  });
  exclusive_sums<EdgeId>(threads, arrays.offsets);
  const auto close_gaps = [&]<class T>(Buffer<T> loose) {
    Buffer<T> tight(arrays.offsets.back());
    threads.for_each(chunks.count(), [&](std::size_t chunk) {
      const EdgeId start = arrays.offsets[chunks.begin(chunk)];
      std::copy_n(loose.data() + fine_offsets[chunks.begin(chunk)],
                  arrays.offsets[chunks.end(chunk)] - start, tight.data() + start);
    });
    return tight;
  };
  arrays.targets = close_gaps(std::move(targets));
  arrays.target_weights = close_gaps(std::move(weights));
  return Graph(std::move(arrays));
}

}  // namespace

Graph without_parallel_edges(const Graph& graph, Threads& threads) {
  const Phase phase("kernel");
  const Chunks chunks(graph, threads);
  PerThread<RowScratch> scratches(threads);
  std::atomic<bool> any = false;
  threads.for_each(chunks.count(), [&](std::size_t chunk) {
    RowScratch& scratch = scratches.local();
    for (NodeId u = chunks.begin(chunk); u < chunks.end(chunk) && !any; ++u) {
      if (lists_a_neighbor_twice(graph.adjacency().row(u), scratch)) any = true;
    }
  });
  if (!any) return graph;
  return multilevel::contract(graph, identity(graph.nodes(), threads), graph.nodes(), threads);
}

Kernel::Kernel(const Graph& input, Threads& threads) : graph_(input) {
  const Phase phase("kernel");
  places_ = identity(input.nodes(), threads);
  while (reduce(threads)) continue;
}

bool Kernel::reduce(Threads& threads) {
  const NodeId nodes = graph_.nodes();
  const Chunks chunks(graph_, threads);
  const Buffer<std::uint8_t> is_open = open_nodes(graph_, chunks);
  Buffer<NodeId> group_of = join_along_dominant_edges(graph_, is_open, chunks, threads);

  // The open groups are numbered first, and then the finished nodes.
  Buffer<NodeId> open_before = tabulate(
      threads, nodes, [&](NodeId u) -> NodeId { return group_of[u] == u ? is_open[u] : 0; });
  const auto open = exclusive_sums<NodeId>(threads, open_before);
  if (nodes - open <= nodes / 4) return false;
  Buffer<NodeId> finished_before =
      tabulate(threads, nodes, [&](NodeId u) -> NodeId { return 1 - is_open[u]; });
  const NodeId groups = open + exclusive_sums<NodeId>(threads, finished_before);
  parallel_for(threads, nodes, [&](NodeId u) {
    group_of[u] = is_open[u] != 0 ? open_before[group_of[u]] : open + finished_before[u];
  });
  release(open_before);
  release(finished_before);

  settled_cut_ += finished_cut(graph_, is_open, chunks);
  graph_ = contract_open_groups(graph_, group_of, open, groups, threads);
  parallel_for(threads, places_.size(), [&](std::size_t u) {
    if (places_[u] < nodes) places_[u] = group_of[places_[u]];
  });
  return true;
}

Clustering Kernel::lift(const Clustering& clustering, Threads& threads) const {
  const Phase phase("kernel");
  const auto nodes = static_cast<NodeId>(places_.size());
  const auto name_of = [&](NodeId u) {
    const NodeId place = places_[u];
    return place < graph_.nodes() ? static_cast<NodeId>(clustering.labels[place]) : place;
  };
  Buffer<NodeId> first_nodes = filled(threads, nodes, kNoNode);
  parallel_for(threads, nodes, [&](NodeId u) { keep_first(first_nodes[name_of(u)], u); });
  Clustering lifted = numbered(
      tabulate(threads, nodes, [&](NodeId u) { return first_nodes[name_of(u)]; }), threads);
  lifted.cut = clustering.cut + settled_cut_;
  return lifted;
}

}  // namespace sluice::signed_clustering
