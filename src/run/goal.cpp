#include "run/goal.hpp"

#include <algorithm>

#include "run/balances.hpp"

namespace sluice {
namespace {

void require_objective_suits(const Settings& settings, bool hypergraph, bool maps) {
  if (!settings.objective) return;
  const bool is_for_graph =
      settings.objective == Objective::kCut || settings.objective == Objective::kVolume;
  const std::string_view name = settings.options.choice("objective");
  if (is_for_graph && hypergraph) {
    fail(Fault::kOption,
         "objective {} is for a graph, but this is a hypergraph; use km1 or cut-net", name);
  }
  if (!is_for_graph && !hypergraph) {
    fail(Fault::kOption, "objective {} is for a hypergraph, but this is a graph; use cut", name);
  }
  if (maps && settings.objective == Objective::kVolume) {
    fail(Fault::kOption,
         "objective volume excludes a hierarchy, whose objective is the communication cost");
  }
}

}  // namespace

std::optional<Hierarchy> hierarchy_of(const Settings& settings) {
  if (!settings.hierarchy && !settings.distances) return std::nullopt;
  const std::span<const std::int64_t> none;
  return Hierarchy(settings.hierarchy.value_or(none), settings.distances.value_or(none));
}

Goal goal_of(const Settings& settings, bool hypergraph, std::int64_t fallback_blocks,
             std::int64_t weights) {
  std::int64_t blocks = settings.blocks;
  std::optional<Hierarchy> hierarchy = hierarchy_of(settings);
  if (hierarchy) {
    if (blocks != kUnknown && blocks != hierarchy->blocks()) {
      fail(Fault::kOption,
           "blocks (-k) is {}, but the hierarchy has {} processing elements; leave blocks out",
           blocks, hierarchy->blocks());
    }
    if (hypergraph) fail(Fault::kOption, "a hierarchy needs a graph, but this is a hypergraph");
    blocks = hierarchy->blocks();
  }
  if (blocks == kUnknown) blocks = blocks_in_lists(settings, weights);
  if (blocks == kUnknown) blocks = fallback_blocks;
  if (blocks == kUnknown) {
    fail(Fault::kOption, "the number of blocks is not set; set the option blocks (-k)");
  }
  require_objective_suits(settings, hypergraph, hierarchy.has_value());
  Vector<Balance> balances = balances_of(settings, static_cast<BlockId>(blocks), weights);
  Goal goal{.balance = std::move(balances[0]),
            .hierarchy = std::move(hierarchy),
            .net_objective = settings.objective == Objective::kCutNet ? NetObjective::kCutNet
                                                                      : NetObjective::kConnectivity,
            .seed = settings.seed};
  balances.erase(balances.begin());
  goal.further = std::move(balances);
  return goal;
}

Goal goal_with_fixed_nodes(const Settings& settings, const Shape& shape, int base,
                           std::int64_t weights) {
  Goal goal = goal_of(settings, shape.hypergraph, kUnknown, weights);
  goal.fixed = checked_blocks(settings.fixed_blocks, shape.nodes, goal.blocks(), base);
  if (!goal.fixed.empty()) goal.fixed_loads.assign(goal.blocks(), 0);
  for (const BlockId block : goal.fixed) {
    if (block != kNoBlock) ++goal.fixed_loads[block];
  }
  return goal;
}

Shape with_declared_totals(Shape shape, const Settings& settings) {
  if (settings.total_node_weight != kUnknown) shape.total_node_weight = settings.total_node_weight;
  if (settings.total_edge_weight != kUnknown) shape.total_edge_weight = settings.total_edge_weight;
  return shape;
}

Vector<BlockId> checked_blocks(const BlockList& list, std::int64_t nodes, BlockId blocks,
                               int base) {
  if (list.given && nodes != kUnknown && std::ssize(list.blocks) != nodes) {
    fail(Fault::kOption, "{} has {} entries, but there are {} nodes; give one for each node",
         list.name, list.blocks.size(), nodes);
  }
  Vector<BlockId> result;
  result.reserve(list.blocks.size());
  for (const std::int64_t value : list.blocks) {
    if (value != kNoBlock && (value < base || value - base >= blocks)) {
      fail(Fault::kOption, "{} puts node {} in block {}, but the blocks are numbered from {} to {}",
           list.name, result.size() + base, value, base, blocks - 1 + base);
    }
    result.push_back(static_cast<BlockId>(value == kNoBlock ? value : value - base));
  }
  return result;
}

std::span<const Weight> checked_node_sizes(const Settings& settings, std::size_t nodes, int base) {
  if (!settings.node_sizes) return {};
  const std::span<const Weight> sizes = *settings.node_sizes;
  if (sizes.size() != nodes) {
    fail(Fault::kOption,
         "node-sizes has {} entries, but there are {} nodes; give one for each node", sizes.size(),
         nodes);
  }
  for (std::size_t u = 0; u < nodes; ++u) {
    if (sizes[u] >= 0 && sizes[u] <= kMaxWeightSum) continue;
    fail(Fault::kOption, "node-sizes gives node {} the size {}, but a size is from 0 to 2^62 - 1",
         u + base, sizes[u]);
  }
  return sizes;
}

Vector<BlockId> initial_blocks_of(const Settings& settings, NodeId nodes, BlockId blocks,
                                  int base) {
  Vector<BlockId> initial = checked_blocks(settings.levels.initial_blocks, nodes, blocks, base);
  if (const auto missing = std::ranges::find(initial, kNoBlock); missing != initial.end()) {
    fail(Fault::kOption,
         "initial-blocks has no block for node {}; to place a graph's new nodes, use "
         "previous-blocks",
         missing - initial.begin() + base);
  }
  return initial;
}

}  // namespace sluice
