#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "clustering/signed/migration.hpp"
#include "core/threads.hpp"
#include "multilevel/evolution/termination.hpp"

namespace sluice::signed_clustering {

using multilevel::evolution::Termination;

struct MemeticSettings {
  /// For each island. With it, nothing but a stop by `termination` depends on the time or the
  /// threads. Without it, `termination` has a time limit.
  std::optional<std::int64_t> generations{};
  int islands = 0;     ///< 0 means one for each thread, or 4 in a run by generations.
  int population = 0;  ///< Of each island, 2 at least. 0 suits it to the length of the run.

  [[nodiscard]] int island_count(int threads) const {
    return islands > 0 ? islands : generations ? 4 : threads;
  }

  /// How many individuals a run by generations has in the making at most. It changes no result.
  /// Each takes the memory of a cycle, and on a large graph a cycle has work for many threads.
  static std::size_t side_by_side(EdgeId entries) {
    constexpr EdgeId kEntriesInTheMaking = 3 << 16;
    return std::max<std::size_t>(2, kEntriesInTheMaking / (entries + 1));
  }
};

/// The memetic algorithm of Hausberger, Faraj and Schulz. It ends early if it reaches the lower
/// bound. Returns the best of this process's islands.
Clustering evolve(const Graph& graph, const MemeticSettings& settings, std::uint64_t seed,
                  Threads& threads, Termination& termination, Migration& migration);

}  // namespace sluice::signed_clustering
