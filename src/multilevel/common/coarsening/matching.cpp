#include "multilevel/common/coarsening/matching.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "containers/parallel.hpp"
#include "containers/sorting.hpp"
#include "core/random.hpp"
#include "multilevel/common/boundary.hpp"

namespace sluice::multilevel {
namespace {

/// A graph of more nodes is matched in parallel: by paths within tiles of so many consecutive
/// nodes, and by handshakes.
constexpr NodeId kTile = 1 << 12;
/// Each round matches about half of the nodes that still can be.
constexpr int kHandshakeRounds = 6;
/// A tile uses no edge below this share of a node's best, which may lead out of the tile.
constexpr float kLeastShareOfBest = 0.5F;

/// 0 for an edge that may not be contracted.
float rate_edge(const Graph& graph, const ClusteringRules& rules, NodeId u, NodeId v, Weight edge) {
  if (edge <= 0 || graph.weight(u) + graph.weight(v) > rules.max_weight) return 0;
  if (!rules.groups.empty() && rules.groups[u] != rules.groups[v]) return 0;
  const auto share = [&](NodeId end) {
    return static_cast<float>(edge) / static_cast<float>(std::max<Weight>(1, graph.weight(end)));
  };
  return share(u) * share(v);
}

/// Gives each node that is still alone, in random order, its best lone neighbour.
void match_in_turn(const Graph& graph, const ClusteringRules& rules, std::span<NodeId> mate,
                   Random& random) {
  Vector<NodeId> order(graph.nodes());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  for (const NodeId u : order) {
    if (mate[u] != kNoNode) continue;
    float best = 0;
    graph.for_each_neighbor(u, [&](NodeId v, Weight edge) {
      if (mate[v] != kNoNode) return;
      const float rating = rate_edge(graph, rules, u, v, edge);
      if (rating <= best) return;
      best = rating;
      mate[u] = v;
    });
    if (mate[u] != kNoNode) mate[mate[u]] = u;
  }
}

/// Lone nodes that choose each other become a pair (Birn, Osipov, Sanders, Schulz and Sitchinava).
void match_by_handshakes(const Graph& graph, const ClusteringRules& rules, std::span<NodeId> mate,
                         Random& random, Threads& threads) {
  Buffer<NodeId> choice(graph.nodes());
  Buffer<NodeId> active = tabulate(threads, graph.nodes(), [](NodeId u) { return u; });
  for (int round = 0; round < kHandshakeRounds; ++round) {
    const auto choose = [&, salt = random.next()](std::size_t i) {
      const NodeId u = active[i];
      choice[u] = kNoNode;
      if (mate[u] != kNoNode) return;
      std::pair<float, std::uint64_t> best{0, ~std::uint64_t{0}};
      graph.for_each_neighbor(u, [&](NodeId v, Weight edge) {
        if (mate[v] != kNoNode) return;
        const std::pair rating{rate_edge(graph, rules, u, v, edge), mix(salt + u + v, u ^ v)};
        if (rating <= best) return;
        best = rating;
        choice[u] = v;
      });
    };
    parallel_for(threads, active.size(), choose, row_grain(graph, active.size()));
    active = parallel_collect<NodeId>(
        threads, active.size(), kLightGrain,
        [&](std::size_t begin, std::size_t end, Buffer<NodeId>& part) {
          for (const NodeId u : std::span(active).subspan(begin, end - begin)) {
            if (choice[u] == kNoNode) continue;
            choice[choice[u]] == u ? void(mate[u] = choice[u]) : part.push_back(u);
          }
        });
  }
}

/// Matches the nodes that are still alone, and numbers the pairs.
Clustering complete_matching(const Graph& graph, const ClusteringRules& rules, Buffer<NodeId> mate,
                             Random& random, Threads& threads) {
  graph.nodes() <= kTile ? match_in_turn(graph, rules, mate, random)
                         : match_by_handshakes(graph, rules, mate, random, threads);
  Buffer<NodeId> numbers =
      tabulate(threads, graph.nodes(), [&](NodeId u) -> NodeId { return u < mate[u]; });
  const NodeId pairs = exclusive_sums(threads, std::span(numbers));
  parallel_for(threads, graph.nodes(), [&](NodeId u) { mate[u] = numbers[std::min(u, mate[u])]; });
  return {std::move(mate), pairs};
}

struct RatedEdge {
  float rating;
  std::uint32_t tie;
  NodeId u;
  NodeId v;
};

/// Disjoint paths, grown from the best edges down, on which a best matching takes linear time.
/// An edge that would close a cycle is left to the greedy pass.
class Paths {
 public:
  explicit Paths(NodeId nodes) : links_(nodes), other_end_(nodes) {
    std::iota(other_end_.begin(), other_end_.end(), 0);
  }

