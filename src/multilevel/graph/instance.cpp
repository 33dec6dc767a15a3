#include "multilevel/graph/instance.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {
namespace {

Instance one_node_a_block(const Graph& graph, const Problem& problem) {
  Vector<Weight> limits(problem.limits.size(), 0);
  for (const BlockId block : problem.fixed) {
    if (block != kNoBlock) ++limits[block];
  }
  for (Weight& limit : limits) limit = std::max<Weight>(limit, 1);
  return instance_of(graph.with_node_weights({}), {.limits = limits, .fixed = problem.fixed});
}

/// Shares `count` among the blocks in proportion to their limits, or evenly if those are 0.
Vector<Weight> count_limits(std::span<const Weight> limits, double count) {
  const double capacity = std::accumulate(limits.begin(), limits.end(), 0.0);
  Vector<Weight> result;
  for (const Weight limit : limits) {
    const double share = capacity > 0 ? static_cast<double>(limit) / capacity
                                      : 1 / static_cast<double>(limits.size());
    result.push_back(static_cast<Weight>(std::ceil(count * share)));
  }
  return result;
}

/// The floors as a fraction of the shares, lowered where heavy or fixed nodes take so much that
/// the blocks could hardly all reach them, and so could spare nothing.
double least_fill_for(const Graph& graph, const Problem& problem) {
  constexpr double kShortfallPerLump = 2;
  constexpr double kRounding = 0.5;
  if (problem.floors.empty() || graph.total_node_weight() == 0) return 0;
  const auto total = static_cast<double>(graph.total_node_weight());
  const auto blocks = static_cast<double>(problem.floors.size());
  const double floors = std::accumulate(problem.floors.begin(), problem.floors.end(), 0.0);
  if (floors == 0) return 0;
  // What a node has beyond half a block's share can't be spread over the others.
  const double lump = total / blocks / 2;
  double lumps = 0;
  for (NodeId u = 0; static_cast<double>(graph.max_node_weight()) > lump && u < graph.nodes();
       ++u) {
    if (!problem.fixed.empty() && problem.fixed[u] != kNoBlock) continue;
    lumps += std::max(0.0, static_cast<double>(graph.weight(u)) - lump);
  }
  Vector<Weight> fixed(problem.fixed.empty() ? 0 : problem.floors.size(), 0);
  for (NodeId u = 0; u < problem.fixed.size(); ++u) {
    if (problem.fixed[u] != kNoBlock) fixed[problem.fixed[u]] += graph.weight(u);
  }
  for (std::size_t b = 0; b < fixed.size(); ++b) {
    const double share = static_cast<double>(problem.floors[b]) * total / floors;
    lumps += std::max(0.0, static_cast<double>(fixed[b]) - share) / kShortfallPerLump;
  }
  return std::max(0.0, std::min(kMostFill, (floors + kRounding * blocks) / total) -
                           kShortfallPerLump * lumps / total);
}

}  // namespace

Instance instance_of(const Graph& graph, const Problem& problem) {
  if (problem.hierarchy != nullptr &&
      WideWeight{graph.total_edge_weight()} * problem.hierarchy->max_distance() > kMaxWeightSum) {
    fail(Fault::kInput,
         "the total edge weight times the largest distance passes 2^62; scale one of them down");
  }
  Instance instance{
      {graph, {problem.fixed.begin(), problem.fixed.end()}, 1 + problem.constraints.size()}, {}};
  instance.level.least_fill = least_fill_for(graph, problem);
  for (std::size_t b = 0; b < problem.limits.size(); ++b) {
    heartbeat_at(b);
    instance.limits.push_back(problem.limits[b]);
    for (const Constraint& extra : problem.constraints) instance.limits.push_back(extra.limits[b]);
  }
  for (NodeId u = 0; u < graph.nodes() && !problem.constraints.empty(); ++u) {
    for (const Constraint& extra : problem.constraints) {
      instance.level.extra_weights.push_back(extra.weights[u]);
    }
  }
  return instance;
}

