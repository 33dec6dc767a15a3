// Keeps the progress callback coming between an algorithm's reports, so that any run can be
// cancelled. Long loops call heartbeat(), on any thread, and need no context to do so.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <thread>
#include <utility>

#include "core/types.hpp"

namespace sluice {

/// Hears that `done` of `total` (or kUnknown) steps of a phase are over. Returns false to cancel.
using ProgressListener =
    std::function<bool(const char* phase, std::int64_t done, std::int64_t total, double best)>;

[[noreturn]] void fail_as_cancelled(const char* phase);
[[noreturn]] void fail_as_forked();

/// Repeats the latest report of one call of the library, on the thread that made the call, and
/// passes a cancellation on to the threads that work for it.
class Heartbeat {
 public:
  /// A fifth of the quarter second that is promised, which leaves the rest to the work between two
  /// calls of heartbeat().
  static constexpr std::chrono::milliseconds kInterval{50};
  /// How long a waiting thread may sleep between two pulses.
  static constexpr std::chrono::milliseconds kLongestSleep{10};

  /// Without a listener it only carries a cancellation.
  Heartbeat() = default;
  /// `listener` is borrowed. It hears of `phase` until something else is reported.
  Heartbeat(const ProgressListener& listener, const char* phase);

  /// Makes a heartbeat, or none, this thread's while it lives.
  class Scope {
   public:
    explicit Scope(Heartbeat* heartbeat) : outer_(std::exchange(current_, heartbeat)) {}
    ~Scope() { current_ = outer_; }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Heartbeat* outer_;
  };

  [[nodiscard]] static Heartbeat* current() { return current_; }

  /// Notes a report that the listener has just heard. Only on the thread that made the call.
  void heard(const char* phase, std::int64_t done, std::int64_t total, double best);
  /// Calls the listener if it is due, and if this is its thread. False once the run is cancelled.
  bool pulse() noexcept;
  void cancel() { cancelled_ = true; }
  [[nodiscard]] bool cancelled() const { return cancelled_; }
  [[noreturn]] void throw_cancelled() const;

  /// The call has a result that a cancellation must not cost it. From now on, a listener that asks
  /// to stop, or `has_asked` already, only hears no more. Only on the thread that made the call.
  void wind_up(bool has_asked) {
    winds_up_ = true;
    muted_ = has_asked;
  }
  [[nodiscard]] bool is_muted() const { return muted_; }
  /// Takes the listener's answer, and returns whether the call goes on.
  bool goes_on_after(bool answer) {
    if (!answer && winds_up_) muted_ = true;
    return answer || winds_up_;
  }

  /// While workers share the call's work, a child that the listener forks is cancelled at once,
  /// before it can wait for one of them. False if an enclosing step has begun the sharing.
  bool begin_sharing();
  void end_sharing() { sharing_generation_.reset(); }

 private:
  void cancel_if_forked();

  static inline thread_local Heartbeat* current_ = nullptr;

  const ProgressListener* listener_ = nullptr;
  std::thread::id caller_;
  std::chrono::nanoseconds due_{};
  const char* phase_ = "working";
  std::int64_t done_ = 0;
  std::int64_t total_ = kUnknown;
  double best_ = 0;
  std::exception_ptr listener_error_;
  std::optional<unsigned> sharing_generation_;  ///< The fork_generation of the workers.
  bool forked_ = false;
  bool winds_up_ = false;
  bool muted_ = false;
  std::atomic<bool> cancelled_ = false;
};

/// A heartbeat for the rest of a block, if there is a listener.
class ScopedHeartbeat {
 public:
  ScopedHeartbeat(const ProgressListener& listener, const char* phase)
      : heartbeat_(listener, phase), scope_(listener ? &heartbeat_ : nullptr) {}

 private:
  Heartbeat heartbeat_;
  Heartbeat::Scope scope_;
};

/// Like heartbeat(), for a wait that can't be left: it returns false in place of throwing.
inline bool pulse() noexcept {
  Heartbeat* const current = Heartbeat::current();
  return current == nullptr || current->pulse();
}

/// Lets the progress callback run if it is due, and throws if the run is cancelled. It takes a few
/// nanoseconds, and changes no result.
inline void heartbeat() {
  if (!pulse()) Heartbeat::current()->throw_cancelled();
}

/// The same, kept out of a hot loop's code.
[[gnu::cold]] void rare_heartbeat();

/// For a loop of short steps, such as one over nodes: a heartbeat at every 256th value of `step`.
template <class Integer>
[[gnu::always_inline]] inline void heartbeat_at(Integer step) {
  if ((step & 255) == 255) [[unlikely]] {
    rare_heartbeat();
  }
}

/// For a walk over a row: a heartbeat for about every 1024 entries, in whatever order the rows are
/// visited, and without a counter.
[[gnu::always_inline]] inline void heartbeat_at_row(NodeId row, EdgeId entries) {
  if ((row & 1023) + entries >= 1023) [[unlikely]] {
    rare_heartbeat();
  }
}

/// For a loop whose steps differ in length, or have no number: a heartbeat for every so much work.
class Pacemaker {
 public:
  /// `work` counts things that take a few nanoseconds each, such as a node's entries.
  template <class Integer = int>
  void step(Integer work = 0) {
    left_ -= static_cast<std::int64_t>(work) + kStepWork;
    if (left_ < 0) [[unlikely]] {
      left_ = kWorkPerBeat;
      rare_heartbeat();
    }
  }

 private:
  /// A step counts as some work in itself, so that at most 256 of them pass unheard.
  static constexpr std::int64_t kStepWork = 64;
  static constexpr std::int64_t kWorkPerBeat = 256 * kStepWork;

  std::int64_t left_ = kWorkPerBeat;
};

}  // namespace sluice
