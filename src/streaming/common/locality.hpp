#pragma once

#include "core/types.hpp"

namespace sluice {

/// Finds out whether a stream's nodes belong with those just before them. If they do, a node that
/// has no placed neighbour is best taken to have one where the node before it went. Otherwise it
/// would open the emptiest block, which is the farthest away.
class Locality {
 public:
  explicit Locality(BlockId blocks) : least_(kSure / 4 + kSure / blocks) {}

  /// For a node with placed neighbours: whether they are all in the previous node's block.
  void see(bool continues) { level_ += (continues ? kSure / kMemory : 0) - level_ / kMemory; }
  [[nodiscard]] bool is_high() const { return level_ > least_; }

 private:
  static constexpr int kSure = 1 << 20;  ///< The level if all nodes continue a block.
  static constexpr int kMemory = 256;    ///< In nodes.

  int least_;  ///< A quarter more than a shuffled stream has by chance.
  int level_ = 0;
};

}  // namespace sluice
