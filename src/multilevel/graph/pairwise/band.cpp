#include "multilevel/graph/pairwise/band.hpp"

#include <algorithm>

#include "multilevel/common/degrees.hpp"

namespace sluice::multilevel {

BandBuilder::BandBuilder(const Assignment& state, const Hierarchy* hierarchy)
    : state_(state), hierarchy_(hierarchy) {}

void BandBuilder::grow_side(BlockId block, std::span<const NodeId> border, int depth,
                            double share) {
  const Graph& graph = state_.graph;
  const EdgeId hub_degree = 8 * graph.entries() / graph.nodes() + 16;
  auto budget = static_cast<Weight>(share * static_cast<double>(state_.loads.load(block)));
  const auto count = [&] { return slots_.nodes().size(); };
  const std::size_t first = count();
  const auto take = [&](NodeId u) {
    if (state_.blocks[u] != block || slots_.find(u) != kNoNode || graph.weight(u) > budget) return;
    if (state_.level.is_fixed(u) || graph.degree(u) > hub_degree || is_in_large_clique(graph, u))
      return;
    // One node stays outside, so that the block can't become empty.
    if (count() - first + 1 >= state_.loads.size(block)) return;
    budget -= graph.weight(u);
    slots_.add(u);
  };
  for (const NodeId u : border) take(u);
  for (std::size_t next = first; --depth > 0 && next < count();) {
    for (const std::size_t end = count(); next < end; ++next) {
      if (budget == 0) return;
      for (const NodeId v : graph.neighbors(slots_.nodes()[next])) take(v);
    }
  }
}

Graph BandBuilder::connect(std::array<BlockId, 2> pair) {
  const Graph& graph = state_.graph;
  const std::span<const NodeId> nodes = slots_.nodes();
  const Weight across = hierarchy_ != nullptr ? hierarchy_->distance(pair[0], pair[1]) : 1;
  Buffer<Weight> pulls(nodes.size());  // Towards the second block, less towards the first.
  AdjacencyArrays arrays;
  arrays.offsets.resize(nodes.size() + 3);
  arrays.row_weights.resize(nodes.size() + 2);
  for (const int side : {0, 1}) arrays.row_weights[side] = state_.loads.load(pair[side]);
  std::size_t size = 0;
  std::size_t pulled = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const NodeId u = nodes[i];
    targets_.resize(size + graph.degree(u) + 1);
    weights_.resize(targets_.size());
    Weight pull = 0;
    graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      const NodeId slot = slots_.find(v);
      const BlockId b = state_.blocks[v];
      targets_[size] = slot + 2;
      weights_[size] = weight * across;
      const Weight is_outside = slot == kNoNode ? 1 : 0;
      size += 1 - is_outside;
      pull += is_outside * weight *
              (hierarchy_ != nullptr
                   ? hierarchy_->distance(pair[0], b) - hierarchy_->distance(pair[1], b)
                   : static_cast<int>(b == pair[1]) - static_cast<int>(b == pair[0]));
    });
    targets_[size] = pull > 0 ? 1 : 0;
    weights_[size] = std::abs(pull);
    size += pull != 0 ? 1 : 0;
    pulled += pull != 0 ? 1 : 0;
    pulls[i] = pull;
    arrays.offsets[i + 3] = size;
    arrays.row_weights[i + 2] = graph.weight(u);
    arrays.row_weights[state_.blocks[u] == pair[0] ? 0 : 1] -= graph.weight(u);
  }
  arrays.targets.reserve(pulled + size);
  arrays.target_weights.reserve(pulled + size);
  for (const int side : {0, 1}) {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const Weight pull = (2 * side - 1) * pulls[i];
      if (pull <= 0) continue;
      arrays.targets.push_back(static_cast<NodeId>(i + 2));
      arrays.target_weights.push_back(pull);
    }
    arrays.offsets[side + 1] = arrays.targets.size();
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) arrays.offsets[i + 3] += pulled;
  append(arrays.targets, targets_.data(), size);
  append(arrays.target_weights, weights_.data(), size);
  return Graph(std::move(arrays));
}

Band BandBuilder::build(std::array<BlockId, 2> pair, std::span<const NodeId> border, int depth,
                        double share) {
  const Level& whole = state_.level;
  slots_.clear();
  Vector<BlockId> sides{0, 1};
  Vector<Weight> limits;
  Vector<Weight> extra;
  for (const BlockId side : {0, 1}) {
    grow_side(pair[side], border, depth, share);
    sides.resize(slots_.nodes().size() + 2, side);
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
  Vector<NodeId> nodes(slots_.nodes().begin(), slots_.nodes().end());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (std::size_t c = 1; c < whole.constraints; ++c) {
      extra.push_back(whole.weight(nodes[i], c));
      extra[sides[i + 2] * (whole.constraints - 1) + c - 1] -= extra.back();
    }
  }
  Vector<BlockId> fixed{0, 1};
  fixed.resize(sides.size(), kNoBlock);
  Level level{connect(pair), std::move(fixed), whole.constraints, std::move(extra)};
  return {std::move(level), std::move(sides), std::move(limits), std::move(nodes)};
}

}  // namespace sluice::multilevel