bool is_valid(const Level& level, std::span<const Weight> limits, std::span<const BlockId> blocks) {
  if (blocks.size() != level.nodes()) return false;
  const BlockId count = level.blocks_of(limits);
  for (NodeId u = 0; u < level.nodes(); ++u) {
    if (blocks[u] == kNoBlock || blocks[u] >= count) return false;
    if (level.is_fixed(u) && level.fixed[u] != blocks[u]) return false;
  }
  const Loads loads(level, blocks, limits);
  for (BlockId b = 0; b < count && level.nodes() >= loads.count(); ++b) {
    if (loads.size(b) == 0) return false;
  }
  return loads.overload() == 0;
}

void make_room_for(std::span<const BlockId> blocks, Instance& instance, std::size_t first) {
  const Loads loads(instance.level, blocks, instance.limits);
  const std::size_t constraints = instance.level.constraints;
  for (std::size_t i = 0; i < instance.limits.size(); ++i) {
    const Weight load = loads.load(static_cast<BlockId>(i / constraints), i % constraints);
    if (i % constraints >= first) instance.limits[i] = std::max(instance.limits[i], load);
  }
}

Vector<Weight> floors_under(std::span<const BlockId> start, const Instance& instance,
                            std::span<const Weight> floors) {
  const Loads loads(instance.level, start, instance.limits);
  Vector<Weight> lowered(floors.begin(), floors.end());
  for (BlockId b = 0; b < std::ssize(floors); ++b) lowered[b] = std::min(floors[b], loads.load(b));
  return lowered;
}

void tighten_limits(const Problem& problem, Instance& instance) {
  const Graph& graph = instance.level.graph;
  const double rate =
      static_cast<double>(graph.total_node_weight()) /
      std::max(1.0, std::accumulate(problem.limits.begin(), problem.limits.end(), 0.0));
  const auto grain = static_cast<double>(graph.max_node_weight() - 1);
  for (std::size_t b = 0; b < problem.limits.size(); ++b) {
    const auto limit = static_cast<double>(problem.limits[b]);
    const double share = rate * limit;
    double spare = problem.few_neighbors ? (limit - share) / 2 : limit - share;
    if (problem.floors_bind && !problem.floors.empty() &&
        static_cast<double>(problem.floors[b]) > kMostFill * share) {
      spare = std::min(spare, share - static_cast<double>(problem.floors[b]));
    } else if (!problem.few_neighbors) {
      continue;
    }
    const double tight = std::ceil(share + std::max(spare, grain));
    if (tight < limit) instance.limits[b * instance.level.constraints] = static_cast<Weight>(tight);
  }
}

std::optional<Instance> stand_in_for(const Graph& graph, const Problem& problem) {
  if (graph.nodes() <= problem.limits.size()) return one_node_a_block(graph, problem);
  if (!graph.has_node_weights()) return std::nullopt;
  const auto is_weightless = [&](NodeId u) {
    return graph.weight(u) == 0 &&
           std::ranges::all_of(problem.constraints,
                               [&](const Constraint& extra) { return extra.weights[u] == 0; });
  };
  NodeId count = 0;
  for (NodeId u = 0; u < graph.nodes(); ++u) count += is_weightless(u) ? 1 : 0;
  if (count <= graph.nodes() / 2) return std::nullopt;

  const bool all = count == graph.nodes();
  const Vector<Weight> limits = count_limits(problem.limits, count * (all ? 1.03 : 1.2));
  if (all)
    return instance_of(graph.with_node_weights({}), {.limits = limits, .fixed = problem.fixed});
  Vector<Weight> weights(graph.nodes());
  for (NodeId u = 0; u < graph.nodes(); ++u) weights[u] = is_weightless(u) ? 1 : 0;
  Vector<Constraint> constraints(problem.constraints.begin(), problem.constraints.end());
  constraints.push_back({weights, limits});
  return instance_of(graph, {.limits = problem.limits,
                             .fixed = problem.fixed,
                             .constraints = constraints,
                             .floors = problem.floors});
}

}  // namespace sluice::multilevel
