// The quotient graph of a partition: the pairs of blocks that share nets, with those nets.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "graph/hypergraph.hpp"

namespace sluice::multilevel::hyper {

using BlockPair = std::array<BlockId, 2>;

struct NetBorder {
  BlockPair pair;
  Vector<NodeId> nets;
  Weight weight = 0;
};

/// The borders of the blocks that are `wanted`, the heaviest first. A net in many blocks is left
/// out, and for cut-net any in more than two, since no pair can save its cost.
Vector<NetBorder> find_borders(const Hypergraph& hypergraph, NetObjective objective,
                               std::span<const BlockId> blocks,
                               std::span<const std::uint8_t> wanted);

}  // namespace sluice::multilevel::hyper
