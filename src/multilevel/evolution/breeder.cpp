#include "multilevel/evolution/breeder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "multilevel/common/cycle.hpp"

namespace sluice::multilevel::evolution {
namespace {

struct BreedingSettings {
  /// The starts by `fast` of which the best is refined. Together they cost about one by `eco`.
  int quick_starts = 2;
  /// Looser limits exceed the true ones by this share, doubled a random number of times. More lets
  /// larger regions move, and loses more when balance is restored.
  double least_slack = 0.0125;
  int most_doublings = 3;
  /// An overlay gets an attempt for each time that it is so much smaller than the input, which
  /// keeps their time near that of one cycle.
  NodeId shrinkage_per_attempt = 8;
  NodeId most_attempts = 8;
};
constexpr BreedingSettings kBreeding;

template <class Problem>
Problem with_limits(Problem problem, std::span<const Weight> limits) {
  problem.limits = limits;
  return problem;
}

/// The engines spread such nodes by their number, which a contracted input doesn't show.
template <class Input>
bool has_many_weightless_nodes(const Input& input) {
  NodeId weightless = 0;
  for (NodeId u = 0; u < input.nodes(); ++u) weightless += input.weight(u) == 0 ? 1 : 0;
  return weightless >= input.nodes() / 2;
}

}  // namespace

template <class Engine>
Breeder<Engine>::Breeder(const Input& input, const Problem& problem, const Preset& callers,
                         Context& context)
    : input_(input),
      problem_(problem),
      context_(context),
      fast_(Engine::one_cycle_of("fast", callers, input, problem)),
      eco_(Engine::one_cycle_of("eco", callers, input, problem)),
      strong_(Engine::one_cycle_of("strong", callers, input, problem)) {}

template <class Engine>
RatedPartition Breeder<Engine>::rated(Vector<BlockId> labels) const {
  const Rating rating = rate(input_, problem_, context_, labels);
  return {std::move(labels), rating};
}

template <class Engine>
Vector<Weight> Breeder<Engine>::looser_limits(Random& random) const {
  const double slack = kBreeding.least_slack * (1 << random.below(kBreeding.most_doublings + 1));
  Vector<Weight> limits(problem_.limits.begin(), problem_.limits.end());
  for (Weight& limit : limits) {
    const auto more = static_cast<Weight>(std::ceil(slack * static_cast<double>(limit)));
    limit += std::clamp<Weight>(input_.total_node_weight() - limit, 0, more);
  }
  return limits;
}

template <class Engine>
RatedPartition Breeder<Engine>::start(Start kind, Random& random) const {
  if (kind == Start::kPlain) {
    return rated(partition(input_, problem_, eco_, random.next(), context_));
  }
  RatedPartition rough;
  if (kind == Start::kLoose) {
    const Vector<Weight> limits = looser_limits(random);
    rough.labels = partition(input_, with_limits(problem_, limits), eco_, random.next(), context_);
  } else {
    for (int i = 0; i < kBreeding.quick_starts; ++i) {
      RatedPartition next = rated(partition(input_, problem_, fast_, random.next(), context_));
      if (i == 0 || next.rating < rough.rating) rough = std::move(next);
    }
  }
  refine(input_, problem_, eco_, random.next(), context_, rough.labels);
  return rated(std::move(rough.labels));
}

template <class Engine>
RatedPartition Breeder<Engine>::recombine(Labels parent, Labels mate, bool strong,
                                          Random& random) const {
  Vector<BlockId> child(parent.begin(), parent.end());
  refine(input_, problem_, strong ? strong_ : eco_, random.next(), context_, child, mate);
  return rated(std::move(child));
}

template <class Engine>
RatedPartition Breeder<Engine>::mutate(Labels parent, Labels mate, Random& random) const {
  const Vector<Weight> limits = looser_limits(random);
  Vector<BlockId> child(parent.begin(), parent.end());
  refine(input_, with_limits(problem_, limits), eco_, random.next(), context_, child, mate);
  refine(input_, problem_, eco_, random.next(), context_, child, parent);
  return rated(std::move(child));
}

template <class Engine>
RatedPartition Breeder<Engine>::solve_overlay(Parents parents, Random& random) const {
  if (has_many_weightless_nodes(input_)) return mutate(parents.front(), parents.back(), random);
  Vector<BlockId> child;
  {
    const auto [small, coarse_node] = contract_overlay(input_, parents, context_.threads);
    const Problem bare = Engine::without_conditions(problem_);
    const NodeId attempts =
        std::clamp<NodeId>(input_.nodes() / small.nodes() / kBreeding.shrinkage_per_attempt, 1,
                           kBreeding.most_attempts);
    const bool afresh = random.coin();
    RatedPartition best;
    for (NodeId attempt = 0; attempt < attempts; ++attempt) {
      Vector<BlockId> labels;
      if (afresh) {
        labels = partition(small, bare, eco_, random.next(), context_);
      } else {
        const Vector<Weight> limits = looser_limits(random);
        labels = restrict_labels(parents.front(), coarse_node, small.nodes());
        refine(small, with_limits(bare, limits), eco_, random.next(), context_, labels);
        refine(small, bare, strong_, random.next(), context_, labels);
      }
      const Rating rating = rate(small, bare, context_, labels);
      if (attempt == 0 || rating < best.rating) best = {std::move(labels), rating};
    }
    child = project_labels(best.labels, coarse_node);
  }
  // This also restores the conditions that the overlay left out.
  refine(input_, problem_, eco_, random.next(), context_, child);
  return rated(std::move(child));
}

template class Breeder<GraphEngine>;
template class Breeder<HypergraphEngine>;

}  // namespace sluice::multilevel::evolution
