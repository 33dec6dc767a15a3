#pragma once

#include "clustering/signed/clustering.hpp"
#include "multilevel/evolution/termination.hpp"

namespace sluice::signed_clustering {

using multilevel::evolution::Termination;

/// Greedy additive edge contraction (Keuper, Levinkov, Bonneel, Lavoué, Brox and Andres): merges
/// the two clusters with the heaviest connection while that is positive. O(m log^2 m), on one
/// thread but for the final count. Parallel edges should have been added up, or else the order of
/// the merges is not quite greedy.
/// If `termination` stops it, the clusters are those merged so far.
Clustering contract_greedily(const Graph& graph, Threads& threads, Termination& termination);

}  // namespace sluice::signed_clustering
