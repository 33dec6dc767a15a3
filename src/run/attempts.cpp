#include "run/attempts.hpp"

#include <algorithm>

#include "core/budget.hpp"

namespace sluice {
namespace {

/// What the most frugal graphs need, over the usual figure.
constexpr double kLowestOverUsual = 0.7;
/// The shares of the room that further attempts keep out of their plans.
constexpr double kLeanerShares[] = {0.25, 0.5, 0.75};

/// Whether the input is known to have fewer nodes and entries.
bool is_below(const Shape& shape, std::int64_t size) {
  return shape.nodes != kUnknown && shape.edges != kUnknown &&
         shape.edges < (size - shape.nodes) / 2;
}

int useful_threads(const Algorithm& algorithm, const Demand& demand) {
  const bool small = is_below(demand.shape, algorithm.serial_below);
  if (small && demand.settings.streaming.deterministic) return 1;
  // A timed search has work for all threads, however small its input is.
  const Shape& shape = demand.shape;
  if (algorithm.size_per_thread == 0 || demand.settings.time_limit || shape.nodes == kUnknown ||
      shape.edges == kUnknown) {
    return demand.settings.threads;
  }
  constexpr std::int64_t kAlwaysUseful = 8;
  const std::int64_t busy =
      shape.nodes / algorithm.size_per_thread + shape.edges / (algorithm.size_per_thread / 2);
  return static_cast<int>(
      std::min<std::int64_t>(Threads(demand.settings.threads).count(), kAlwaysUseful + busy));
}

/// The algorithm's need, with what a node may cost that has every other for a neighbour.
MemoryNeed need_of(const Algorithm& algorithm, const Demand& demand) {
  constexpr double kBytesPerHubEntry = 160;
  const std::int64_t targets = demand.shape.hypergraph ? demand.shape.edges : demand.shape.nodes;
  MemoryNeed need = algorithm.memory(demand);
  need.hub = kBytesPerHubEntry * static_cast<double>(std::max<std::int64_t>(targets, 0));
  return need;
}

int threads_that_fit(const MemoryNeed& need, int threads, bool repeatable) {
  const double spare =
      (1 - kOrderMargin) * budget().room() - (repeatable ? need.usual : need.enough + need.hub);
  const double each = need.per_thread + kWorkerBytes + (repeatable ? 0 : need.hub);
  return static_cast<int>(std::clamp<double>(1 + spare / each, 1, Threads(threads).count()));
}

int begin_attempt(const MemoryNeed& need, std::string_view task, int threads, bool repeatable) {
  Budget& account = budget();
  account.expect(need.least, need.enough, task);
  if (!account.is_enforced()) return threads;
  threads = threads_that_fit(need, threads, repeatable);
  account.hold_back_for_threads(threads);
  return threads;
}

void suit_budget_to(const Algorithm& algorithm, const Demand& demand) {
  if (is_below(demand.shape, algorithm.huge_pages_below)) budget().prefer_huge_pages();
  if (algorithm.has(Algorithm::kRunsEngine)) budget().count_engine();
}

std::string task_of(const Algorithm& algorithm) {
  return algorithm.command == Command::kPartition
             ? std::string(algorithm.name)
             : fmt::format("{} clustering by {}",
                           algorithm.command == Command::kLocal ? "local" : "signed",
                           algorithm.name);
}

}  // namespace

bool is_likely_to_fit(const Algorithm& algorithm, const Demand& demand, bool repeatable) {
  const Budget::SetAside code(
      budget(), algorithm.has(Algorithm::kRunsEngine) ? budget().uncounted_engine() : 0);
  const Shape& shape = demand.shape;
  const bool sized = shape.nodes != kUnknown && shape.edges != kUnknown;
  // A hypergraph's sketch has no leaner way to turn to, so another algorithm must be able to take
  // over.
  if (shape.hypergraph && algorithm.has(Algorithm::kKeepsInput) && !repeatable &&
      budget().has_limit()) {
    return false;
  }
  if (!algorithm.has(Algorithm::kLoadsInput)) return budget().fits(algorithm.memory(demand).least);
  if (!sized && budget().has_limit()) return false;
  const MemoryNeed need = algorithm.memory(demand);
  return budget().fits(repeatable ? kLowestOverUsual * need.usual : need.enough);
}

double bytes_for_threads(const Algorithm& algorithm, const Demand& demand) {
  const MemoryNeed need = algorithm.memory(demand);
  const int wanted = useful_threads(algorithm, demand);
  const int threads =
      budget().has_limit() ? threads_that_fit(need, wanted, false) : Threads(wanted).count();
  return (threads - 1) * (need.per_thread + kWorkerBytes);
}

int prepare_budget(const Algorithm& algorithm, const Demand& demand, bool repeatable) {
  suit_budget_to(algorithm, demand);
  return begin_attempt(need_of(algorithm, demand), task_of(algorithm),
                       useful_threads(algorithm, demand), repeatable);
}

Result run_within_budget(const MemoryNeed& need, std::string_view task, const Settings& settings,
                         FunctionRef<bool()> repeatable, FunctionRef<Result(const Settings&)> run) {
  Settings attempt = settings;
  attempt.threads = begin_attempt(need, task, settings.threads, repeatable());
  attempt.wanted_threads = settings.threads;
  try {
    return run(attempt);
  } catch (const std::bad_alloc&) {
    if (attempt.threads == 1 || !budget().is_enforced() || !repeatable()) throw;
  }
  attempt.threads = attempt.wanted_threads = begin_attempt(need, task, 1, true);
  return run(attempt);
}

Result run_within_budget(const Algorithm& algorithm, const Demand& demand,
                         FunctionRef<bool()> repeatable, FunctionRef<Result(const Settings&)> run) {
  suit_budget_to(algorithm, demand);
  Settings settings = demand.settings;
  settings.threads = useful_threads(algorithm, demand);
  const MemoryNeed first_need = algorithm.memory(demand);
  double set_aside = 0;
  for (const double* share = kLeanerShares;; ++share) {
    try {
      const Budget::SetAside leaner(budget(), set_aside);
      return run_within_budget(need_of(algorithm, demand), task_of(algorithm), settings, repeatable,
                               run);
    } catch (const OverBudget&) {
      if (!algorithm.has(Algorithm::kAdaptsToRoom) || share == std::end(kLeanerShares) ||
          !repeatable() || !budget().fits(first_need.least)) {
        throw;
      }
    }
    // A plan may be smaller than the room, and then it is the plan that has to shrink.
    const double planned = std::min(budget().room(), first_need.enough);
    set_aside = budget().room() - std::max((1 - *share) * planned, first_need.least);
  }
}

}  // namespace sluice
