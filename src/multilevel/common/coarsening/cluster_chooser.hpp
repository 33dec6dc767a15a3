// The inner loop of clustering: each node of one chunk in turn chooses the cluster that it is most
// strongly connected to.
#pragma once

#include <span>

#include "containers/buffer.hpp"
#include "core/random.hpp"
#include "multilevel/common/connections.hpp"
#include "multilevel/common/visit_order.hpp"

namespace sluice::multilevel {

/// What the chunks of a wave read, and none of them changes.
struct ClusterState {
  /// In units that let the sum of all fit 32 bits, rounded up.
  [[nodiscard]] NodeId size_of(NodeId u) const {
    const auto weight = static_cast<std::uint64_t>(graph.weight(u));
    return static_cast<NodeId>((weight + (std::uint64_t{1} << size_shift) - 1) >> size_shift);
  }
  [[nodiscard]] bool is_frozen(NodeId u) const { return !frozen.empty() && frozen[u] != kNoBlock; }

  const Graph& graph;
  std::span<const BlockId> groups;
  std::span<const BlockId> frozen;
  int size_shift = 0;
  NodeId cap = 0;
  /// With no later round to mend it, a node that others have joined must not walk away from them.
  bool founders_stay = false;
  Buffer<NodeId> labels{};  ///< A cluster bears the id of the node that began it.
  Buffer<NodeId> sizes{};   ///< By label.
};

struct Wish {
  NodeId node;
  NodeId cluster;
};

/// One thread's working memory. It follows the size of a chunk, and not that of the graph.
class ClusterChooser {
 public:
  explicit ClusterChooser(const ClusterState& state);

  /// The nodes see each other's choices, and all other nodes as they were before the wave.
  void choose(NodeId begin, NodeId end, bool shuffle, Random& random, Buffer<Wish>& wishes);

 private:
  struct Choice {
    NodeId label = 0;
    float strength = 0;  ///< 0 if there is no choice.
    float inside = 0;
  };

  void fetch_rows(NodeId begin, NodeId end);
  [[nodiscard]] NodeId size_of_cluster(NodeId label) const;
  [[nodiscard]] bool may_join(NodeId u, NodeId label) const;
  void offer(Choice& best, NodeId u, NodeId label, float strength, NodeId salt) const;
  void choose_for_batch(NodeId begin, std::span<const NodeId> batch, Random& random);
  [[nodiscard]] Choice choose_for_long_row(NodeId u, NodeId row, NodeId salt);
  void decide(NodeId u, NodeId row, const Choice& choice, NodeId salt);

  LabelVote vote_;
  const ClusterState& state_;
  /// What the chunk has added to the sizes. Labels that share a place blur each other's. That costs
  /// only a better choice, since the cap is checked again.
  Buffer<std::int64_t> changes_;
  NodeId mask_;
  VisitOrder order_;
  AdjacencyArrays rows_;   ///< Their targets are places in the labels.
  Buffer<NodeId> labels_;  ///< Of the chunk's nodes, and then of the entries.
  ConnectionCounter counter_;
  Wish* next_wish_ = nullptr;
};

}  // namespace sluice::multilevel
