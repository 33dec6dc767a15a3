#include "run/groups.hpp"

#include <algorithm>

#include "containers/collections.hpp"
#include "containers/node_set.hpp"
#include "core/error.hpp"
#include "core/heartbeat.hpp"

namespace sluice {

Groups::Groups(const BlockList& list, NodeId nodes, int base)
    : names_(list.blocks), base_(base), clustering_{Buffer<NodeId>(nodes)} {
  if (names_.size() != nodes) {
    fail(Fault::kOption, "groups has {} entries, but there are {} nodes; give one for each node",
         names_.size(), nodes);
  }
  HashMap<std::uint64_t, NodeId> known;
  for (NodeId u = 0; u < nodes; ++u) {
    heartbeat_at(u);
    // A 0 among 1-based numbers more likely means none than a group.
    if (names_[u] != kNoBlock && names_[u] < base) {
      fail(Fault::kOption,
           "groups puts node {} in group {}, but groups are numbered from {}, and -1 means none",
           u + base, names_[u], base);
    }
    const NodeId fresh = clustering_.clusters;
    const NodeId group =
        names_[u] == kNoBlock ? fresh : known.try_emplace(names_[u], fresh).first->second;
    clustering_.cluster_of[u] = group;
    clustering_.clusters += group == fresh ? 1 : 0;
  }
}

Hypergraph Groups::contract(const Hypergraph& hypergraph) const {
  AdjacencyArrays nets;
  nets.append(hypergraph.by_net());
  for (NodeId& pin : nets.targets) pin = clustering_.cluster_of[pin];
  Buffer<Weight> weights(count(), 0);
  for (NodeId u = 0; u < hypergraph.nodes(); ++u) weights[group_of()[u]] += hypergraph.weight(u);
  return Hypergraph::from_nets(std::move(nets), count(), std::move(weights));
}

Buffer<Weight> Groups::sums_of(std::span<const Weight> weights) const {
  Buffer<Weight> sums(count(), 0);
  for (std::size_t u = 0; u < weights.size(); ++u) sums[group_of()[u]] += weights[u];
  return sums;
}

// The majority vote of Boyer and Moore.
Vector<BlockId> Groups::blocks_of(std::span<const BlockId> blocks) const {
  Vector<BlockId> leaders(blocks.empty() ? 0 : count(), kNoBlock);
  Vector<NodeId> leads(leaders.size(), 0);
  for (std::size_t u = 0; u < blocks.size(); ++u) {
    if (blocks[u] == kNoBlock) continue;
    const NodeId group = group_of()[u];
    if (leads[group] == 0) leaders[group] = blocks[u];
    leaders[group] == blocks[u] ? ++leads[group] : --leads[group];
  }
  return leaders;
}

Vector<BlockId> Groups::fixed_blocks_of(std::span<const BlockId> fixed) const {
  Vector<BlockId> blocks = blocks_of(fixed);
  for (std::size_t u = 0; u < fixed.size(); ++u) {
    if (fixed[u] == kNoBlock || fixed[u] == blocks[group_of()[u]]) continue;
    fail(Fault::kOption,
         "group {} has node {} fixed in block {}, and another in block {}; free one of them",
         names_[u], u + base_, fixed[u] + base_, blocks[group_of()[u]] + base_);
  }
  return blocks;
}

void Groups::require_enough_for(BlockId blocks) const {
  if (count() >= std::min<std::size_t>(blocks, names_.size())) return;
  fail(Fault::kOption,
       "the groups and the nodes outside them number {}, too few for {} blocks; use fewer blocks",
       count(), blocks);
}

void Groups::require_fit(const Weight* sums, std::span<const Weight> limits,
                         std::span<const BlockId> fixed, std::size_t constraint) const {
  const Weight largest = std::ranges::max(limits);
  for (std::size_t u = 0; u < names_.size(); ++u) {
    const BlockId block = fixed.empty() ? kNoBlock : fixed[group_of()[u]];
    const Weight most = block == kNoBlock ? largest : limits[block];
    if (names_[u] == kNoBlock || sums[group_of()[u]] <= most) continue;
    fail(Fault::kOption,
         "group {}, which holds node {}, weighs {}{}, but {} more than {}; split "
         "it, or use fewer blocks or more imbalance",
         names_[u], u + base_, sums[group_of()[u]],
         constraint == 0 ? "" : fmt::format(" under constraint {}", constraint + 1),
         block == kNoBlock
             ? "no block may weigh"
             : fmt::format("it is fixed in block {}, which may weigh no", block + base_),
         most);
  }
}

void report_split_groups(const BlockList& list, std::span<const BlockId> blocks, Result& result) {
  const Groups groups(list, static_cast<NodeId>(blocks.size()), result.base);
  const Vector<BlockId> homes = groups.blocks_of(blocks);
  NodeSet split(groups.count());
  std::int64_t first = kUnknown;
  for (std::size_t u = 0; u < blocks.size(); ++u) {
    if (blocks[u] == homes[groups.group_of()[u]]) continue;
    split.insert(groups.group_of()[u]);
    if (first == kUnknown) first = list.blocks[u];
  }
  result.set("split-groups", std::int64_t{split.count()});
  if (first != kUnknown) result.add_note(fmt::format("group {} lies in several blocks", first));
}

}  // namespace sluice
