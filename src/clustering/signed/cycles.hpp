#pragma once

#include "clustering/signed/clustering.hpp"
#include "core/function_ref.hpp"
#include "core/random.hpp"
#include "core/threads.hpp"
#include "multilevel/evolution/termination.hpp"

namespace sluice::signed_clustering {

using multilevel::evolution::Termination;

/// The heat of a cycle that has no good clustering to preserve.
inline constexpr double kFullHeat = 0.9;

/// The multilevel cycles of Hausberger, Faraj and Schulz, with annealing before the label
/// propagation and FM of each level. Clusters split as coarsening leaves their parts apart, and
/// merge as coarse nodes move. `heat` is the first temperature, in typical edge weights. Once
/// `termination` says so, a cycle hurries to its end and still keeps its promise.
class Cycles {
 public:
  /// The graph has a node at least.
  Cycles(const Graph& graph, std::uint64_t seed, Threads& threads, Termination& termination);

  /// The same cycles with other random numbers, which may run beside these.
  [[nodiscard]] Cycles with_seed(std::uint64_t seed) const {
    Cycles copy = *this;
    copy.random_ = Random(seed);
    return copy;
  }

  /// Of annealing on the finest level, in the cycles from now on.
  void set_sweeps(int sweeps) { sweeps_ = sweeps; }

  /// From now on the local search takes each level as one chunk, so that an FM search may go
  /// anywhere. That gains a little more, but only suits a run that has one thread for these cycles
  /// and need not give the same result with more.
  void keep_levels_undivided() { is_undivided_ = true; }

  /// The first cycle, which coarsens until no positive edge is left.
  Clustering from_scratch(double heat);
  /// A cycle that contracts no cut edge. Never worse than `start`.
  Clustering improve(const Clustering& start, double heat);
  /// A cycle that starts by contracting all that neither parent cuts. Never worse than either.
  Clustering recombine(const Clustering& first, const Clustering& second, double heat);
  /// A first cycle whose first level contracts no edge that the parent cuts.
  Clustering mutate(const Clustering& parent, double heat);

  /// Anneals through many cycles, so that groups of nodes move at every temperature as single nodes
  /// do. share_done(cycles so far) sets the pace, and ends it at 1. Never worse than `start`.
  Clustering temper(const Clustering& start, double heat, FunctionRef<double(int)> share_done);

 private:
  struct Scheme;

  const Graph& graph_;
  Random random_;
  Threads& threads_;
  Termination& termination_;
  double typical_weight_;
  int sweeps_ = 10;
  bool is_undivided_ = false;
};

}  // namespace sluice::signed_clustering
