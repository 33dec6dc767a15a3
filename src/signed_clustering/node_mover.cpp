#include "signed_clustering/node_mover.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "multilevel/objective.hpp"

namespace sluice::signed_clustering {

NodeMover::NodeMover(const Graph& graph, Labels labels)
    : graph_(graph),
      labels_(std::move(labels)),
      sizes_(graph.nodes(), 0),
      least_losses_(graph.nodes(), -1) {
  for (const BlockId label : labels_) ++sizes_[label];
  for (auto cluster = static_cast<BlockId>(graph.nodes()); cluster-- > 0;) {
    if (sizes_[cluster] == 0) emptied_.push_back(cluster);
  }
}

NodeMover::Move NodeMover::best_move(NodeId u, Random& random) {
  const BlockId own = labels_[u];
  const multilevel::Connections connections = counter_.of(
      graph_, u, graph_.nodes(), [labels = labels_.data()](NodeId v) { return labels[v]; });
  const auto salt = static_cast<std::uint32_t>(random.next());
  Weight held = 0;
  BlockId target = kNoBlock;
  Weight best = sizes_[own] > 1 ? 0 : -kMaxWeightSum;
  std::uint32_t best_rank = multilevel::tie_rank(salt, kNoBlock);
  // Ties are the rule here, so the choice is made without branches.
  for (const auto [cluster, sum] : connections) {
    const std::uint32_t rank = multilevel::tie_rank(salt, cluster);
    const bool wins = (cluster != own) & ((sum > best) | ((sum == best) & (rank >= best_rank)));
    held = cluster == own ? sum : held;
    best = wins ? sum : best;
    target = wins ? cluster : target;
    best_rank = wins ? rank : best_rank;
  }
  // A node that is alone gets the option of a new cluster as soon as another joins it.
  least_losses_[u] = held - std::max<Weight>(best, 0);
  return {target, held - best};
}

BlockId NodeMover::empty_cluster() {
  while (sizes_[emptied_.back()] > 0) emptied_.pop_back();
  const BlockId cluster = emptied_.back();
  emptied_.pop_back();
  return cluster;
}

void NodeMover::apply(NodeId u, Move move) {
  place(u, move.target == kNoBlock ? empty_cluster() : move.target);
  least_losses_[u] = move.loss < 0 ? 0 : -move.loss;
}

void NodeMover::place(NodeId u, BlockId cluster) {
  const BlockId former = std::exchange(labels_[u], cluster);
  ++sizes_[cluster];
  if (--sizes_[former] == 0) emptied_.push_back(former);
  least_losses_[u] = -1;
  graph_.for_each_neighbor(u, [&](NodeId v, Weight weight) {
    // One of the two clusters draws v more by the weight's magnitude, and the other less.
    const BlockId stronger = weight > 0 ? cluster : former;
    const BlockId weaker = weight > 0 ? former : cluster;
    const Weight steps = labels_[v] == stronger ? 1 : labels_[v] == weaker ? -2 : -1;
    Weight& bound = least_losses_[v];
    bound = bound < 0 ? bound : bound + steps * std::abs(weight);
  });
}

}  // namespace sluice::signed_clustering
