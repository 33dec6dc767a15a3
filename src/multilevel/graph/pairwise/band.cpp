#include "multilevel/graph/pairwise/band.hpp"

#include <algorithm>

#include "multilevel/common/degrees.hpp"

namespace sluice::multilevel {

BandBuilder::BandBuilder(const Assignment& state, const Hierarchy* hierarchy)
    : state_(state), hierarchy_(hierarchy), index_(state.graph.nodes(), 0) {}

void BandBuilder::grow_side(BlockId block, std::span<const NodeId> border, int depth, double share,
                            Vector<NodeId>& nodes) {
  const Graph& graph = state_.graph;
  const EdgeId hub_degree = 8 * graph.entries() / graph.nodes() + 16;
  auto budget = static_cast<Weight>(share * static_cast<double>(state_.loads.load(block)));
  const std::size_t first = nodes.size();
  const auto take = [&](NodeId u) {
    if (index_[u] != 0 || state_.blocks[u] != block || graph.weight(u) > budget) return;
    if (state_.level.is_fixed(u) || graph.degree(u) > hub_degree || is_in_large_clique(graph, u))
      return;
    // One node stays outside, so that the block can't become empty.
    if (nodes.size() - first + 1 >= state_.loads.size(block)) return;
    budget -= graph.weight(u);
    index_[u] = static_cast<NodeId>(nodes.size() + 2);
    nodes.push_back(u);
  };
  for (const NodeId u : border) take(u);
  for (std::size_t next = first; --depth > 0 && next < nodes.size();) {
    for (const std::size_t end = nodes.size(); next < end; ++next) {
      if (budget == 0) return;
      for (const NodeId v : graph.neighbors(nodes[next])) take(v);
    }
  }
}

Graph BandBuilder::connect(std::array<BlockId, 2> pair, std::span<const NodeId> nodes) const {
  const Graph& graph = state_.graph;
  const Weight across = hierarchy_ != nullptr ? hierarchy_->distance(pair[0], pair[1]) : 1;
  Vector<Weight> pulls(nodes.size());  // Towards the second block, less towards the first.
  std::size_t inner = 0;
  std::size_t pulled = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    Weight pull = 0;
    graph.for_each_neighbor(nodes[i], [&](NodeId v, Weight weight) {
      const BlockId b = state_.blocks[v];
      if (index_[v] != 0) {
        ++inner;
      } else if (hierarchy_ != nullptr) {
        pull += weight * (hierarchy_->distance(pair[0], b) - hierarchy_->distance(pair[1], b));
      } else {
        pull += weight * (static_cast<int>(b == pair[1]) - static_cast<int>(b == pair[0]));
      }
    });
    pulls[i] = pull;
    pulled += pull != 0 ? 1 : 0;
  }
  AdjacencyArrays arrays;
  arrays.targets.resize(inner + 2 * pulled + 1);
  arrays.target_weights.resize(arrays.targets.size());
  EdgeId size = 0;
  const auto add = [&](bool wanted, std::size_t target, Weight weight) {
    arrays.targets[size] = static_cast<NodeId>(target);
    arrays.target_weights[size] = weight;
    size += wanted ? 1 : 0;
  };
  for (const int side : {0, 1}) {
    const int sign = 2 * side - 1;
    for (std::size_t i = 0; i < nodes.size(); ++i) add(sign * pulls[i] > 0, i + 2, sign * pulls[i]);
    arrays.offsets.push_back(size);
    arrays.row_weights.push_back(state_.loads.load(pair[side]));
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const NodeId u = nodes[i];
    add(pulls[i] != 0, pulls[i] > 0 ? 1 : 0, std::abs(pulls[i]));
    graph.for_each_neighbor(
        u, [&](NodeId v, Weight weight) { add(index_[v] != 0, index_[v], weight * across); });
    arrays.offsets.push_back(size);
    arrays.row_weights.push_back(graph.weight(u));
    arrays.row_weights[state_.blocks[u] == pair[0] ? 0 : 1] -= graph.weight(u);
  }
  return Graph(std::move(arrays));
}

Band BandBuilder::build(std::array<BlockId, 2> pair, std::span<const NodeId> border, int depth,
                        double share) {
  const Level& whole = state_.level;
  Vector<NodeId> nodes;
  Vector<BlockId> sides{0, 1};
  Vector<Weight> limits;
  Vector<Weight> extra;
  for (const BlockId side : {0, 1}) {
    grow_side(pair[side], border, depth, share, nodes);
    sides.resize(nodes.size() + 2, side);
    for (std::size_t c = 0; c < whole.constraints; ++c) {
      limits.push_back(state_.loads.limit(pair[side], c));
      if (c > 0) extra.push_back(state_.loads.load(pair[side], c));
    }
    // A side takes no more than the other has above its floor.
    const BlockId other = pair[1 - side];
    if (const Weight floor = state_.loads.floor(other); floor > 0) {
      Weight& limit = limits[side * whole.constraints];
      limit = std::min(limit, state_.loads.load(pair[side]) +
                                  std::max<Weight>(0, state_.loads.load(other) - floor));
    }
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (std::size_t c = 1; c < whole.constraints; ++c) {
      extra.push_back(whole.weight(nodes[i], c));
      extra[sides[i + 2] * (whole.constraints - 1) + c - 1] -= extra.back();
    }
  }
  Vector<BlockId> fixed{0, 1};
  fixed.resize(sides.size(), kNoBlock);
  Level level{connect(pair, nodes), std::move(fixed), whole.constraints, std::move(extra)};
  for (const NodeId u : nodes) index_[u] = 0;
  return {std::move(level), std::move(sides), std::move(limits), std::move(nodes)};
}

}  // namespace sluice::multilevel
