#pragma once

#include "clustering/signed/clustering.hpp"

namespace sluice::signed_clustering {

/// Gives each node its label from `labels` or from `other`, so that the cut is no higher than that
/// of either. The nodes where they differ fall into regions that don't affect each other's cost,
/// and each region takes its better side (the partition crossover of Whitley, Hains and Howe). A
/// search that gains in some places and loses in others thus keeps just its gains. Ties go to
/// `other`.
void fuse(const Graph& graph, std::span<BlockId> labels, std::span<const BlockId> other,
          Threads& threads);

/// Fuses two clusterings whose names have nothing to do with each other. `parts` are their
/// common_parts. Ties go to `second`.
Labels crossover(const Graph& graph, const Clustering& first, const Clustering& second,
                 const Clustering& parts, Threads& threads);

}  // namespace sluice::signed_clustering
