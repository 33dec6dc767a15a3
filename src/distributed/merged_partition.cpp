#include "distributed/merged_partition.hpp"

#include <numeric>

#include "core/random.hpp"
#include "distributed/merging.hpp"
#include "multilevel/graph/engine.hpp"
#include "streaming/sketch/merging/sketch_size.hpp"

namespace sluice::distributed {
namespace {

struct Census {
  std::int64_t nodes = 0;
  std::int64_t edges = 0;
  Weight weight = 0;
  bool skewed = false;  ///< Whether degrees are very uneven.

  [[nodiscard]] double size() const { return sketch::sketch_size(nodes, edges); }
};

Census take_census(Communicator& comm, const SpreadGraph& graph) {
  const Adjacency rows = graph.rows.view();
  Census census{.nodes = graph.halo.ranges().back()};
  census.edges = comm.sum(static_cast<std::int64_t>(rows.entries())) / 2;
  std::int64_t sums[] = {0, 0};
  const double hub =
      8.0 * static_cast<double>(census.edges) / static_cast<double>(census.nodes + 1);
  for (NodeId u = 0; u < rows.rows; ++u) {
    sums[0] += rows.weight(u);
    if (static_cast<double>(rows.degree(u)) > hub)
      sums[1] += static_cast<std::int64_t>(rows.degree(u));
  }
  comm.add_up(sums);
  census.weight = sums[0];
  census.skewed = sums[1] > census.edges / 10;
  return census;
}

/// Small clusters hide few edges where degrees are uneven, so a level too large to keep gets big
/// ones.
MergeRules rules_for(const Census& census, BlockId blocks, const MergeSettings& settings) {
  const auto nodes = static_cast<double>(census.nodes);
  const double growth =
      std::min(!census.skewed ? std::clamp(2 * census.size() / settings.root_budget, 3.0, 12.0)
                              : (census.size() <= settings.kept_size ? 24 : 1000),
               nodes / (16.0 * blocks));
  const Weight cap = census.weight / blocks / 4;
  return {.wanted_weight = static_cast<Weight>(std::min(
              static_cast<double>(cap), growth * static_cast<double>(census.weight) / nodes)),
          .wanted_members = static_cast<NodeId>(4 * growth),
          .max_weight = cap,
          .rounds = census.skewed ? 3 : 2,
          .two_hop = census.skewed};
}

/// The own nodes' weights and edges to lower nodes; of the edges only the heaviest `fraction`.
Packet pack_heaviest(const SpreadGraph& graph, double fraction) {
  const Adjacency rows = graph.rows.view();
  const auto worth = [&](EdgeId e) { return std::pair(rows.target_weight(e), mix(e)); };
  std::pair<Weight, std::uint64_t> least(-1, 0);
  if (fraction < 1 && rows.entries() > 0) {
    Vector<decltype(least)> sample;
    for (EdgeId e = 0; e < rows.entries(); e += rows.entries() / 8192 + 1)
      sample.push_back(worth(e));
    std::ranges::sort(sample, std::greater());
    least = sample[static_cast<std::size_t>(fraction * static_cast<double>(sample.size()))];
  }
  Packet packet;
  for (NodeId u = 0; u < rows.rows; ++u) {
    for (EdgeId e = rows.offsets[u]; e < rows.offsets[u + 1]; ++e) {
      const std::int64_t gap = graph.halo.global(u) - graph.halo.global(rows.targets[e]);
      if (gap > 0 && worth(e) >= least) packet.put(gap, rows.target_weight(e));
    }
    packet.put(0, rows.weight(u));
  }
  return packet;
}

Graph unpack_whole(Mail mail) {
  AdjacencyArrays half;
  for (Packet& packet : mail) {
    while (packet.has_more()) {
      while (const auto gap = packet.take<NodeId>()) half.add(half.rows() - gap, packet.take());
      half.end_row(packet.take());
    }
    release(packet.bytes);
  }
  AdjacencyArrays rows = mirrored(half.view(), half.rows());
  rows.row_weights = std::move(half.row_weights);
  return Graph(std::move(rows));
}

Blocks partition_on_root(const Task& task, const SpreadGraph& graph, const Census& census,
                         const MergeSettings& settings) {
  Communicator& comm = task.comm;
  const Halo& halo = graph.halo;
  checked_count(census.nodes, "clusters");
  const double fraction = 2 * settings.root_budget / static_cast<double>(census.edges + 1);
  Mail mail = comm.collect(pack_heaviest(graph, fraction));
  Mail answers = comm.mail();
  if (comm.rank() == 0) {
    const Graph whole = unpack_whole(std::move(mail));
    const Vector<BlockId> blocks =
        multilevel::partition(whole,
                              {.limits = task.limits,
                               .hierarchy = task.hierarchy(),
                               .floors = task.goal.balance.floors(whole.total_node_weight()),
                               .floors_bind = task.goal.balance.floors_bind()},
                              settings.preset, task.goal.seed, task.context);
    for (NodeId c = 0; c < blocks.size(); ++c) answers[owner_of(halo.ranges(), c)].put(blocks[c]);
  }
  answers = comm.exchange(std::move(answers));
  Blocks blocks{halo.make_array(task.goal.blocks()), Vector<Weight>(task.limits.size(), 0)};
  const Adjacency rows = graph.rows.view();
  for (NodeId u = 0; u < halo.own(); ++u) {
    blocks.of.set(u, answers[0].take<BlockId>());
    blocks.loads[blocks.of[u]] += rows.weight(u);
  }
  halo.update(comm, blocks.of);
  comm.add_up(blocks.loads);
  return blocks;
}

Blocks partition_level(const Task& task, SpreadGraph& graph, std::int64_t nodes_before,
                       const MergeSettings& settings) {
  const Census census = take_census(task.comm, graph);
  const bool stalled = census.nodes > nodes_before - nodes_before / 8;
  if (census.size() <= settings.root_budget || stalled ||
      census.nodes <= 48 * std::int64_t{task.goal.blocks()}) {
    return partition_on_root(task, graph, census, settings);
  }
  const Grouping grouping =
      merge_across_ranks(task.comm, graph, rules_for(census, task.goal.blocks(), settings));
  Contraction contraction(task.comm, grouping.clusters);
  contraction.add(graph.rows.view(), grouping.cluster_of, grouping.cluster_of);
  const bool kept = census.size() <= settings.kept_size;
  if (!kept) graph.rows = {};
  SpreadGraph coarse = contraction.finish();
  Blocks blocks = partition_level(task, coarse, census.nodes, settings);
  coarse = {};
  blocks.of = grouping.project(task.comm, blocks.of, task.goal.blocks());
  if (kept) {
    const auto read = [&](BatchVisitor visit) { visit({graph.rows.view()}); };
    BlockArray borders = find_borders(task, graph.halo, read, blocks.of);
    refine_band(task, graph.halo, read, settings.band, borders, blocks);
  }
  return blocks;
}

}  // namespace

Blocks partition_merged(const Task& task, SpreadGraph& graph, const MergeSettings& settings) {
  return partition_level(task, graph, std::numeric_limits<std::int64_t>::max(), settings);
}

}  // namespace sluice::distributed
