#pragma once

#include <cstdint>
#include <functional>
#include <thread>
#include <utility>

#include "core/error.hpp"

namespace sluice {

/// Tells the user how far a run is, and lets them cancel it. Reports from any thread but the one
/// that called the library are dropped, so algorithms may report from anywhere.
class Progress {
 public:
  /// Returns false to cancel. `total` may be kUnknown.
  using Listener =
      std::function<bool(const char* phase, std::int64_t done, std::int64_t total, double best)>;

  Progress() = default;
  explicit Progress(Listener listener) : listener_(std::move(listener)) {}

  /// A stream may be driven by one thread after another.
  void adopt_thread() {
    if (listener_) caller_ = std::this_thread::get_id();
  }

  /// False if the user wants to stop: for algorithms that then deliver their best so far.
  [[nodiscard]] bool keep_going(const char* phase, std::int64_t done, std::int64_t total,
                                double best = 0) const {
    return !listener_ || std::this_thread::get_id() != caller_ ||
           listener_(phase, done, total, best);
  }

  /// Throws if the user wants to stop.
  void report(const char* phase, std::int64_t done, std::int64_t total) const {
    if (!keep_going(phase, done, total)) {
      fail(Fault::kCancelled, "the progress callback cancelled the run while {}", phase);
    }
  }

 private:
  Listener listener_;
  std::thread::id caller_ = std::this_thread::get_id();
};

}  // namespace sluice
