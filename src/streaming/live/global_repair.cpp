#include "streaming/live/global_repair.hpp"

#include "multilevel/graph/instance.hpp"
#include "streaming/sketch/stored/cycle.hpp"

namespace sluice::live {
namespace {

/// Calls visit(id, place) for the nodes, whose places have no gaps.
template <class Visit>
void for_each_node(const RepairJob& job, const Visit& visit) {
  NodeId place = 0;
  for (NodeId u = 0; u < job.nodes.bound; ++u) {
    heartbeat_at(u);
    if (job.homes[u] != kNoBlock) visit(u, place++);
  }
}

RowStore rows_without_gaps(const RepairJob& job, Storage& storage) {
  const NodeId bound = job.nodes.bound;
  if (job.nodes.count == bound) return job.graph.stored(storage, bound, nullptr);
  NodeSet present(bound);
  for_each_node(job, [&](NodeId u, NodeId /*place*/) { present.insert(u); });
  const NodeRanks places(std::move(present));
  return job.graph.stored(storage, bound, &places);
}

sketch::StoredResult solve_among(const RepairJob& job, std::span<const BlockId> wanted,
                                 Storage& storage) {
  const auto count = static_cast<BlockId>(wanted.size());
  Vector<Weight> limits;
  Vector<BlockId> place_of(job.limits.size() + 1, kNoBlock);
  for (const BlockId b : wanted) {
    place_of[b + 1] = static_cast<BlockId>(limits.size());
    limits.push_back(job.limits[b]);
  }
  BlockArray homes(count);
  homes.grow(job.nodes.count);
  Buffer<Weight> weights(job.nodes.weights.empty() ? 0 : job.nodes.count);
  for_each_node(job, [&](NodeId u, NodeId place) {
    homes.set(place, place_of[job.home(u) + 1]);
    if (!weights.empty()) weights[place] = job.nodes.weight(u);
  });
  const Graph nodes = Graph::without_edges(job.nodes.count, std::move(weights));
  const multilevel::Problem problem{.limits = limits};
  std::optional<multilevel::Instance> instance = multilevel::stand_in_for(nodes, problem);
  if (!instance) instance = multilevel::instance_of(nodes, problem);
  const sketch::StoredLevel level{rows_without_gaps(job, storage), std::move(instance->level)};
  return sketch::repartition_stored(
      level, {instance->limits, nullptr, job.plan, storage, job.context, true}, job.seed,
      std::move(homes), job.move_price);
}

}  // namespace

Proposal repartition_all(const RepairJob& job, std::span<const BlockId> wanted, Storage& storage) {
  std::optional<sketch::StoredResult> result;
  if (wanted.size() > 1) result = solve_among(job, wanted, storage);
  Proposal proposal{Layout(static_cast<BlockId>(job.limits.size())),
                    result ? result->tally.objective() : 0};
  proposal.layout.blocks.grow(job.nodes.bound);
  for_each_node(job, [&](NodeId u, NodeId place) {
    const BlockId block = wanted[result ? result->solution.blocks[place] : 0];
    proposal.layout.add(u, job.nodes.weight(u), block);
    if (job.home(u) == block || job.home(u) == kNoBlock) return;
    ++proposal.moves;
    proposal.stakes += static_cast<double>(sketch::stake_of(job.nodes.weight(u)));
  });
  return proposal;
}

}  // namespace sluice::live
