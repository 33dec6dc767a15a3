#include "core/heartbeat.hpp"

#include <ctime>

#include "core/error.hpp"
#include "core/forks.hpp"

namespace sluice {
namespace {

/// Good to a few milliseconds, and several times as cheap as steady_clock.
std::chrono::nanoseconds coarse_time() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
}

}  // namespace

void fail_as_cancelled(const char* phase) {
  fail(Fault::kCancelled, "the progress callback cancelled the run while {}", phase);
}

void fail_as_forked() {
  fail(Fault::kState,
       "a callback forked, and the child can't go on with a run whose threads stayed in the "
       "parent; start a new run in the child, or set threads to 1");
}

void rare_heartbeat() { heartbeat(); }

Heartbeat::Heartbeat(const ProgressListener& listener, const char* phase) : phase_(phase) {
  if (!listener) return;
  listener_ = &listener;
  caller_ = std::this_thread::get_id();
  due_ = coarse_time() + kInterval;
}

void Heartbeat::heard(const char* phase, std::int64_t done, std::int64_t total, double best) {
  phase_ = phase;
  done_ = done;
  total_ = total;
  best_ = best;
  due_ = coarse_time() + kInterval;
  cancel_if_forked();
}

bool Heartbeat::pulse() noexcept {
  if (cancelled_) return false;
  if (std::this_thread::get_id() != caller_ || muted_ || coarse_time() < due_) return true;
  try {
    const Scope unheard(nullptr);  // The listener must not be called from within itself.
    if (!goes_on_after((*listener_)(phase_, done_, total_, best_))) cancel();
  } catch (...) {
    listener_error_ = std::current_exception();
    cancel();
  }
  due_ = coarse_time() + kInterval;
  cancel_if_forked();
  return !cancelled_;
}

bool Heartbeat::begin_sharing() {
  if (sharing_generation_) return false;
  sharing_generation_ = fork_generation();
  return true;
}

void Heartbeat::cancel_if_forked() {
  if (!sharing_generation_ || *sharing_generation_ == fork_generation()) return;
  forked_ = true;
  cancel();
}

void Heartbeat::throw_cancelled() const {
  if (forked_) fail_as_forked();
  if (listener_error_) std::rethrow_exception(listener_error_);
  fail_as_cancelled(phase_);
}

}  // namespace sluice
