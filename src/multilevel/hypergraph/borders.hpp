// The quotient graph of a partition: the pairs of blocks that share nets, with those nets.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "containers/buffer.hpp"
#include "core/threads.hpp"
#include "graph/hypergraph.hpp"

namespace sluice::multilevel::hyper {

using BlockPair = std::array<BlockId, 2>;

struct NetBorder {
  BlockPair pair;
  std::span<const NodeId> nets;
  Weight weight;
};

struct NetBorders {
  Buffer<NetBorder> heaviest_first;
  Buffer<NodeId> nets;  ///< What the borders point into.
};

/// The borders of the blocks that are `wanted`. A net in many blocks is left out, and for cut-net
/// any in more than two, since no pair can save its cost.
NetBorders find_borders(const Hypergraph& hypergraph, NetObjective objective,
                        std::span<const BlockId> blocks, std::span<const std::uint8_t> wanted,
                        Threads& threads);

}  // namespace sluice::multilevel::hyper
