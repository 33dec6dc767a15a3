#pragma once

#include "core/threads.hpp"
#include "multilevel/common/level.hpp"

namespace sluice::multilevel {

/// Of the free nodes only, since searches never visit a fixed one.
struct Degrees {
  Degrees(const Level& level, Threads& threads);

  /// The mean degree at the end of a random edge: what a local search meets, and pays for.
  double typical = 0;
  /// The deviation exceeds the mean, as in a social network and not in a mesh.
  bool skewed = false;
};

/// From this many nodes on, work for each pair of a clique's edges outweighs the rest of a run.
inline constexpr EdgeId kLargeClique = 256;

/// A quick guess: most of a sample of u's many neighbours have nearly its degree, which
/// those of a hub have not.
inline bool is_in_large_clique(const Graph& graph, NodeId u) {
  constexpr EdgeId kSamples = 8;
  constexpr EdgeId kExceptions = 2;
  constexpr EdgeId kSlackDivisor = 16;
  const EdgeId degree = graph.degree(u);
  if (degree < kLargeClique) return false;
  EdgeId unlike = 0;
  for (EdgeId i = 0; i < kSamples && unlike <= kExceptions; ++i) {
    const EdgeId other = graph.degree(graph.neighbor(u, (2 * i + 1) * degree / (2 * kSamples)));
    if (std::max(degree, other) - std::min(degree, other) > degree / kSlackDivisor) ++unlike;
  }
  return unlike <= kExceptions;
}

}  // namespace sluice::multilevel