  void offer(const RatedEdge& edge) {
    const auto [rating, tie, u, v] = edge;
    if (links_[u][1].to != kNoNode || links_[v][1].to != kNoNode || other_end_[u] == v) return;
    links_[u][links_[u][0].to == kNoNode ? 0 : 1] = {v, rating};
    links_[v][links_[v][0].to == kNoNode ? 0 : 1] = {u, rating};
    const NodeId first = other_end_[u];
    const NodeId last = other_end_[v];
    other_end_[first] = last;
    other_end_[last] = first;
  }

  [[nodiscard]] Vector<NodeId> best_matching() const {
    Vector<NodeId> mate(links_.size(), kNoNode);
    Vector<NodeId> path;
    Vector<double> best;  // best[i] is the value of the path's first i nodes.
    for (NodeId start = 0; start < links_.size(); ++start) {
      if (links_[start][1].to != kNoNode || other_end_[start] <= start) continue;
      path.assign(1, start);
      best.assign(2, 0);
      for (Link link = links_[start][0]; link.to != kNoNode;) {
        best.push_back(std::max(best.back(), best[best.size() - 2] + link.rating));
        const NodeId previous = path.back();
        path.push_back(link.to);
        link = links_[link.to][links_[link.to][0].to == previous ? 1 : 0];
      }
      for (std::size_t i = path.size(); i >= 2; --i) {
        if (best[i] == best[i - 1]) continue;
        mate[path[i - 1]] = path[i - 2];
        mate[path[i - 2]] = path[i - 1];
        --i;
      }
    }
    return mate;
  }

 private:
  struct Link {
    NodeId to = kNoNode;
    float rating = 0;
  };
  Vector<std::array<Link, 2>> links_;
  Vector<NodeId> other_end_;  ///< Valid at the ends of a path.
};

/// The edges within a tile, the best first, with ids that count from its beginning.
Vector<RatedEdge> edges_of_tile(const Graph& graph, const ClusteringRules& rules, NodeId begin,
                                NodeId end, Random& random) {
  Vector<RatedEdge> edges;
  Vector<float> best_outside(end - begin, 0);
  for (NodeId u = begin; u < end; ++u) {
    graph.for_each_neighbor(u, [&](NodeId v, Weight edge) {
      const float rating = rate_edge(graph, rules, u, v, edge);
      if (v < begin || v >= end) {
        best_outside[u - begin] = std::max(best_outside[u - begin], rating);
      } else if (u < v && rating > 0) {
        edges.push_back({rating, static_cast<std::uint32_t>(random.next()), u - begin, v - begin});
      }
    });
  }
  std::erase_if(edges, [&](const RatedEdge& edge) {
    return edge.rating < kLeastShareOfBest * std::max(best_outside[edge.u], best_outside[edge.v]);
  });
  long_sort(edges, [](const RatedEdge& a, const RatedEdge& b) {
    return std::tie(b.rating, a.tie, a.u, a.v) < std::tie(a.rating, b.tie, b.u, b.v);
  });
  return edges;
}

}  // namespace

Clustering match_global_paths(const Graph& graph, const ClusteringRules& rules, std::uint64_t seed,
                              Threads& threads) {
  Buffer<NodeId> mate(graph.nodes());
  threads.for_ranges(graph.nodes(), kTile, [&](NodeId begin, NodeId end) {
    Random random(mix(seed, begin));
    Paths paths(end - begin);
    for (const RatedEdge& edge : edges_of_tile(graph, rules, begin, end, random)) paths.offer(edge);
    std::ranges::transform(paths.best_matching(), mate.begin() + begin,
                           [&](NodeId v) { return v == kNoNode ? v : begin + v; });
  });
  Random random(seed);
  return complete_matching(graph, rules, std::move(mate), random, threads);
}

Clustering match_greedily(const Graph& graph, const ClusteringRules& rules, std::uint64_t seed,
                          Threads& threads) {
  Random random(seed);
  return complete_matching(graph, rules, filled(threads, graph.nodes(), kNoNode), random, threads);
}

}  // namespace sluice::multilevel
