#pragma once

#include "multilevel/common/coarsening/clustering.hpp"

namespace sluice::multilevel {

/// Pairs nodes by the Global Paths Algorithm (Maue and Sanders), with edges rated by
/// weight^2 / (the product of the ends' weights). Of the rules it reads the weight and the groups.
Clustering match_global_paths(const Graph& graph, const ClusteringRules& rules, std::uint64_t seed,
                              Threads& threads);

/// A greedy matching by the same rating, which is several times cheaper.
Clustering match_greedily(const Graph& graph, const ClusteringRules& rules, std::uint64_t seed,
                          Threads& threads);

}  // namespace sluice::multilevel
