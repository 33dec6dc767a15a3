#include "multilevel/hypergraph/groups.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "containers/sorting.hpp"
#include "core/random.hpp"
#include "multilevel/hypergraph/borders.hpp"

namespace sluice::multilevel::hyper {
namespace {

struct BlockGroup {
  Vector<BlockId> blocks;
  Vector<NodeId> nodes;
  AdjacencyArrays nets;
};

/// Joins blocks along heavy borders. The weights are disturbed, so that each seed gives other
/// groups.
Vector<BlockGroup> draw_groups(const Level& level, const Job& job, BlockId size, std::uint64_t seed,
                               std::span<const BlockId> blocks) {
  const BlockId count = level.bare.blocks_of(job.limits);
  Random random(seed);
  Vector<std::pair<double, BlockPair>> links;
  const NetBorders borders = find_borders(level.hypergraph, job.objective, blocks,
                                          Vector<std::uint8_t>(count, 1), job.threads);
  for (const NetBorder& border : borders.heaviest_first) {
    const double luck = random.real();
    links.emplace_back(static_cast<double>(border.weight) * luck * luck, border.pair);
  }
  long_sort(links, std::greater());
  Vector<BlockGroup> groups(count);
  Vector<BlockId> leader(count);
  std::iota(leader.begin(), leader.end(), 0);
  for (const BlockId b : leader) groups[b].blocks.push_back(b);
  for (const auto& [weight, pair] : links) {
    Vector<BlockId>& into = groups[leader[pair[0]]].blocks;
    Vector<BlockId>& from = groups[leader[pair[1]]].blocks;
    if (&into == &from || std::ssize(into) + std::ssize(from) > size) continue;
    for (const BlockId b : from) leader[b] = leader[pair[0]];
    into.insert(into.end(), from.begin(), from.end());
    from.clear();
  }
  std::erase_if(groups, [](const BlockGroup& group) { return group.blocks.size() < 2; });
  return groups;
}

/// Gives each group its nodes, and the parts of nets whose cost it can change. O(pins).
void share_out(const Level& level, const Job& job, std::span<const BlockId> blocks,
               Vector<BlockGroup>& groups) {
  Vector<BlockGroup*> group_of(level.bare.blocks_of(job.limits), nullptr);
  for (BlockGroup& group : groups) {
    for (const BlockId b : group.blocks) group_of[b] = &group;
  }
  Vector<NodeId> rank(level.nodes());
  for (NodeId u = 0; u < level.nodes(); ++u) {
    heartbeat_at(u);
    if (BlockGroup* const group = group_of[blocks[u]]) {
      rank[u] = static_cast<NodeId>(group->nodes.size());
      group->nodes.push_back(u);
    }
  }
  Vector<AdjacencyArrays*> open;
  for (NodeId net = 0; net < level.hypergraph.nets(); ++net) {
    const std::span<const NodeId> pins = level.hypergraph.pins_of(net);
    for (const NodeId pin : pins) {
      BlockGroup* const group = group_of[blocks[pin]];
      if (group == nullptr) continue;
      if (group->nets.targets.size() == group->nets.offsets.back()) open.push_back(&group->nets);
      group->nets.add(rank[pin]);
    }
    const std::size_t least = job.objective == NetObjective::kCutNet ? pins.size() : 2;
    for (AdjacencyArrays* const nets : open) {
      if (nets->targets.size() - nets->offsets.back() >= least) {
        nets->end_row(level.hypergraph.net_weight(net));
      } else {
        nets->targets.resize(nets->offsets.back());
      }
    }
    open.clear();
  }
}

/// Takes the group's nets. `places` holds the block of each of its nodes, numbered within the
/// group.
Level level_of(BlockGroup& group, const Level& whole, std::span<const BlockId> places) {
  const auto nodes = static_cast<NodeId>(group.nodes.size());
  Buffer<Weight> weights(nodes);
  Vector<Weight> extra_weights;
  Vector<BlockId> fixed(whole.bare.fixed.empty() ? 0 : nodes, kNoBlock);
  for (NodeId i = 0; i < nodes; ++i) {
    const NodeId u = group.nodes[i];
    weights[i] = whole.hypergraph.weight(u);
    for (std::size_t c = 1; c < whole.bare.constraints; ++c) {
      extra_weights.push_back(whole.bare.weight(u, c));
    }
    if (whole.is_fixed(u)) fixed[i] = places[i];
  }
  Level part(Hypergraph::from_nets(std::move(group.nets), nodes, std::move(weights)),
             std::move(fixed));
  part.bare.constraints = whole.bare.constraints;
  part.bare.extra_weights = std::move(extra_weights);
  return part;
}

}  // namespace

void improve_groups(const Level& level, const Job& job, BlockId size, std::uint64_t seed,
                    Improver improve, std::span<BlockId> blocks) {
  Vector<BlockGroup> groups = draw_groups(level, job, size, seed, blocks);
  share_out(level, job, blocks, groups);
  job.threads.for_each(groups.size(), [&](std::size_t g) {
    BlockGroup& group = groups[g];
    Vector<Weight> limits;
    Vector<Weight> floors;
    for (const BlockId b : group.blocks) {
      const std::span own = job.limits.subspan(b * level.bare.constraints, level.bare.constraints);
      limits.insert(limits.end(), own.begin(), own.end());
      if (!job.floors.empty()) floors.push_back(job.floors[b]);
    }
    Vector<BlockId> places;
    for (const NodeId u : group.nodes) {
      places.push_back(
          static_cast<BlockId>(std::ranges::find(group.blocks, blocks[u]) - group.blocks.begin()));
    }
    const Level part = level_of(group, level, places);
    const Progress silent;
    improve(part, {limits, job.objective, job.preset, job.threads, silent, floors}, mix(seed, g),
            places);
    for (std::size_t i = 0; i < places.size(); ++i)
      blocks[group.nodes[i]] = group.blocks[places[i]];
  });
}

}  // namespace sluice::multilevel::hyper
