#pragma once

#include "multilevel/level.hpp"

namespace sluice::multilevel {

/// Of the free nodes only, since searches never visit a fixed one.
struct Degrees {
  explicit Degrees(const Level& level) {
    double squares = 0;
    double sum = 0;
    for (NodeId u = 0; u < level.nodes(); ++u) {
      const auto degree = static_cast<double>(level.is_fixed(u) ? 0 : level.graph.degree(u));
      sum += degree;
      squares += degree * degree;
    }
    if (sum == 0) return;
    typical = squares / sum;
    skewed = typical * level.nodes() > 2 * sum;
  }

  /// The mean degree at the end of a random edge: what a local search meets, and pays for.
  double typical = 0;
  /// The deviation exceeds the mean, as in a social network and not in a mesh.
  bool skewed = false;
};

}  // namespace sluice::multilevel
