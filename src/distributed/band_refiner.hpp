#pragma once

#include "distributed/band_model.hpp"

namespace sluice::distributed {

/// Reads a rank's own rows, from the caller or from memory.
using Reader = FunctionRef<void(BatchVisitor)>;

struct BandSettings {
  multilevel::Preset preset;
  double window = 0;  ///< The sketch_size of what one rank opens at a time.
  std::uint64_t seed = 0;
};

/// The block that stands for the border on which a node lies, or kNoBlock if it has no cut edge.
/// Nodes on both sides of a border agree on it, and so go to the same host, whoever owns them.
BlockId border_of(std::span<const NodeId> neighbors, BlockId own, const BlockArray& blocks);

/// Each own node's border_of, in an array for own nodes and ghosts.
BlockArray find_borders(const Task& task, const Halo& halo, Reader read, const BlockArray& blocks);

/// Collective: one later pass. It opens the nodes with a cut edge, and those that have an entry in
/// `borders` or a neighbour with one, a window at a time. Hosts don't see each other's moves, so a
/// window's moves count only if together they do no harm. Leaves in `borders` those that it saw.
void refine_band(const Task& task, const Halo& halo, Reader read, const BandSettings& settings,
                 BlockArray& borders, Blocks& blocks);

}  // namespace sluice::distributed
