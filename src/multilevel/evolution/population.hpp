// The population of a memetic algorithm, with tournament selection and eviction by similarity
// (Sanders and Schulz). It serves partitions and signed clusterings.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "containers/vector.hpp"
#include "core/random.hpp"
#include "core/types.hpp"
#include "multilevel/evolution/cut_set.hpp"

namespace sluice::multilevel::evolution {

/// Labellings of one graph or hypergraph, kept good and diverse. An Individual has `labels`, and a
/// fitness() of which less is better.
template <class Individual, class Input>
class Population {
 public:
  explicit Population(const Input& input) : input_(input) {}

  [[nodiscard]] std::size_t size() const { return members_.size(); }
  [[nodiscard]] const Individual& operator[](std::size_t i) const { return members_[i].individual; }
  /// The first of the best.
  [[nodiscard]] const Individual& best() const {
    return std::ranges::min_element(members_, {}, &Member::fitness)->individual;
  }

  void add(Individual individual) { members_.push_back(member_of(std::move(individual))); }

  /// Among the members that are no better, replaces the one whose cut differs least.
  void replace_most_similar(Individual individual) { evict_for(member_of(std::move(individual))); }

  /// Keeps one member of each niche, so that the variants of a good one don't crowd out the rest.
  /// A newcomer whose cut differs from a member's by at most `radius` times its size competes with
  /// the nearest such member alone. Any other is added while there are fewer than `capacity`, and
  /// then replaces the most similar that is no better.
  void admit(Individual individual, std::size_t capacity, double radius) {
    Member newcomer = member_of(std::move(individual));
    const auto [rival, distance] = nearest(newcomer, [](const Member&) { return true; });
    if (rival != nullptr &&
        static_cast<double>(distance) <= radius * static_cast<double>(newcomer.cut.size())) {
      if (newcomer.fitness() <= rival->fitness()) *rival = std::move(newcomer);
    } else if (size() < capacity) {
      members_.push_back(std::move(newcomer));
    } else {
      evict_for(std::move(newcomer));
    }
  }

  /// Two different members, each the better of two drawn at random. Needs two members.
  std::pair<std::size_t, std::size_t> select_parents(Random& random) const {
    const std::size_t first = tournament(random).first;
    const auto [winner, loser] = tournament(random);
    return {first, winner == first ? loser : winner};
  }

 private:
  struct Member {
    [[nodiscard]] auto fitness() const { return individual.fitness(); }

    Individual individual;
    CutSet cut;
  };

  [[nodiscard]] Member member_of(Individual individual) const {
    CutSet cut(input_, individual.labels);
    return {std::move(individual), std::move(cut)};
  }

  /// The first of the nearest that are `eligible`, or null, and its distance.
  template <class Predicate>
  std::pair<Member*, EdgeId> nearest(const Member& newcomer, const Predicate& eligible) {
    std::pair<Member*, EdgeId> found{nullptr, 0};
    for (Member& member : members_) {
      if (!eligible(member)) continue;
      const EdgeId distance = member.cut.distance_to(newcomer.cut);
      if (found.first == nullptr || distance < found.second) found = {&member, distance};
    }
    return found;
  }

  void evict_for(Member newcomer) {
    const auto is_no_better = [&](const Member& m) { return m.fitness() >= newcomer.fitness(); };
    if (Member* const evicted = nearest(newcomer, is_no_better).first) {
      *evicted = std::move(newcomer);
    }
  }

  /// The winner and the loser.
  std::pair<std::size_t, std::size_t> tournament(Random& random) const {
    const std::size_t a = random.below(size());
    const std::size_t b = (a + 1 + random.below(size() - 1)) % size();
    return members_[b].fitness() < members_[a].fitness() ? std::pair(b, a) : std::pair(a, b);
  }

  const Input& input_;
  Vector<Member> members_;
};

}  // namespace sluice::multilevel::evolution
