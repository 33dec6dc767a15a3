#include "graph/hypergraph.hpp"

#include <algorithm>

#include "containers/parallel.hpp"
#include "core/heartbeat.hpp"

namespace sluice {
namespace {

void drop_repeated_pins(AdjacencyArrays& nets, NodeId nodes) {
  Buffer<NodeId> latest_net(nodes, kNoNode);
  EdgeId kept = 0;
  EdgeId e = 0;
  for (NodeId net = 0; net < nets.rows(); ++net) {
    heartbeat_at(net);
    for (; e < nets.offsets[net + 1]; ++e) {
      const NodeId pin = nets.targets[e];
      if (latest_net[pin] != net) nets.targets[kept++] = pin;
      latest_net[pin] = net;
    }
    nets.offsets[net + 1] = kept;
  }
  nets.targets.resize(kept);
}

/// As `transpose`. Each piece of the nets counts its pins by node, so there are only as many pieces
/// as keep those counts within a multiple of the pins.
AdjacencyArrays nets_by_node(const Adjacency& nets, NodeId nodes, Threads& threads) {
  constexpr std::size_t kLeastPinsPerPiece = 2048;
  constexpr std::size_t kCountsPerPin = 2;
  const std::size_t wanted =
      1 + nets.entries() / std::max(kLeastPinsPerPiece, nodes / kCountsPerPin);
  const std::size_t grain = nets.rows / wanted + 1;
  const std::size_t pieces = (nets.rows + grain - 1) / grain;
  Buffer<NodeId> counts(pieces * nodes);
  threads.for_ranges(nets.rows, grain, [&](NodeId begin, NodeId end) {
    NodeId* const own = counts.data() + begin / grain * nodes;
    std::fill_n(own, nodes, 0);
    for (EdgeId e = nets.offsets[begin], last = nets.offsets[end]; e < last; ++e) {
      heartbeat_at(e);
      ++own[nets.targets[e]];
    }
  });
  AdjacencyArrays result;
  result.offsets = filled<EdgeId>(threads, std::size_t{nodes} + 1, 0);
  EdgeId* const offsets = result.offsets.data();
  threads.for_ranges(nodes, 1 + 2 * kLightGrain / (pieces + 1), [&](NodeId begin, NodeId end) {
    for (std::size_t piece = 0; piece < pieces; ++piece) {
      NodeId* const own = counts.data() + piece * nodes;
      for (std::size_t u = begin; u < end; ++u) {
        offsets[u] += std::exchange(own[u], static_cast<NodeId>(offsets[u]));
      }
    }
  });
  result.targets.resize(exclusive_sums<EdgeId>(threads, result.offsets));
  threads.for_ranges(nets.rows, grain, [&](NodeId begin, NodeId end) {
    NodeId* const own = counts.data() + begin / grain * nodes;
    for (NodeId net = begin; net < end; ++net) {
      for (const NodeId pin : nets.row(net)) result.targets[offsets[pin] + own[pin]++] = net;
    }
  });
  return result;
}

}  // namespace

Hypergraph Hypergraph::from_nets(AdjacencyArrays nets, NodeId nodes, Buffer<Weight> node_weights) {
  drop_repeated_pins(nets, nodes);
  AdjacencyArrays by_node = transpose(nets.view(), nodes);
  by_node.row_weights = std::move(node_weights);
  return {std::move(by_node), std::move(nets)};
}

Hypergraph Hypergraph::from_clean_nets(AdjacencyArrays nets, NodeId nodes,
                                       Buffer<Weight> node_weights, Threads& threads) {
  AdjacencyArrays by_node = nets_by_node(nets.view(), nodes, threads);
  by_node.row_weights = std::move(node_weights);
  return {std::move(by_node), std::move(nets)};
}

Hypergraph Hypergraph::from_nodes(AdjacencyArrays nodes, NodeId nets, Buffer<Weight> net_weights) {
  release(nodes.target_weights);
  AdjacencyArrays by_net = transpose(nodes.view(), nets);
  by_net.row_weights = std::move(net_weights);
  return {std::move(nodes), std::move(by_net)};
}

Hypergraph::Hypergraph(AdjacencyArrays nodes, AdjacencyArrays nets)
    : arrays_(std::make_shared<const std::pair<AdjacencyArrays, AdjacencyArrays>>(std::move(nodes),
                                                                                  std::move(nets))),
      by_node_(arrays_->first.view()),
      by_net_(arrays_->second.view()) {
  for (NodeId u = 0; u < by_node_.rows; ++u) total_node_weight_ += by_node_.weight(u);
}

}  // namespace sluice
