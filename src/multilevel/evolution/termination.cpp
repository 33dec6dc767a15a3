#include "multilevel/evolution/termination.hpp"

namespace sluice::multilevel::evolution {

double Termination::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Termination::offer(Weight cut) {
  {
    const std::lock_guard lock(mutex_);
    if (records_.empty() || cut + settled_ < records_.back()) records_.push_back(cut + settled_);
  }
  has_best_ = true;
  tell_listener();
}

void Termination::announce(Weight cut) {
  {
    const std::lock_guard lock(mutex_);
    records_.push_back(cut + settled_);
  }
  has_best_ = true;
  tell_listener();
}

bool Termination::should_stop() {
  tell_listener();
  return cancelled_ || seconds() >= time_limit_;
}

void Termination::tell_listener() {
  constexpr double kHeartbeat = 0.05;
  if (!listener_ || std::this_thread::get_id() != caller_) return;
  while (!cancelled_) {
    std::unique_lock lock(mutex_);
    if (records_told_ < records_.size()) {
      ++records_told_;
    } else if (records_.empty() || seconds() < last_told_ + kHeartbeat) {
      return;
    }
    const Weight best = records_[records_told_ - 1];
    lock.unlock();
    cancelled_ = !listener_(best, seconds());
    last_told_ = seconds();
  }
}

}  // namespace sluice::multilevel::evolution
