#include "streaming/sketch/stored/retries.hpp"

#include "core/budget.hpp"

namespace sluice::sketch {
namespace {

/// A thread's stack and its decoded pages, and the same for each entry of a long row.
constexpr double kBytesPerThread = 1 << 20;
constexpr double kThreadBytesPerLongEntry = 24;
/// Its share of the engine's memory.
constexpr double kEngineSharePerThread = 1.0 / 16;
constexpr int kMostHalvings = 2;

}  // namespace

void add_threads(Threads& threads, int wanted, double spare, const StoredPlan& plan,
                 double longest_row) {
  const double each = kBytesPerThread + kThreadBytesPerLongEntry * longest_row +
                      std::max(plan.sort_bytes, kEngineSharePerThread * plan.engine_bytes);
  const auto count = static_cast<int>(std::min<double>(1 + spare / each, Threads(wanted).count()));
  if (count <= threads.count()) return;
  threads.resize(count);
  budget().hold_back_for_threads(count);
}

void retry_leaner(StoredPlan& plan, Threads& threads, FunctionRef<void()> work) {
  for (int halvings = 0;;) {
    try {
      return work();
    } catch (const OverBudget&) {
      if (threads.count() == 1 && ++halvings > kMostHalvings) throw;
    }
    if (threads.count() == 1) plan.engine_bytes /= 2;
    threads.resize(1);
    budget().hold_back_for_threads(1);
  }
}

}  // namespace sluice::sketch
