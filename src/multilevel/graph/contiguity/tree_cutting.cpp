#include "multilevel/graph/contiguity/tree_cutting.hpp"

#include <algorithm>
#include <numeric>

#include "containers/node_set.hpp"
#include "containers/sorting.hpp"
#include "multilevel/graph/contiguity/spanning_tree.hpp"

namespace sluice::multilevel {
namespace {

/// The places at which the fewest parts within `limit` begin: from the leaves up, each node sheds
/// its heaviest children until it fits.
NodeSet tops_of_parts(const SpanningTree& tree, const Graph& graph, Weight limit) {
  NodeSet tops(tree.size());
  tops.insert(0);
  Vector<Weight> weights(tree.size());
  Vector<std::pair<Weight, NodeId>> children;
  for (NodeId place = tree.size(); place-- > 0;) {
    heartbeat_at(place);
    Weight& weight = weights[place] = graph.weight(tree.node(place));
    children.clear();
    for (NodeId child = place + 1; child < tree.end(place); child = tree.end(child)) {
      children.emplace_back(weights[child], child);
      weight += weights[child];
    }
    if (weight > limit) long_sort(children);
    for (; weight > limit && !children.empty(); children.pop_back()) {
      weight -= children.back().first;
      tops.insert(children.back().second);
    }
  }
  return tops;
}

}  // namespace

bool cut_spanning_tree(Assignment& state, std::uint64_t seed, Threads& threads) {
  const Graph& graph = state.graph;
  const auto blocks = static_cast<NodeId>(state.loads.count());
  Weight limit = kMaxWeightSum;
  for (BlockId b = 0; b < state.loads.blocks(); ++b) limit = std::min(limit, state.loads.limit(b));
  if (state.level.constraints > 1 || !state.level.fixed.empty() || graph.nodes() < blocks ||
      graph.max_node_weight() > limit) {
    return false;
  }
  Vector<NodeId> nodes(graph.nodes());
  std::iota(nodes.begin(), nodes.end(), 0);
  SpanningTree tree(graph, threads);
  Random random(seed);
  if (!tree.span(nodes, random) || tops_of_parts(tree, graph, limit).count() > blocks) return false;
  // The lowest limit that still does gives the most even blocks.
  for (Weight low = graph.max_node_weight(); low < limit;) {
    const Weight middle = std::midpoint(low, limit);
    tops_of_parts(tree, graph, middle).count() <= blocks ? limit = middle : low = middle + 1;
  }
  NodeSet tops = tops_of_parts(tree, graph, limit);
  for (NodeId place = 1, parts = tops.count(); parts < blocks; ++place) {
    parts += tops.contains(place) ? 0 : 1;
    tops.insert(place);
  }
  BlockId next = 0;
  for (NodeId place = 0; place < tree.size(); ++place) {
    state.move(tree.node(place),
               tops.contains(place) ? next++ : state.blocks[tree.node(tree.parent(place))]);
  }
  return true;
}

}  // namespace sluice::multilevel
