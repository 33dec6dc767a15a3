// Finds the borders between pairs of blocks, and cuts long ones into stretches.
#pragma once

#include <array>

#include "multilevel/common/boundary.hpp"
#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

struct Border {
  std::array<BlockId, 2> pair;
  Weight weight = 0;
  Vector<NodeId> nodes{};  ///< Of both blocks.
};

/// The heaviest borders of the blocks that are `wanted`. In a social network every block borders on
/// every other, and the light borders hold little to gain. Nor does a large clique, whose members
/// are all alike.
Vector<Border> find_borders(const Assignment& state, const Boundary& boundary,
                            std::span<const std::uint8_t> wanted, Threads& threads);

/// Each stretch has about `length` nodes, or is a whole border, and is as connected as can be.
Vector<Border> cut_into_stretches(const Graph& graph, Vector<Border> borders, std::size_t length,
                                  Threads& threads);

}  // namespace sluice::multilevel
