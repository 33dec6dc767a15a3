#include "distributed/placement.hpp"

#include "containers/collections.hpp"
#include "graph/cut_tally.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/graph/engine.hpp"

namespace sluice::distributed {
namespace {

Packet pack_partners(const Communicator& comm, std::span<const std::int32_t> partners,
                     std::span<const Weight> volumes) {
  Packet packet;
  for (std::size_t i = 0; i < partners.size(); ++i) {
    const Weight volume = volumes.empty() ? 1 : volumes[i];
    if (partners[i] < 0 || partners[i] >= comm.size()) {
      fail(Fault::kInput, "partner {} is not a rank; they are numbered from 0 to {}", partners[i],
           comm.size() - 1);
    }
    if (volume < 0)
      fail(Fault::kInput, "partner {} has the negative volume {}", partners[i], volume);
    if (partners[i] != comm.rank()) packet.put(partners[i], volume);
  }
  return packet;
}

/// The two directions between a pair of ranks are parallel edges, and so add up.
Graph traffic_graph(Mail mail, const Hierarchy* hierarchy) {
  AdjacencyArrays sends;
  WideWeight total = 0;
  for (Packet& packet : mail) {
    while (packet.has_more()) {
      const auto partner = packet.take<NodeId>();
      const Weight volume = packet.take();
      sends.add(partner, volume);
      total += volume;
    }
    sends.end_row();
  }
  if (total > kMaxWeightSum)
    fail(Fault::kInput, "the sum of the volumes passes 2^62; scale them down");
  if (hierarchy != nullptr) require_cost_fits(static_cast<Weight>(total), *hierarchy);
  return Graph(mirrored(sends.view(), sends.rows()));
}

/// `sites` has each process's machine or processing element. Packs the costs, and then the ranks.
Packet solve_placement(const Graph& graph, std::span<const std::int64_t> sites,
                       const PlacementSettings& settings, Context& context) {
  Map<std::int64_t, BlockId> numbers;
  Vector<BlockId> now;
  Vector<Weight> sizes;
  for (const std::int64_t site : sites) {
    now.push_back(numbers.emplace(site, static_cast<BlockId>(numbers.size())).first->second);
    sizes.resize(numbers.size(), 0);
    ++sizes[now.back()];
  }
  const auto cost_of = [&](std::span<const BlockId> blocks) {
    return tally_cut(graph, blocks, settings.hierarchy, context.threads).objective();
  };
  const multilevel::Problem problem{.limits = sizes, .hierarchy = settings.hierarchy};
  Vector<BlockId> refined = now;
  multilevel::refine(graph, problem, settings.preset, settings.seed, context, refined);
  Vector<BlockId> fresh =
      multilevel::partition(graph, problem, settings.preset, settings.seed, context);
  const Vector<BlockId>* best = &now;
  for (Vector<BlockId>* blocks : {&refined, &fresh}) {
    if (multilevel::rebalance(graph, problem, context, *blocks) &&
        cost_of(*blocks) < cost_of(*best)) {
      best = blocks;
    }
  }
  Packet packet;
  packet.put(cost_of(*best), cost_of(now));
  multilevel::Members members(*best, static_cast<BlockId>(sizes.size()));
  for (const BlockId site : now) packet.put(members.items[members.starts[site]++]);
  return packet;
}

}  // namespace

int shared_memory_leader(Communicator& comm) {
  MPI_Comm machine = MPI_COMM_NULL;
  require_success(MPI_Comm_split_type(comm.meet_for_call(), MPI_COMM_TYPE_SHARED, comm.rank(),
                                      MPI_INFO_NULL, &machine));
  int leader = comm.rank();
  const int status = MPI_Bcast(&leader, 1, MPI_INT, 0, machine);
  MPI_Comm_free(&machine);
  require_success(status);
  return leader;
}

Placement place_ranks(Communicator& comm, std::span<const std::int32_t> partners,
                      std::span<const Weight> volumes, const PlacementSettings& settings,
                      Context& context) {
  if (settings.hierarchy != nullptr && settings.hierarchy->blocks() != comm.size()) {
    fail(Fault::kOption, "the hierarchy has {} processing elements, but there are {} ranks",
         settings.hierarchy->blocks(), comm.size());
  }
  const auto sites = comm.gather(settings.hierarchy != nullptr ? comm.rank() : settings.machine);
  Mail mail = comm.collect(pack_partners(comm, partners, volumes));
  Packet answer;
  if (comm.rank() == 0) {
    answer = solve_placement(traffic_graph(std::move(mail), settings.hierarchy), sites, settings,
                             context);
  }
  comm.broadcast(answer);
  Placement placement;
  placement.cost = answer.take();
  placement.cost_before = answer.take();
  while (answer.has_more()) placement.ranks.push_back(answer.take());
  return placement;
}

}  // namespace sluice::distributed
