#pragma once

#include "clustering/signed/memetic.hpp"

namespace sluice::signed_clustering {

enum class Algorithm { kMultilevel, kGreedy, kMemetic };

struct Settings {
  Algorithm algorithm = Algorithm::kMultilevel;
  std::uint64_t seed = 0;
  MemeticSettings memetic{};
  Migration* migration = nullptr;  ///< For islands in other processes too.
};

/// Gives up the threads that would take more memory than a graph of this size warrants. It changes
/// no result.
void shed_threads(const Settings& settings, EdgeId entries, Threads& threads);

/// A clustering of small signed cut, never above 0. If `termination` stops the run, the best so
/// far. It starts with shed_threads.
Clustering cluster(const Graph& graph, const Settings& settings, Threads& threads,
                   Termination& termination);

}  // namespace sluice::signed_clustering
