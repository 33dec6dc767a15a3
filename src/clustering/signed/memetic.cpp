#include "clustering/signed/memetic.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "clustering/signed/island.hpp"
#include "containers/collections.hpp"

namespace sluice::signed_clustering {
namespace {

/// Islands meet this often in a run. More would soon make them alike.
constexpr int kEpochs = 16;

/// Runs the tasks, but at most `most` at a time.
void for_each_within(std::size_t most, std::size_t tasks, Threads& threads,
                     FunctionRef<void(std::size_t)> task) {
  if (tasks <= most) return threads.for_each(tasks, task);
  std::atomic<std::size_t> next = 0;
  threads.for_each(most, [&](std::size_t /*lane*/) {
    for (std::size_t i = next++; i < tasks; i = next++) task(i);
  });
}

class Archipelago {
 public:
  Archipelago(const Graph& graph, const MemeticSettings& settings, std::uint64_t seed, int rank,
              Threads& threads, Termination& termination)
      : settings_(settings),
        threads_(threads),
        termination_(termination),
        lower_bound_(lower_bound(graph)),
        side_by_side_(MemeticSettings::side_by_side(graph.entries())) {
    const int count = settings.island_count(threads.count());
    const int turns = (count + threads.count() - 1) / threads.count();
    island_seconds_ = std::max(termination.time_limit() - termination.seconds(), 1e-3) / turns;
    plan_ = settings.generations ? plan_by_generations() : plan_by_time();
    plan_.has_one_thread = !settings.generations && count >= threads.count();
    Threads& helpers = plan_.has_one_thread ? serial_ : threads;
    for (int i = 0; i < count; ++i) {
      plan_.has_greedy_founder = rank == 0 && i == 0;
      islands_.emplace_back(graph, plan_, mix(mix(seed, rank), i), helpers, termination);
    }
  }

  /// Returns whether the run is over.
  bool run_epoch() {
    ++epoch_;
    if (settings_.generations) {
      while (advance_by_brood()) continue;
    } else {
      threads_.for_each(islands_.size(), [&](std::size_t i) { advance_by_time(islands_[i]); });
    }
    return termination_.should_stop() || best().cut == lower_bound_ ||
           (settings_.generations && epoch_ == kEpochs);
  }

  void migrate(Migration& migration) {
    Vector<Clustering> travellers;
    for (const Island& island : islands_) travellers.push_back(island.population().best());
    migration.exchange(travellers);
    for (std::size_t i = 0; i < islands_.size(); ++i) {
      islands_[i].receive(std::move(travellers[i]));
    }
  }

  [[nodiscard]] const Clustering& best() const {
    const Clustering* best = &islands_[0].population().best();
    for (const Island& island : islands_) {
      const Population& population = island.population();
      if (population.size() > 0 && population.best().cut < best->cut) best = &population.best();
    }
    return *best;
  }

 private:
  [[nodiscard]] std::size_t population_or(double suitable) const {
    if (settings_.population > 0) return settings_.population;
    return static_cast<std::size_t>(std::clamp(suitable, 4.0, 64.0));
  }

  /// Half of the run goes to the founders: well-annealed ones gain more than further generations.
  [[nodiscard]] IslandPlan plan_by_time() const {
    const std::size_t population = population_or(2.2 * std::sqrt(island_seconds_));
    return {.population = population,
            .founder_seconds = 0.55 * island_seconds_ / static_cast<double>(population),
            .founding_deadline = 0.7 * termination_.time_limit()};
  }

  [[nodiscard]] IslandPlan plan_by_generations() const {
    const auto generations = static_cast<double>(settings_.generations.value_or(0));
    const std::size_t population = population_or(0.4 * std::sqrt(generations));
    const double cycles = std::clamp(2 * generations / static_cast<double>(population), 2.0, 1e3);
    return {.population = population, .founder_cycles = static_cast<int>(cycles)};
  }

  [[nodiscard]] bool is_perfect(const Island& island) const {
    return island.population().size() > 0 && island.population().best().cut == lower_bound_;
  }

  /// A run that is stopped at once still needs one clustering.
  [[nodiscard]] bool may_make(const Island& island, std::size_t ahead) const {
    const bool is_first = &island == &islands_[0] && island.population().size() + ahead == 0;
    return is_first || !termination_.should_stop();
  }

  void advance_by_time(Island& island) {
    const double end = termination_.seconds() + island_seconds_ / kEpochs;
    while (!is_perfect(island) && may_make(island, 0) &&
           (island.population().size() == 0 || termination_.seconds() < end)) {
      island.admit(island.make());
    }
  }

  /// How many individuals an island makes at once: all its founders, or as many offspring as it
  /// has members, if the epoch has room for them.
  [[nodiscard]] std::size_t brood_size(const Island& island) const {
    if (!may_make(island, 0)) return 0;
    if (!island.is_founded()) return plan_.population - island.population().size();
    const std::int64_t due = (settings_.generations.value_or(0) * epoch_ + kEpochs - 1) / kEpochs;
    return std::min(plan_.population, static_cast<std::size_t>(due - island.generations()));
  }

  /// Makes a brood on each island. False if none was due, or no cut can be lower.
  bool advance_by_brood() {
    struct Birth {
      const Island* island;
      std::size_t ahead;
      std::optional<Clustering> individual{};
    };
    Vector<Birth> births;
    Vector<std::size_t> starts(1, 0);
    for (const Island& island : islands_) {
      const std::size_t size = brood_size(island);
      for (std::size_t ahead = 0; ahead < size; ++ahead) births.push_back({&island, ahead});
      starts.push_back(births.size());
    }
    // Only the births up to the first perfect one count, so the others need not be waited for.
    std::atomic<std::size_t> counted = births.size();
    for_each_within(side_by_side_, births.size(), threads_, [&](std::size_t i) {
      Birth& birth = births[i];
      if (i >= counted || !may_make(*birth.island, birth.ahead)) return;
      if (birth.individual.emplace(birth.island->make(birth.ahead)).cut != lower_bound_) return;
      for (std::size_t seen = counted; i < seen && !counted.compare_exchange_weak(seen, i + 1);) {
      }
    });
    threads_.for_each(islands_.size(), [&](std::size_t i) {
      for (std::size_t b = starts[i]; b < std::min(starts[i + 1], counted.load()); ++b) {
        if (auto& individual = births[b].individual) islands_[i].admit(std::move(*individual));
      }
    });
    return !births.empty() && best().cut != lower_bound_;
  }

  const MemeticSettings& settings_;
  Threads& threads_;
  Termination& termination_;
  Weight lower_bound_;
  std::size_t side_by_side_;
  Threads serial_;
  IslandPlan plan_;
  double island_seconds_ = 0;  ///< What each island gets of the time limit.
  Deque<Island> islands_;
  int epoch_ = 0;
};

}  // namespace

Clustering evolve(const Graph& graph, const MemeticSettings& settings, std::uint64_t seed,
                  Threads& threads, Termination& termination, Migration& migration) {
  Archipelago islands(graph, settings, seed, migration.rank(), threads, termination);
  while (!migration.any_done(islands.run_epoch())) islands.migrate(migration);
  return islands.best();
}

}  // namespace sluice::signed_clustering
