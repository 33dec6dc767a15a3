// Gives a pushed node its block at once, in O(degree) time.
//
// The node joins the block that it has most edges into, among those with room. Nodes that have no
// such block follow each other into one, since nodes that come together mostly lie together.
#pragma once

#include "containers/node_heap.hpp"
#include "graph/balance.hpp"
#include "io/files/checked_file.hpp"
#include "streaming/common/connections.hpp"
#include "streaming/live/layout.hpp"

namespace sluice::live {

/// Between two repairs a block may pass its limit by this much of its share. With less room, nodes
/// that come in one place have to go to far blocks in ever shorter runs.
inline constexpr double kLeeway = 0.06;

/// What a node is placed under. The totals include it.
struct Outlook {
  Weight present_weight;
  Weight final_weight;  ///< With what has been declared, and is yet to come.
  NodeId present_nodes;
  bool packs;      ///< Whether blocks are filled to their final size, one after the other.
  bool is_strict;  ///< Whether the limits for the final weight hold without leeway.
  bool fills_empty_blocks;
};

class Placer {
 public:
  Placer(const Balance& balance, const Layout& layout);

  /// Where the caller sums the node's edges before `place`.
  [[nodiscard]] Connections& connections() { return connections_; }
  BlockId place(Weight weight, const Balance& balance, const Layout& layout,
                const Outlook& outlook) noexcept;
  /// After a block has lost weight or a node.
  void notice_loss(BlockId b, const Layout& layout) noexcept;

  void save(CheckedWriter& file) const;
  void restore(CheckedReader& file);

 private:
  class Decision;
  struct Block {
    double share;
    /// The block that takes the nodes that would have gone here, now that this one is full.
    BlockId heir = kNoBlock;
  };
  /// The highest is the lightest for its share, then one without nodes, and then the first.
  using Rank = std::tuple<double, bool, BlockId>;

  [[nodiscard]] Rank rank_of(BlockId b, const Layout& layout) const {
    return {-static_cast<double>(layout.loads[b]) / blocks_[b].share, layout.sizes[b] == 0, -b};
  }
  BlockId lightest(const Layout& layout);

  Vector<Block> blocks_;
  Connections connections_;
  multilevel::NodeHeap<Rank> lightest_;  ///< A rank may be too high, until it comes to the top.
  BlockId run_ = 0;                      ///< The block for nodes that have no better one.
  /// How many of the latest nodes had most edges into a full block, as a moving mean.
  int pressure_ = 0;
};

}  // namespace sluice::live
