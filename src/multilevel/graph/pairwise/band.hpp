#pragma once

#include <array>
#include <span>

#include "containers/node_slots.hpp"
#include "containers/vector.hpp"
#include "graph/hierarchy.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// The nodes near the border of two blocks, as a bisection problem. Its nodes 0 and 1 are fixed,
/// and stand for the rest of either block. Its cut differs from the objective by a constant: an
/// edge into a third block becomes a pull towards whichever of the two is nearer to that block.
struct Band {
  Level level;
  Vector<BlockId> sides;
  Vector<Weight> limits;
  Vector<NodeId> nodes;  ///< The originals of nodes 2, 3, ..., each side's from the border in.
};

class BandBuilder {
 public:
  BandBuilder(const Assignment& state, const Hierarchy* hierarchy);

  /// Grows breadth-first from those of `border` that are in either block. A side takes at most
  /// `depth` layers, and the fraction `share` of its block's weight.
  Band build(std::array<BlockId, 2> pair, std::span<const NodeId> border, int depth, double share);

 private:
  void grow_side(BlockId block, std::span<const NodeId> border, int depth, double share);
  [[nodiscard]] Graph connect(std::array<BlockId, 2> pair);

  const Assignment& state_;
  const Hierarchy* hierarchy_;
  NodeSlots slots_;         ///< A node's id in the band is two more than its slot.
  Buffer<NodeId> targets_;  ///< Of the edges within the band.
  Buffer<Weight> weights_;
};

}  // namespace sluice::multilevel
