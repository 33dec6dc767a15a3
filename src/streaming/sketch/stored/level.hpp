// What semi-external multilevel (Akhremtsev, Sanders and Schulz) works on: a few bytes for each
// node in memory, and edges that are only ever read in passes.
#pragma once

#include "containers/block_array.hpp"
#include "containers/node_set.hpp"
#include "io/store/row_store.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::sketch {

struct StoredLevel {
  RowStore rows;            ///< In order, with each edge at both ends.
  multilevel::Level nodes;  ///< Its graph has the nodes' weights, and no edges.
};

/// A level's nodes in their blocks. It borrows the level, the blocks and the limits.
struct StoredAssignment {
  StoredAssignment(const StoredLevel& of, BlockArray& labels, std::span<const Weight> most,
                   NodeSet near_cut)
      : level(of),
        blocks(labels),
        limits(most),
        loads(of.nodes, most),
        suspects(std::move(near_cut)) {
    blocks.with_labels([&](const auto* label) {
      for (NodeId u = 0; u < blocks.size(); ++u) {
        heartbeat_at(u);
        loads.place(u, static_cast<BlockId>(label[u]) - 1);
      }
    });
  }

  [[nodiscard]] BlockId empty_blocks() const {
    BlockId empty = 0;
    for (BlockId b = 0; b < loads.blocks(); ++b) empty += loads.size(b) == 0 ? 1 : 0;
    return empty;
  }

  /// Whoever moves a node makes suspects of it and its neighbours.
  void move(NodeId u, BlockId to) {
    loads.move(u, blocks[u], to);
    blocks.set(u, to);
  }

  const StoredLevel& level;
  BlockArray& blocks;
  std::span<const Weight> limits;
  multilevel::Loads loads;
  NodeSet suspects;  ///< Every node with a cut edge, and maybe others.
};

/// Whether a page has a row for any of the nodes.
inline bool has_any(const RowStore::Page& page, const NodeSet& nodes) {
  return nodes.has_any(page.first, page.first + page.rows);
}

}  // namespace sluice::sketch
