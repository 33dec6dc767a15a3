#include "clustering/signed/signed_clustering.hpp"

#include <cmath>

#include "clustering/signed/cycles.hpp"
#include "clustering/signed/gaec.hpp"
#include "clustering/signed/kernel.hpp"

namespace sluice::signed_clustering {
namespace {

/// Measured against the cut, and against its lower bound too, since any gain is large beside a cut
/// near 0.
bool is_large_gain(const Graph& graph, Weight gain, Weight cut) {
  constexpr Weight kPartsOfCut = 100;
  constexpr Weight kPartsOfBound = 1000;
  return gain > -cut / kPartsOfCut && gain > -lower_bound(graph) / kPartsOfBound;
}

/// Two brief cycles settle most graphs. One that still gains much in the second is worth tempering.
Clustering run_cycles(const Graph& kernel, std::uint64_t seed, Threads& threads,
                      Termination& termination) {
  Cycles cycles(kernel, seed, threads, termination);
  cycles.set_sweeps(2);
  Clustering first = cycles.from_scratch(kFullHeat);
  termination.offer(first.cut);
  if (termination.should_stop()) return first;
  cycles.set_sweeps(3);
  Clustering second = cycles.improve(first, kFullHeat);
  termination.offer(second.cut);
  if (!is_large_gain(kernel, first.cut - second.cut, second.cut) || termination.should_stop()) {
    return second;
  }
  // The first cycle is hot enough to break up a poor large cluster, and the heat then falls
  // quickly to where most graphs gain.
  constexpr double kFirstHeat = 1.8;
  constexpr double kCycles = 8;
  return cycles.temper(second, kFirstHeat, [](int done) { return std::sqrt(done / kCycles); });
}

Clustering search_kernel(const Graph& kernel, const Settings& settings, Threads& threads,
                         Termination& termination) {
  if (settings.algorithm == Algorithm::kMemetic) {
    LocalMigration local;
    return evolve(kernel, settings.memetic, settings.seed, threads, termination,
                  settings.migration != nullptr ? *settings.migration : local);
  }
  return run_cycles(kernel, settings.seed, threads, termination);
}

Clustering reduce_and_search(const Graph& graph, const Settings& settings, Threads& threads,
                             Termination& termination) {
  const Kernel kernel(graph, threads);
  const NodeId nodes = kernel.graph().nodes();
  termination.set_settled_cut(kernel.settled_cut());
  termination.offer(0);
  Clustering best;
  if (nodes > 0) best = search_kernel(kernel.graph(), settings, threads, termination);
  // Only a search that was stopped at once can be worse than cutting nothing.
  if (best.cut > 0) best = canonical(kernel.graph(), Labels(nodes, 0), threads);
  termination.offer(best.cut);
  return kernel.lift(best, threads);
}

}  // namespace

void shed_threads(const Settings& settings, EdgeId entries, Threads& threads) {
  // The heap of a thread that has made an individual keeps over a megabyte, and in time each thread
  // makes one. So many threads add about a fifth to the peak on two; more would be faster.
  constexpr EdgeId kLeastThreads = 4;
  constexpr EdgeId kEntriesPerThread = 1 << 17;
  if (settings.algorithm != Algorithm::kMemetic || !settings.memetic.generations) return;
  const EdgeId most = kLeastThreads + entries / kEntriesPerThread;
  if (most < static_cast<EdgeId>(threads.count())) threads.resize(static_cast<int>(most));
}

Clustering cluster(const Graph& graph, const Settings& settings, Threads& threads,
                   Termination& termination) {
  shed_threads(settings, graph.entries(), threads);
  if (settings.algorithm != Algorithm::kGreedy) {
    return reduce_and_search(graph, settings, threads, termination);
  }
  termination.offer(0);
  Clustering best = contract_greedily(graph, threads, termination);
  if (best.cut > 0) best = canonical(graph, Labels(graph.nodes(), 0), threads);
  termination.offer(best.cut);
  return best;
}

}  // namespace sluice::signed_clustering
