#include "clustering/signed/island.hpp"

#include "clustering/signed/gaec.hpp"

namespace sluice::signed_clustering {

Clustering Island::temper(Cycles& cycles, const Clustering& start, double heat,
                          double share) const {
  const double began = termination_.seconds();
  return cycles.temper(start, heat, [&](int done) {
    if (plan_.founder_seconds > 0) {
      return (termination_.seconds() - began) / (share * plan_.founder_seconds);
    }
    return done / (share * plan_.founder_cycles);
  });
}

Clustering Island::make_founder(Cycles& cycles, bool greedy) const {
  const Clustering rough =
      greedy ? contract_greedily(graph_, threads_, termination_) : cycles.from_scratch(kFullHeat);
  termination_.offer(rough.cut);
  return temper(cycles, rough, 0.75, 1);
}

Clustering Island::breed(Cycles& cycles, Random& random) const {
  const double choice = random.real();
  // The best heat differs between graphs, and between the regions of one.
  const double heat = 0.35 + 0.35 * random.real();
  if (choice < 0.9) {
    const auto [first, second] = population_.select_parents(random);
    return cycles.recombine(population_[first], population_[second], heat);
  }
  const Clustering& parent = population_[random.below(population_.size())];
  if (choice < 0.97) return temper(cycles, parent, heat, 0.2);
  return cycles.improve(cycles.mutate(parent, heat), heat);
}

Clustering Island::make(std::size_t ahead) const {
  const std::uint64_t number = population_.size() + generations_ + ahead;
  Random random(mix(seed_, number));
  Cycles cycles = cycles_.with_seed(random.next());
  // The greedy one comes second: it is serial, and the user may be waiting for a first cut.
  Clustering individual = founded_ ? breed(cycles, random)
                                   : make_founder(cycles, plan_.has_greedy_founder && number == 1);
  termination_.offer(individual.cut);
  return individual;
}

void Island::admit(Clustering individual) {
  if (founded_) {
    population_.replace_most_similar(std::move(individual));
    ++generations_;
  } else {
    population_.add(std::move(individual));
    founded_ = population_.size() == plan_.population ||
               (population_.size() >= 3 && termination_.seconds() > plan_.founding_deadline);
  }
}

void Island::receive(Clustering immigrant) {
  if (!founded_) return;
  termination_.offer(immigrant.cut);
  population_.replace_most_similar(std::move(immigrant));
}

}  // namespace sluice::signed_clustering
