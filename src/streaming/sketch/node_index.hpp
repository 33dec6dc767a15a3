#pragma once

#include <vector>

#include "core/random.hpp"
#include "graph/node_set.hpp"

namespace sluice::sketch {

/// Numbers a few of a graph's nodes in the order of their insertion, in one bit for each node of
/// the graph and a hash table for the few.
class NodeIndex {
 public:
  NodeIndex(NodeId nodes, NodeId most)
      : members_(nodes), table_(2 * std::size_t{most} + 2, kNoNode) {}

  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(nodes_.size()); }
  [[nodiscard]] NodeId operator[](NodeId place) const { return nodes_[place]; }

  void insert(NodeId u) {
    members_.insert(u);
    table_[find(u)] = size();
    nodes_.push_back(u);
  }

  /// kNoNode if it was not inserted.
  [[nodiscard]] NodeId place_of(NodeId u) const {
    return members_.contains(u) ? table_[find(u)] : kNoNode;
  }

  void clear() {
    for (const NodeId u : nodes_) members_.erase(u);
    nodes_.clear();
    table_.assign(table_.size(), kNoNode);
  }

 private:
  [[nodiscard]] std::size_t find(NodeId u) const {
    std::size_t slot = scale_down(u * 0x9e3779b97f4a7c15ULL, table_.size());
    while (table_[slot] != kNoNode && nodes_[table_[slot]] != u) {
      if (++slot == table_.size()) slot = 0;
    }
    return slot;
  }

  NodeSet members_;
  std::vector<NodeId> table_;
  std::vector<NodeId> nodes_;
};

}  // namespace sluice::sketch
