#include "local_clustering/model_cluster.hpp"

#include <numeric>

namespace sluice::local {

ModelCluster::ModelCluster(const Model& model) : model_(&model), members_(model.rest() + 1, 0) {
  if (model.kind == ModelKind::kGraph) {
    joining_cost_.assign(members_.size(), 0);
    for (NodeId u = 0; u < model.rest(); ++u) joining_cost_[u] = model.cut_unit * model.degrees[u];
  } else {
    pins_inside_.assign(model.hypergraph.nets(), 0);
  }
  flip(0);
}

Weight ModelCluster::cut_change(NodeId u) const {
  if (model_->kind == ModelKind::kGraph) return members_[u] ? -joining_cost_[u] : joining_cost_[u];
  const Hypergraph& hypergraph = model_->hypergraph;
  Weight change = 0;
  for (const NodeId net : hypergraph.nets_of(u)) {
    const std::size_t pins = hypergraph.pins_of(net).size();
    const std::size_t alongside = members_[u] ? pins_inside_[net] : pins - pins_inside_[net];
    if (alongside == pins) change += hypergraph.net_weight(net);
    if (alongside == 1) change -= hypergraph.net_weight(net);
  }
  return change;
}

Conductance ModelCluster::conductance_after_flip(NodeId u) const {
  return model_->conductance(cut_ + cut_change(u), volume_ + volume_change(u));
}

void ModelCluster::flip(NodeId u) {
  cut_ += cut_change(u);
  volume_ += volume_change(u);
  members_[u] ^= 1;
  const int step = members_[u] ? 1 : -1;
  if (model_->kind == ModelKind::kGraph) {
    model_->graph.for_each_neighbor(
        u, [&](NodeId v, Weight weight) { joining_cost_[v] -= 2 * weight * step; });
  } else {
    for (const NodeId net : model_->hypergraph.nets_of(u)) {
      pins_inside_[net] = static_cast<std::uint8_t>(pins_inside_[net] + step);
    }
  }
}

void ModelCluster::assign(const Membership& members) {
  for (NodeId u = 1; u < model_->rest(); ++u) {
    if (members[u] != members_[u]) flip(u);
  }
}

ModelCluster best_prefix(const Model& model) {
  ModelCluster cluster(model);
  Conductance best = cluster.conductance();
  NodeId size = 1;
  for (NodeId u = 1; u < model.rest(); ++u) {
    cluster.flip(u);
    if (cluster.conductance() < best) {
      best = cluster.conductance();
      size = u + 1;
    }
  }
  for (NodeId u = size; u < model.rest(); ++u) cluster.flip(u);
  return cluster;
}

void propagate_labels(ModelCluster& cluster, Random& random) {
  constexpr int kMaxRounds = 16;
  std::vector<NodeId> order(cluster.model().rest() - 1);
  std::iota(order.begin(), order.end(), 1);
  random.shuffle(order);
  for (int round = 0; round < kMaxRounds; ++round) {
    const Conductance before = cluster.conductance();
    for (const NodeId u : order) {
      const Conductance now = cluster.conductance();
      const Conductance next = cluster.conductance_after_flip(u);
      if (next < now || (!(now < next) && random.coin())) cluster.flip(u);
    }
    if (!(cluster.conductance() < before)) return;
  }
}

}  // namespace sluice::local
