#pragma once

#include <span>

#include "containers/collections.hpp"
#include "containers/disjoint_sets.hpp"
#include "containers/rating_map.hpp"
#include "graph/hypergraph.hpp"
#include "graph/result.hpp"

namespace sluice {

/// How the blocks of an assignment touch each other, and how they hang together. It needs 4 bytes
/// a node, and an entry for each pair of blocks that touch.
class BlockCensus {
 public:
  BlockCensus(std::span<const BlockId> blocks, BlockId block_count);

  /// For a graph: nodes from `first` on, with all their edges. `sizes` is empty, or has the size of
  /// each node so far.
  void add_nodes(const Adjacency& rows, NodeId first, std::span<const Weight> sizes);
  /// For a hypergraph. A net's weight counts between each two blocks that it touches.
  void add_nets(const Hypergraph& hypergraph);

  void report(Result& result);

 private:
  void add_contact(BlockId a, BlockId b, Weight weight);
  void report_contacts(Result& result) const;

  std::span<const BlockId> blocks_;
  Vector<std::int64_t> volumes_;
  Vector<std::int64_t> boundaries_;
  WideWeight volume_ = 0;
  DisjointSets pieces_;  ///< Joined by the edges inside blocks.
  HashMap<std::uint64_t, Weight> contacts_;
  bool contacts_complete_ = true;
  RatingMap touched_;
};

}  // namespace sluice
