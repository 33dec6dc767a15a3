#pragma once

#include "clustering/signed/cycles.hpp"
#include "multilevel/evolution/population.hpp"

namespace sluice::signed_clustering {

using Population = multilevel::evolution::Population<Clustering, Graph>;

struct IslandPlan {
  std::size_t population = 0;  ///< 2 at least.
  bool has_greedy_founder = false;
  /// A founder is tempered for so many seconds if that is positive, else for so many cycles.
  double founder_seconds = 0;
  int founder_cycles = 0;
  /// From this time on, three founders are enough.
  double founding_deadline = Termination::kNoLimit;
};

/// A steady-state population that evolves on one thread.
class Island {
 public:
  Island(const Graph& graph, const IslandPlan& plan, std::uint64_t seed, Termination& termination)
      : graph_(graph),
        plan_(plan),
        termination_(termination),
        random_(seed),
        cycles_(graph, random_.next(), serial_, termination),
        population_(graph) {}

  /// Adds a founder while there are too few, and from then on breeds one generation.
  void step();
  /// Drops the immigrant while the island is being founded.
  void receive(Clustering immigrant);

  [[nodiscard]] const Population& population() const { return population_; }
  [[nodiscard]] bool is_founded() const { return founded_; }
  [[nodiscard]] std::int64_t generations() const { return generations_; }

 private:
  Clustering make_founder();
  Clustering breed();
  /// `share` is the effort, relative to a founder's.
  Clustering temper(const Clustering& start, double heat, double share);

  const Graph& graph_;
  IslandPlan plan_;
  Termination& termination_;
  Threads serial_;
  Random random_;
  Cycles cycles_;
  Population population_;
  bool founded_ = false;
  std::int64_t generations_ = 0;
};

}  // namespace sluice::signed_clustering
