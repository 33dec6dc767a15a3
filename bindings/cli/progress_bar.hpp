#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace sluice::cli {

/// A progress bar with throughput, on standard error if that is a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted);
  ~ProgressBar() { clear(); }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// A sluice_progress_fn, whose `user` is the bar.
  static std::int32_t callback(void* user, const char* phase, std::int64_t done, std::int64_t total,
                               double best) noexcept;
  void clear();

 private:
  using Clock = std::chrono::steady_clock;
  void update(const char* phase, std::int64_t done, std::int64_t total, double best);

  bool enabled_;
  bool drawn_ = false;
  std::string phase_;
  std::int64_t done_ = 0;
  Clock::time_point phase_start_;
  Clock::time_point next_draw_;
};

}  // namespace sluice::cli
