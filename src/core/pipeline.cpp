#include "core/pipeline.hpp"

namespace sluice {

bool Pipeline::produce() noexcept {
  std::unique_lock filling(fill_mutex_, std::try_to_lock);
  // A fill usually ends sooner than a sleeping thread would wake.
  for (int spins = 0; !filling.owns_lock(); ++spins) {
    if (spins == 4096) {
      filling.lock();
    } else {
      static_cast<void>(filling.try_lock());
    }
  }
  std::size_t slot = 0;
  {
    const std::lock_guard lock(mutex_);
    if (ended_ || claimed_ - consumed_ == slots_.size()) return false;
    slot = claimed_++ % slots_.size();
    slots_[slot].state = State::kBusy;
  }
  Slot outcome{State::kEnd, nullptr};
  try {
    if (fill_(slot)) {
      filling.unlock();
      work_(slot);
      outcome.state = State::kReady;
    }
  } catch (...) {
    outcome.error = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  slots_[slot] = outcome;
  ended_ = ended_ || outcome.state == State::kEnd;
  changed_.notify_one();
  return !ended_;
}

bool Pipeline::acquire(std::size_t& slot) {
  std::unique_lock lock(mutex_);
  slot = consumed_ % slots_.size();
  const auto done = [&] {
    return slots_[slot].state == State::kReady || slots_[slot].state == State::kEnd;
  };
  while (!done()) {
    lock.unlock();
    const bool produced = produce();
    lock.lock();
    if (!produced) changed_.wait(lock, done);
  }
  if (slots_[slot].error) std::rethrow_exception(slots_[slot].error);
  return slots_[slot].state == State::kReady;
}

void Pipeline::release() {
  const std::lock_guard lock(mutex_);
  slots_[consumed_++ % slots_.size()].state = State::kFree;
}

void Pipeline::stop() {
  const std::lock_guard lock(mutex_);
  ended_ = true;
}

}  // namespace sluice
