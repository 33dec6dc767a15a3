// Lets the in-memory engine refine the band around the cut of a stored level.
#pragma once

#include "multilevel/graph/kway.hpp"
#include "streaming/sketch/stored/level.hpp"

namespace sluice::sketch {

/// Some free nodes, and one fixed node for the rest of each block. The model is exact: what a move
/// gains here, it gains in the level.
struct Band {
  multilevel::Level level;
  Vector<BlockId> blocks;
  Buffer<NodeId> nodes;  ///< In the stored level. The blocks' own nodes follow these.
};

/// Cuts the blocks into ranges with about equally many suspects, and returns the ranges' bounds.
/// Blocks with close numbers are mostly close in the graph.
Vector<BlockId> split_suspects(const StoredAssignment& state, int parts);

/// The band of the free suspects in the blocks from `first` up to `end`, or nothing if they have
/// more than `most_entries` neighbours in all. It adds those neighbours to `reached`.
std::optional<Band> load_band(const StoredAssignment& state, BlockId first, BlockId end,
                              EdgeId most_entries, NodeSet& reached, Threads& threads);

/// Adds a row for each block, with its weight and with the entries that name it turned round.
void add_anchors(AdjacencyArrays& rows, std::span<const Weight> weights);

/// Makes the moves that were made in the band.
void store_band(const Band& band, StoredAssignment& state);

}  // namespace sluice::sketch
