// The stopping criterion of a search: a time limit, or the caller's cancellation.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <limits>
#include <mutex>
#include <thread>

#include "containers/vector.hpp"
#include "core/types.hpp"

namespace sluice::multilevel::evolution {

/// Tells the threads of a run when to stop, and passes their best cuts to a listener on the thread
/// that made it.
class Termination {
 public:
  /// Hears each new best cut, and the best again now and then. Returns false to stop the run.
  using Listener = std::function<bool(Weight best, double seconds)>;
  static constexpr double kNoLimit = std::numeric_limits<double>::infinity();

  explicit Termination(double time_limit = kNoLimit, Listener listener = {})
      : time_limit_(time_limit), listener_(std::move(listener)) {}

  [[nodiscard]] double time_limit() const { return time_limit_; }
  [[nodiscard]] double seconds() const;
  [[nodiscard]] bool cancelled() const { return cancelled_; }
  /// Whether a cut has been offered, so that a run which is stopped has something to deliver.
  [[nodiscard]] bool has_best() const { return has_best_; }

  /// From here on cuts are those of a kernel, and the listener hears them plus `settled`.
  void set_settled_cut(Weight settled) { settled_ = settled; }
  void offer(Weight cut);
  /// For a new best that may cost more than the last, since it meets other conditions better.
  void announce(Weight cut);
  /// Once true, it stays so.
  bool should_stop();

 private:
  void tell_listener();

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::thread::id caller_ = std::this_thread::get_id();
  double time_limit_;
  Listener listener_;
  Weight settled_ = 0;
  std::atomic<bool> cancelled_ = false;
  std::atomic<bool> has_best_ = false;
  double last_told_ = 0;
  std::mutex mutex_;
  Vector<Weight> records_;
  std::size_t records_told_ = 0;
};

}  // namespace sluice::multilevel::evolution
