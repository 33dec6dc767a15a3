#include "multilevel/evolution/evolution.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <new>
#include <numeric>
#include <optional>
#include <span>
#include <tuple>
#include <utility>

#include "containers/collections.hpp"
#include "core/budget.hpp"
#include "core/error.hpp"
#include "core/heartbeat.hpp"
#include "core/random.hpp"
#include "multilevel/evolution/breeder.hpp"
#include "multilevel/evolution/population.hpp"

namespace sluice::multilevel::evolution {
namespace {

enum class Step : std::uint8_t { kStart, kRecombine, kRecombineStrongly, kMutate, kSolveOverlay };

/// The generations take these steps in turn. All offspring of one take the same, and so about the
/// same time. More starts find rare regions sooner, and leave less time to get the best out of one.
constexpr std::array kSteps{Step::kStart,       Step::kRecombine,    Step::kMutate,
                            Step::kStart,       Step::kSolveOverlay, Step::kRecombineStrongly,
                            Step::kStart,       Step::kRecombine,    Step::kMutate,
                            Step::kSolveOverlay};

struct SelectionSettings {
  /// Partitions share a niche if their cuts differ by at most this share. More keeps the members
  /// further apart, and leaves fewer near relatives to combine.
  double niche_radius = 0.2;
  /// So many of the best starts decide which kinds are favoured. With fewer, luck decides.
  std::size_t remembered_starts = 3;
  /// More parents give an overlay more freedom, and make it harder to solve.
  std::size_t most_overlaid = 10;
  /// Generations between two visits of each island's best to the next. Fewer make the islands
  /// alike.
  std::int64_t migration_interval = 2 * std::ssize(kSteps);
};
constexpr SelectionSettings kSelection;

/// The engines' own reports are dropped while it lives.
class SilentProgress {
 public:
  explicit SilentProgress(Context& context)
      : context_(context), before_(std::exchange(context.progress, {})) {}
  ~SilentProgress() { context_.progress = std::move(before_); }
  SilentProgress(const SilentProgress&) = delete;
  SilentProgress& operator=(const SilentProgress&) = delete;

 private:
  Context& context_;
  Progress before_;
};

template <class Engine>
class Evolution {
 public:
  using Input = typename Engine::Input;
  using Problem = typename Engine::Problem;
  using Preset = typename Engine::Preset;

  /// `outcome` holds the first partition, and is up to date whenever `run` returns or throws.
  Evolution(const Input& input, const Problem& problem, const Preset& preset, const Plan& plan,
            Context& context, Outcome& outcome)
      : input_(input),
        problem_(problem),
        preset_(preset),
        plan_(plan),
        context_(context),
        outcome_(outcome),
        best_(rate(input, problem, context, outcome.blocks)) {}

  [[nodiscard]] Weight best_cost() const { return best_.cost; }

  void run(Termination& termination) {
    for (int i = 0; i < plan_.islands; ++i) islands_.emplace_back(input_);
    islands_[0].add({outcome_.blocks, best_});
    while (outcome_.generations != plan_.generations && !is_perfect()) {
      if (termination.should_stop()) {
        outcome_.ending = Ending::kStopped;
        return;
      }
      Vector<Offspring> brood = breed_generation();
      if (count_generation(brood)) termination.announce(best_.cost);
      admit(brood);
      if (outcome_.generations % kSelection.migration_interval == 0) migrate();
    }
  }

 private:
  using Island = Population<RatedPartition, Input>;
  struct Offspring {
    RatedPartition partition;
    std::optional<Start> start;  ///< If it has no parents.
  };

  [[nodiscard]] bool is_perfect() const {
    return problem_.limits.size() == 1 || input_.nodes() == 0 ||
           (best_.overload == 0 && best_.shortfall == 0 && best_.cost == 0 &&
            best_.pieces <= problem_.limits.size());
  }

  /// If memory runs short on several threads, this generation and all later ones are made on one,
  /// which also gets the room that was held back for the others.
  Vector<Offspring> breed_generation() {
    try {
      return breed_side_by_side();
    } catch (const std::bad_alloc&) {
      if (context_.threads.count() == 1) throw;
    }
    context_.threads.resize(1);
    budget().hold_back_for_threads(1);
    return breed_side_by_side();
  }

  Vector<Offspring> breed_side_by_side() {
    const Breeder<Engine> breeder(input_, problem_, preset_, context_);
    Vector<Offspring> brood(plan_.offspring());
    std::atomic<std::size_t> next = 0;
    context_.threads.for_each(plan_.side_by_side, [&](std::size_t /*lane*/) {
      for (std::size_t i = next++; i < brood.size(); i = next++) brood[i] = breed(breeder, i);
    });
    return brood;
  }

