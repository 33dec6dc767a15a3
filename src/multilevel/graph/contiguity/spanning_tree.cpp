#include "multilevel/graph/contiguity/spanning_tree.hpp"

#include <algorithm>

#include "containers/disjoint_sets.hpp"
#include "containers/sorting.hpp"

namespace sluice::multilevel {

void SpanningTree::list_edges(std::span<const NodeId> nodes, Random& random) {
  for (NodeId i = 0; i < nodes.size(); ++i) index_[nodes[i]] = i;
  edges_.clear();
  for (NodeId i = 0; i < nodes.size(); ++i) {
    graph_.for_each_neighbor(nodes[i], [&](NodeId v, Weight weight) {
      if (index_[v] >= i) return;
      const auto draw = static_cast<float>(random.next() >> 40);
      edges_.push_back({draw * (static_cast<float>(weight) + 0.5F), i, index_[v], weight});
    });
  }
  for (const NodeId u : nodes) index_[u] = kNoNode;
}

// Kruskal's algorithm.
bool SpanningTree::span(std::span<const NodeId> nodes, Random& random) {
  const auto count = static_cast<NodeId>(nodes.size());
  list_edges(nodes, random);
  if (edges_.size() >= count) long_stable_sort(edges_, std::greater(), &Edge::priority);
  DisjointSets sets(count);
  Vector<std::pair<NodeId, NodeId>> links;
  for (const Edge& edge : edges_) {
    heartbeat_at(edge.u);
    if (sets.find(edge.u) == sets.find(edge.v)) continue;
    sets.join(edge.u, edge.v);
    links.emplace_back(edge.u, edge.v);
  }
  if (links.size() + 1 != count) return false;
  const AdjacencyArrays tree = rows_from_entries(count, false, [&](const auto& add) {
    for (const auto& [u, v] : links) {
      add(u, v, 1);
      add(v, u, 1);
    }
  });
  walk(tree.view(), nodes);
  return true;
}

void SpanningTree::walk(const Adjacency& tree, std::span<const NodeId> nodes) {
  Vector<NodeId> place_of(tree.rows, kNoNode);
  order_.clear();
  parents_.clear();
  for (Vector<std::pair<NodeId, NodeId>> stack{{0, 0}}; !stack.empty();) {
    const auto [u, parent] = stack.back();
    stack.pop_back();
    place_of[u] = size();
    order_.push_back(nodes[u]);
    parents_.push_back(parent);
    for (const NodeId v : tree.row(u)) {
      if (place_of[v] == kNoNode) stack.emplace_back(v, place_of[u]);
    }
  }
  ends_.assign(size(), 0);
  for (NodeId place = size(); place-- > 0;) {
    ends_[place] = std::max(ends_[place], place + 1);
    ends_[parents_[place]] = std::max(ends_[parents_[place]], ends_[place]);
  }
  for (Edge& edge : edges_) {
    std::tie(edge.u, edge.v) = std::minmax(place_of[edge.u], place_of[edge.v]);
  }
}

// An edge counts at both its ends, and is taken off twice at their lowest common ancestor.
// Skew-binary jump pointers (Myers) find that in logarithmic time.
Vector<Weight> SpanningTree::cuts() const {
  Vector<NodeId> depths(size(), 0);
  Vector<NodeId> jumps(size(), 0);
  for (NodeId place = 1; place < size(); ++place) {
    const NodeId up = parents_[place];
    depths[place] = depths[up] + 1;
    const bool are_equal =
        depths[up] - depths[jumps[up]] == depths[jumps[up]] - depths[jumps[jumps[up]]];
    jumps[place] = are_equal ? jumps[jumps[up]] : up;
  }
  Vector<Weight> cuts(size(), 0);
  for (const Edge& edge : edges_) {
    heartbeat_at(edge.v);
    NodeId top = edge.u;
    while (ends_[top] <= edge.v) top = ends_[jumps[top]] <= edge.v ? jumps[top] : parents_[top];
    cuts[edge.u] += edge.weight;
    cuts[edge.v] += edge.weight;
    cuts[top] -= 2 * edge.weight;
  }
  for (NodeId place = size() - 1; place > 0; --place) cuts[parents_[place]] += cuts[place];
  return cuts;
}

}  // namespace sluice::multilevel
