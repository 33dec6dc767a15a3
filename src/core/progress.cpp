#include "core/progress.hpp"

namespace sluice {

bool Progress::keep_going(const char* phase, std::int64_t done, std::int64_t total,
                          double best) const {
  if (!listener_ || std::this_thread::get_id() != caller_) return true;
  Heartbeat* const current = Heartbeat::current();
  if (current != nullptr && current->cancelled()) return false;
  if (current != nullptr && current->is_muted()) return true;
  const bool going = listener_(phase, done, total, best);
  if (current == nullptr) return going;
  current->heard(phase, done, total, best);
  return current->goes_on_after(going);
}

void Progress::report(const char* phase, std::int64_t done, std::int64_t total) const {
  if (keep_going(phase, done, total)) return heartbeat();
  if (Heartbeat::current() != nullptr) Heartbeat::current()->cancel();
  fail_as_cancelled(phase);
}

}  // namespace sluice
