// Nodes that must stay together. Each group becomes one node before the engine sees the input.
#pragma once

#include "graph/goal.hpp"
#include "graph/result.hpp"
#include "multilevel/common/coarsening/clustering.hpp"
#include "run/settings.hpp"

namespace sluice {

/// The groups, and a group of one for each other node. It borrows the list.
class Groups {
 public:
  Groups(const BlockList& list, NodeId nodes, int base);

  [[nodiscard]] NodeId count() const { return clustering_.clusters; }
  [[nodiscard]] std::span<const NodeId> group_of() const { return clustering_.cluster_of; }

  [[nodiscard]] Hypergraph contract(const Hypergraph& hypergraph) const;
  [[nodiscard]] Buffer<Weight> sums_of(std::span<const Weight> weights) const;
  /// The block that most of each group is in, if there is a majority, or else one of its blocks.
  [[nodiscard]] Vector<BlockId> blocks_of(std::span<const BlockId> blocks) const;
  /// Refuses a group whose nodes are fixed in different blocks.
  [[nodiscard]] Vector<BlockId> fixed_blocks_of(std::span<const BlockId> fixed) const;

  /// Refuses too few groups for the blocks.
  void require_enough_for(BlockId blocks) const;
  /// Refuses a group that no block can hold, or not the one that it is `fixed` in. The first weight
  /// is `constraint` 0.
  void require_fit(const Weight* sums, std::span<const Weight> limits,
                   std::span<const BlockId> fixed, std::size_t constraint) const;

 private:
  std::span<const std::int64_t> names_;
  int base_;
  multilevel::Clustering clustering_;
};

/// Sets "split-groups", and names one of them in the note.
void report_split_groups(const BlockList& list, std::span<const BlockId> blocks, Result& result);

}  // namespace sluice
