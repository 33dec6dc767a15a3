#include "multilevel/graph/initial/splitting.hpp"

#include <algorithm>

#include "containers/parallel.hpp"
#include "core/random.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/common/limits.hpp"

namespace sluice::multilevel {
namespace {

double weight_of(const Level& level) {
  return std::max(1.0, static_cast<double>(level.graph.total_node_weight()));
}

double capacity_of(const Level& level, std::span<const Weight> limits) {
  double sum = 0;
  for (std::size_t i = 0; i < limits.size(); i += level.constraints) {
    sum += static_cast<double>(limits[i]);
  }
  return std::max(1.0, sum);
}

/// The subgraph of one group, whose blocks are those from `first` up to `last`.
Level extract_group(const Level& level, std::span<const BlockId> group_of,
                    std::span<const NodeId> members, std::span<const NodeId> rank, BlockId first,
                    BlockId last) {
  const Graph& graph = level.graph;
  EdgeId most = 1;
  for (const NodeId u : members) most += graph.degree(u);
  AdjacencyArrays arrays;
  arrays.offsets.reserve(members.size() + 1);
  arrays.targets.resize(most);
  arrays.target_weights.resize(graph.has_edge_weights() ? most : 0);
  Level part{.graph = {}, .constraints = level.constraints};
  EdgeId size = 0;
  for (const NodeId u : members) {
    graph.for_each_neighbor(u, [&, own = group_of[u]](NodeId v, Weight weight) {
      arrays.targets[size] = rank[v];
      if (graph.has_edge_weights()) arrays.target_weights[size] = weight;
      size += group_of[v] == own ? 1 : 0;
    });
    arrays.offsets.push_back(size);
    if (graph.has_node_weights()) arrays.row_weights.push_back(graph.weight(u));
    if (!level.fixed.empty()) {
      part.fixed.push_back(level.is_fixed(u) ? std::clamp(level.fixed[u], first, last - 1) - first
                                             : kNoBlock);
    }
    for (std::size_t c = 1; c < level.constraints; ++c) {
      part.extra_weights.push_back(level.weight(u, c));
    }
  }
  part.graph = Graph(std::move(arrays));
  return part;
}

Vector<BlockId> split_once(const Level& level, std::span<const Weight> limits,
                           std::span<const BlockId> starts, double slack, const Splitter& splitter,
                           std::uint64_t seed) {
  Level grouped = level;
  // Of two groups, the one's limit keeps the other's floor.
  const bool has_floors = level.least_fill > 0 && starts.size() > 3;
  grouped.least_fill = has_floors ? 1 - (1 - level.least_fill) * slack : 0;
  for (BlockId& block : grouped.fixed) {
    if (block == kNoBlock) continue;
    block = static_cast<BlockId>(std::ranges::upper_bound(starts, block) - starts.begin() - 1);
  }
  return splitter.solve(grouped, group_limits(level, limits, starts, slack), starts.back(), seed);
}

}  // namespace

Vector<BlockId> split_recursively(const Level& level, std::span<const Weight> limits,
                                  const Splitter& splitter, std::uint64_t seed, Threads& threads) {
  const BlockId blocks = level.blocks_of(limits);
  if (blocks == 1 || level.nodes() == 0) return Vector<BlockId>(level.nodes(), 0);
  const Split split = splitter.plan(blocks);
  Vector<BlockId> starts(split.groups + 1);
  for (BlockId g = 0; g <= split.groups; ++g) {
    starts[g] = static_cast<BlockId>(std::int64_t{blocks} * g / split.groups);
  }
  Vector<BlockId> group_of = split_once(level, limits, starts, split.slack, splitter, seed);
  if (split.groups == blocks) return group_of;

  const Grouping members =
      group_by(threads, as_labels(group_of), static_cast<NodeId>(split.groups));
  Buffer<NodeId> rank(level.nodes());
  parallel_for(threads, level.nodes(), [&](NodeId i) {
    rank[members.items[i]] = i - members.starts[group_of[members.items[i]]];
  });
  const double floor_per_limit = level.least_fill * weight_of(level) / capacity_of(level, limits);
  Vector<BlockId> result = unset_vector<BlockId>(level.nodes());
  threads.for_each(split.groups, [&](std::size_t g) {
    const std::span<const NodeId> nodes = members.of(static_cast<NodeId>(g));
    if (starts[g + 1] - starts[g] == 1) {
      for (const NodeId u : nodes) result[u] = starts[g];
      return;
    }
    const std::span<const Weight> own = limits.subspan(
        starts[g] * level.constraints, (starts[g + 1] - starts[g]) * level.constraints);
    Level part = extract_group(level, group_of, nodes, rank, starts[g], starts[g + 1]);
    part.least_fill =
        std::min(kMostFill, floor_per_limit * capacity_of(part, own) / weight_of(part));
    const Vector<BlockId> inner = split_recursively(part, own, splitter, mix(seed, g), threads);
    for (std::size_t i = 0; i < nodes.size(); ++i) result[nodes[i]] = starts[g] + inner[i];
  });
  return result;
}

}  // namespace sluice::multilevel
