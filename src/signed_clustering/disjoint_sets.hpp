#pragma once

#include "signed_clustering/clustering.hpp"

namespace sluice::signed_clustering {

/// Union-find with path halving.
class DisjointSets {
 public:
  explicit DisjointSets(NodeId elements) : parents_(singletons(elements)) {}

  BlockId find(NodeId element) {
    auto u = static_cast<BlockId>(element);
    while (parents_[u] != u) u = parents_[u] = parents_[parents_[u]];
    return u;
  }

  /// The representative of `keeper` stands for the union.
  void join(NodeId u, NodeId keeper) {
    const BlockId root = find(keeper);
    parents_[find(u)] = root;
  }

  /// Each element's representative.
  Labels labels() && {
    for (NodeId u = 0; u < parents_.size(); ++u) parents_[u] = find(u);
    return std::move(parents_);
  }

 private:
  Labels parents_;
};

}  // namespace sluice::signed_clustering
