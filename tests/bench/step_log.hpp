// Records the steps of a run on one thread, and computes their work and span.
#pragma once

#include <chrono>
#include <deque>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/steps.hpp"

namespace bench {

using Step = sluice::StepObserver::Step;

struct TimedStep {
  Step step;
  const void* detail;
  double seconds;  ///< Since the step before.
};

class StepLog final : public sluice::StepObserver {
 public:
  void note(Step step, const void* detail) noexcept override;
  [[nodiscard]] std::vector<TimedStep> take() const { return {steps_.begin(), steps_.end()}; }

 private:
  std::deque<TimedStep> steps_;
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

/// Gives each step the shorter of its two times. Throws if the runs took different steps.
void keep_shorter(std::span<TimedStep> steps, std::span<const TimedStep> again);

struct Times {
  double work = 0;
  double span = 0;  ///< A phase's part of the whole run's longest chain.
};

/// A task of a loop, or the serial code that leads up to the loop.
struct Site {
  std::string_view phase;
  const void* loop;
  bool is_inside;
  auto operator<=>(const Site&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct WorkAndSpan {
  Times all;
  std::map<std::string, Times> phases;
  std::map<Site, double> sites;  ///< Their parts of the span.
};

/// Time outside all phases doesn't count. Other time goes to the innermost phase, except that a
/// phase whose name ends in "partitioning" keeps all that is within it.
WorkAndSpan measure(std::span<const TimedStep> steps);

}  // namespace bench
