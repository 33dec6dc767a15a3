// What every kind of run takes from its settings.
#pragma once

#include <algorithm>
#include <chrono>
#include <utility>

#include "core/budget.hpp"
#include "core/context.hpp"
#include "graph/result.hpp"
#include "ingest/load.hpp"
#include "run/settings.hpp"

namespace sluice {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// One call of the library: its budget and its heartbeat, which are this thread's while it lives.
class Call {
 public:
  /// `held` is what the handles that the call works on hold already. `settings` must outlive it.
  Call(const Settings& settings, std::int64_t held, const char* phase)
      : budget_(settings.max_memory,
                settings.memory_in_use + std::max(held, kPlannedForInput) - kPlannedForInput),
        charged_(&budget_),
        beating_(settings.on_progress, phase) {
    if (held > 0) budget_.charge(std::min(held, kPlannedForInput));
    outer_ = std::exchange(current_, this);
  }
  ~Call() { current_ = outer_; }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  /// Since the call began that this thread is in. 0 for a stream, which has a budget of its own.
  [[nodiscard]] static double seconds() {
    const bool is_inside = current_ != nullptr && &current_->budget_ == Budget::current();
    return is_inside ? current_->stopwatch_.seconds() : 0;
  }

  /// The bytes that the call has allocated and not freed.
  [[nodiscard]] std::int64_t held() { return budget_.held(); }

 private:
  /// Every plan has room for a reader's buffers. So much of what is held is charged to the run and
  /// leaves the room as it is, so that a plain file gives the same result as arrays do.
  static constexpr std::int64_t kPlannedForInput = 384 << 10;

  static inline thread_local const Call* current_ = nullptr;

  const Call* outer_ = nullptr;
  Stopwatch stopwatch_;
  Budget budget_;
  Budget::Scope charged_;
  ScopedHeartbeat beating_;
};

inline Context context_of(const Settings& settings) {
  return Context(settings.threads, settings.on_progress);
}

/// The base of the ids that the caller passes and gets: that of its arrays, or else the option.
int base_of(const Source& source, const Settings& settings);

LoadRules load_rules_of(const Source& source, const Settings& settings);

/// Whether a run may read the input again without the caller's noticing.
inline bool can_reread(const Source& source) { return source.repeatable() && !source.online(); }

/// Sets "peak-memory", and for a file the texts "format" and "ignored-columns". `earlier_peak` is
/// that of opening the input.
void report_call(Result& result, std::int64_t earlier_peak = 0);

}  // namespace sluice
