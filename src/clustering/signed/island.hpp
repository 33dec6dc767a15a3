#pragma once

#include "clustering/signed/cycles.hpp"
#include "multilevel/evolution/population.hpp"

namespace sluice::signed_clustering {

using Population = multilevel::evolution::Population<Clustering, Graph>;

struct IslandPlan {
  std::size_t population = 0;  ///< 2 at least.
  bool has_greedy_founder = false;
  /// In a run by time, the islands may be enough to keep all threads busy.
  bool has_one_thread = false;
  /// A founder is tempered for so many seconds if that is positive, else for so many cycles.
  double founder_seconds = 0;
  int founder_cycles = 0;
  /// From this time on, three founders are enough.
  double founding_deadline = Termination::kNoLimit;
};

/// A steady-state population. Its individuals are numbered, the founders first, and each depends
/// only on its number and on the population at the time. So several can be made side by side.
class Island {
 public:
  /// `threads` share the work on each individual.
  Island(const Graph& graph, const IslandPlan& plan, std::uint64_t seed, Threads& threads,
         Termination& termination)
      : graph_(graph),
        plan_(plan),
        seed_(seed),
        threads_(threads),
        termination_(termination),
        cycles_(graph, seed, threads, termination),
        population_(graph) {
    if (plan.has_one_thread) cycles_.keep_levels_undivided();
  }

  /// The individual that is `ahead` places after the next one: a founder while there are too few,
  /// and from then on an offspring.
  [[nodiscard]] Clustering make(std::size_t ahead = 0) const;
  /// Takes in the next individual.
  void admit(Clustering individual);
  /// Drops the immigrant while the island is being founded.
  void receive(Clustering immigrant);

  [[nodiscard]] const Population& population() const { return population_; }
  [[nodiscard]] bool is_founded() const { return founded_; }
  [[nodiscard]] std::int64_t generations() const { return generations_; }

 private:
  Clustering make_founder(Cycles& cycles, bool greedy) const;
  Clustering breed(Cycles& cycles, Random& random) const;
  /// `share` is the effort, relative to a founder's.
  Clustering temper(Cycles& cycles, const Clustering& start, double heat, double share) const;

  const Graph& graph_;
  IslandPlan plan_;
  std::uint64_t seed_;
  Threads& threads_;
  Termination& termination_;
  Cycles cycles_;
  Population population_;
  bool founded_ = false;
  std::int64_t generations_ = 0;
};

}  // namespace sluice::signed_clustering
