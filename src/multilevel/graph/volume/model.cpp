#include "multilevel/graph/volume/model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"
#include "multilevel/common/coarsening/contraction.hpp"

namespace sluice::multilevel {

VolumeModel::VolumeModel(const Graph& graph, std::span<const Weight> sizes,
                         std::span<const NodeId> group_of)
    : nets_(graph.nodes()), sizes_(sizes) {
  WideWeight most = 0;
  for (NodeId u = 0; u < sizes.size(); ++u) {
    if ((most += WideWeight{sizes[u]} * (graph.degree(u) + 1)) <= kMaxWeightSum) continue;
    fail(Fault::kInput, "the node sizes times the degrees pass 2^62; scale the sizes down");
  }
  by_pin_.targets.reserve(graph.entries() + nets_);
  Vector<NodeId> latest_pin(nets_, kNoNode);
  const auto add_row = [&](std::span<const NodeId> members) {
    const NodeId pin = by_pin_.rows();
    const auto add = [&](NodeId net) {
      if (std::exchange(latest_pin[net], pin) != pin) by_pin_.targets.push_back(net);
    };
    for (const NodeId u : members) {
      add(u);
      for (const NodeId v : graph.neighbors(u)) add(v);
    }
    by_pin_.end_row(1);
  };
  if (group_of.empty()) {
    for (NodeId u = 0; u < nets_; ++u) add_row({&u, 1});
    return;
  }
  const NodeId groups = std::ranges::max(group_of) + 1;
  const Members members(group_of, groups);
  for (NodeId group = 0; group < groups; ++group) add_row(members.of(group));
}

Weight VolumeModel::volume(std::span<const BlockId> blocks, BlockId count) const {
  const Buffer<NodeId> labels(blocks.begin(), blocks.end());
  const Members members(labels, count);
  Vector<BlockId> latest(nets_, kNoBlock);
  Weight sum = 0;
  for (BlockId b = 0; b < count; ++b) {
    for (const NodeId pin : members.of(b)) {
      for (const NodeId net : by_pin().row(pin)) {
        const BlockId before = std::exchange(latest[net], b);
        sum += before != b && before != kNoBlock ? size(net) : 0;
      }
    }
  }
  return sum;
}

Graph weighted_for_volume(const Graph& graph, std::span<const Weight> sizes) {
  /// What the mean size becomes, which leaves rounding little to spoil.
  constexpr double kMeanPart = 16;
  const bool are_even = std::ranges::adjacent_find(sizes, std::not_equal_to()) == sizes.end();
  if (are_even) return graph.with_edge_weights({});

  const double scale = kMeanPart * graph.nodes() / std::accumulate(sizes.begin(), sizes.end(), 0.0);
  Buffer<Weight> parts;
  for (const Weight size : sizes) parts.push_back(std::llround(scale * static_cast<double>(size)));
  Buffer<Weight> weights;
  weights.reserve(graph.entries());
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) weights.push_back(parts[u] + parts[v] + 1);
  }
  return graph.with_edge_weights(std::move(weights));
}

}  // namespace sluice::multilevel