  [[nodiscard]] Offspring breed(const Breeder<Engine>& breeder, std::size_t place) const {
    Random random(mix(mix(~plan_.seed, outcome_.generations), place));
    const Island& island = islands_[place % islands_.size()];
    const Step step = kSteps[outcome_.generations % kSteps.size()];
    if (step == Step::kStart || island.size() < 2) {
      const Start kind = choose_start(place, random);
      return {breeder.start(kind, random), kind};
    }
    const std::size_t most = std::min(island.size(), kSelection.most_overlaid);
    const Vector<std::span<const BlockId>> parents =
        select(island, step == Step::kSolveOverlay ? 2 + random.below(most - 1) : 2, random);
    if (step == Step::kSolveOverlay) return {breeder.solve_overlay(parents, random), {}};
    if (step == Step::kMutate) return {breeder.mutate(parents[0], parents[1], random), {}};
    return {breeder.recombine(parents[0], parents[1], step == Step::kRecombineStrongly, random),
            {}};
  }

  /// Half of the starts are of a kind that has given one of the best.
  [[nodiscard]] Start choose_start(std::size_t place, Random& random) const {
    const auto turn = static_cast<std::size_t>(outcome_.generations) + place;
    if (best_starts_.empty()) return static_cast<Start>(place % kKindsOfStart);
    if (turn % 2 == 0) return static_cast<Start>(random.below(kKindsOfStart));
    return best_starts_[random.below(best_starts_.size())].second;
  }

  /// Different members, the best of them first. One is drawn by its rank, with a strong bias to the
  /// good ones, and the others evenly, since even a poor partition has some good borders.
  static Vector<std::span<const BlockId>> select(const Island& island, std::size_t count,
                                                 Random& random) {
    Vector<std::size_t> order(island.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    const auto rank_of = [&](std::size_t i) { return std::tuple(island[i].rating, i); };
    std::ranges::sort(order, {}, rank_of);
    const double draw = random.real();
    std::swap(order[0],
              order[static_cast<std::size_t>(draw * draw * static_cast<double>(order.size()))]);
    random.shuffle(std::span(order).subspan(1));
    order.resize(count);
    std::ranges::sort(order, {}, rank_of);
    Vector<std::span<const BlockId>> parents;
    for (const std::size_t i : order) parents.emplace_back(island[i].labels);
    return parents;
  }

  /// Returns whether it has a new best.
  bool count_generation(const Vector<Offspring>& brood) {
    const auto rating_of = [](const Offspring& child) { return child.partition.rating; };
    const RatedPartition& fittest = std::ranges::min_element(brood, {}, rating_of)->partition;
    ++outcome_.generations;
    if (fittest.rating >= best_) return false;
    std::ranges::copy(fittest.labels, outcome_.blocks.begin());
    best_ = fittest.rating;
    return true;
  }

  void admit(Vector<Offspring>& brood) {
    for (std::size_t place = 0; place < brood.size(); ++place) {
      auto& [child, kind] = brood[place];
      if (kind) {
        best_starts_.emplace_back(child.rating, *kind);
        std::ranges::sort(best_starts_);
        if (best_starts_.size() > kSelection.remembered_starts) best_starts_.pop_back();
      }
      islands_[place % islands_.size()].admit(std::move(child), plan_.population,
                                              kSelection.niche_radius);
    }
  }

  void migrate() {
    if (islands_.size() == 1) return;
    RatedPartition traveller = islands_.back().best();
    for (Island& island : islands_) {
      RatedPartition next = island.best();
      island.admit(std::exchange(traveller, std::move(next)), plan_.population,
                   kSelection.niche_radius);
    }
  }

  const Input& input_;
  const Problem& problem_;
  const Preset& preset_;
  const Plan& plan_;
  Context& context_;
  Outcome& outcome_;
  Rating best_;
  Deque<Island> islands_;
  Vector<std::pair<Rating, Start>> best_starts_;
};

template <class Engine>
Outcome evolve_with(const typename Engine::Input& input, const typename Engine::Problem& problem,
                    const typename Engine::Preset& preset, Vector<BlockId> first, const Plan& plan,
                    Context& context, Termination& termination) {
  Outcome outcome{std::move(first)};
  // The engines can't return early, so a stop cancels them through a heartbeat of their own.
  const ProgressListener until_stopped = [&](auto... /*report*/) {
    return !termination.should_stop();
  };
  const SilentProgress silent(context);
  try {
    Evolution<Engine> evolution(input, problem, preset, plan, context, outcome);
    const ScopedHeartbeat beating(until_stopped, "improving");
    termination.announce(evolution.best_cost());
    evolution.run(termination);
  } catch (const std::bad_alloc&) {
    outcome.ending = Ending::kOutOfMemory;
  } catch (const Error& error) {
    if (error.fault() != Fault::kCancelled || !termination.has_best()) throw;
    outcome.ending = Ending::kStopped;
  }
  return outcome;
}

}  // namespace

Outcome evolve(const Graph& graph, const Problem& problem, const Preset& preset,
               Vector<BlockId> first, const Plan& plan, Context& context,
               Termination& termination) {
  return evolve_with<GraphEngine>(graph, problem, preset, std::move(first), plan, context,
                                  termination);
}

Outcome evolve(const Hypergraph& hypergraph, const hyper::Problem& problem,
               const hyper::Preset& preset, Vector<BlockId> first, const Plan& plan,
               Context& context, Termination& termination) {
  return evolve_with<HypergraphEngine>(hypergraph, problem, preset, std::move(first), plan, context,
                                       termination);
}

}  // namespace sluice::multilevel::evolution
