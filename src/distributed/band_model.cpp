#include "distributed/band_model.hpp"

#include <numeric>

#include "containers/rating_map.hpp"
#include "core/random.hpp"
#include "multilevel/graph/engine.hpp"

namespace sluice::distributed {
namespace {

/// A node travels as its id, block and weight; its edges to lower nodes of the same host; a 0; the
/// weight of its other edges by block; and a 0.
Mail pack_band(const Task& task, const Halo& halo, const Band& band, const BlockArray& blocks) {
  Mail mail = task.comm.mail();
  RatingMap anchors(task.limits.size());
  const Adjacency rows = band.rows.view();
  for (NodeId row = 0; row < rows.rows; ++row) {
    const NodeId u = band.nodes[row];
    const BlockId host = band.hosts[u];
    Packet& packet = mail[host];
    packet.put(halo.global(u), blocks[u], rows.weight(row));
    rows.for_each(row, [&](NodeId v, Weight weight) {
      if (band.hosts[v] != host) return anchors.add(blocks[v], weight);
      if (halo.global(v) < halo.global(u)) packet.put(halo.global(u) - halo.global(v), weight);
    });
    packet.put(0);
    for (const auto& [block, weight] : anchors) packet.put(block + 1, weight);
    packet.put(0);
    anchors.clear();
  }
  return mail;
}

/// One node for each block, and then the open nodes in the order of their ids.
struct BandModel {
  Graph graph;
  Vector<BlockId> blocks;
  Vector<NodeId> ends;  ///< For each rank, where the nodes that it has sent end.
};

BandModel unpack_band(Mail mail, std::span<const Weight> loads) {
  BandModel model{.graph = {}, .blocks = Vector<BlockId>(loads.size()), .ends = {}};
  std::iota(model.blocks.begin(), model.blocks.end(), 0);
  Buffer<Weight> weights(loads.begin(), loads.end());
  Buffer<std::int64_t> ids;
  AdjacencyArrays half;
  half.offsets.assign(loads.size() + 1, 0);
  for (Packet& packet : mail) {
    while (packet.has_more()) {
      const std::int64_t id = ids.emplace_back(packet.take());
      model.blocks.push_back(packet.take<BlockId>());
      weights.push_back(packet.take());
      weights[model.blocks.back()] -= weights.back();
      while (const std::int64_t gap = packet.take()) {
        const auto nearest = ids.end() - std::min(gap + 1, std::ssize(ids));
        const auto place = std::lower_bound(nearest, ids.end(), id - gap) - ids.begin();
        half.add(static_cast<NodeId>(loads.size() + place), packet.take());
      }
      while (const auto label = packet.take<NodeId>()) half.add(label - 1, packet.take());
      half.end_row();
    }
    release(packet.bytes);
    model.ends.push_back(half.rows());
  }
  AdjacencyArrays rows = mirrored(half.view(), half.rows());
  rows.row_weights = std::move(weights);
  model.graph = Graph(std::move(rows));
  return model;
}

struct Bounds {
  Vector<Weight> limits;
  Vector<Weight> floors;
};

/// Collective. A host's share of a block's room, or of its overload, goes by the weight that it has
/// open in that block or next to it.
Bounds share_of_bounds(const Task& task, const BandModel& model, std::span<const Weight> loads) {
  const auto k = static_cast<NodeId>(loads.size());
  Vector<Weight> interest(k, 0);
  Vector<NodeId> counted(k, kNoNode);
  for (NodeId u = k; u < model.graph.nodes(); ++u) {
    const auto count = [&](BlockId b) {
      if (std::exchange(counted[b], u) != u) interest[b] += model.graph.weight(u);
    };
    count(model.blocks[u]);
    for (const NodeId v : model.graph.neighbors(u)) count(model.blocks[v]);
  }
  Vector<Weight> limits = interest;
  task.comm.add_up(limits);
  Vector<Weight> floors = task.goal.balance.floors(std::reduce(loads.begin(), loads.end()));
  for (std::size_t b = 0; b < limits.size(); ++b) {
    const Weight total = std::max<Weight>(1, limits[b]);
    const WideWeight room = WideWeight{task.limits[b] - loads[b]} * interest[b];
    limits[b] = loads[b] + static_cast<Weight>((room < 0 ? room - total + 1 : room) / total);
    floors[b] =
        loads[b] - static_cast<Weight>(WideWeight{loads[b] - floors[b]} * interest[b] / total);
  }
  return {std::move(limits), std::move(floors)};
}

}  // namespace

Vector<BlockId> refine_on_hosts(const Task& task, const Halo& halo, const Band& band,
                                const Blocks& blocks, const multilevel::Preset& preset,
                                std::uint64_t seed) {
  Communicator& comm = task.comm;
  BandModel model =
      unpack_band(comm.exchange(pack_band(task, halo, band, blocks.of)), blocks.loads);
  const auto [limits, floors] = share_of_bounds(task, model, blocks.loads);
  if (model.blocks.size() > limits.size()) {
    Vector<BlockId> fixed(model.blocks.size(), kNoBlock);
    std::iota(fixed.begin(), fixed.begin() + task.goal.blocks(), 0);
    multilevel::refine(model.graph,
                       {.limits = limits,
                        .hierarchy = task.hierarchy(),
                        .fixed = fixed,
                        .floors = floors,
                        .floors_bind = task.goal.balance.floors_bind()},
                       preset, mix(seed, comm.rank()), task.context, model.blocks);
  }
  Mail answers = comm.mail();
  std::size_t node = limits.size();
  for (int rank = 0; rank < comm.size(); ++rank) {
    for (; node < model.ends[rank]; ++node) answers[rank].put(model.blocks[node]);
  }
  answers = comm.exchange(std::move(answers));
  Vector<BlockId> proposed;
  proposed.reserve(band.nodes.size());
  for (const NodeId u : band.nodes) proposed.push_back(answers[band.hosts[u]].take<BlockId>());
  return proposed;
}

}  // namespace sluice::distributed
