#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>
#include <vector>

#include "core/function_ref.hpp"

namespace sluice {

/// The ring of slots behind Threads::pipeline. oneTBB's own parallel_pipeline may run its last
/// stage on any thread, and ours calls the user back, so it has to stay on the caller's.
class Pipeline {
 public:
  Pipeline(std::size_t slots, FunctionRef<bool(std::size_t)> fill,
           FunctionRef<void(std::size_t)> work)
      : fill_(fill), work_(work), slots_(slots) {}

  /// Fills and works on one slot. False if none is free or the input has ended.
  bool produce() noexcept;

  /// The next slot in order, or false at the end. It produces rather than waits where it can, so
  /// it finishes even if no worker ever comes.
  bool acquire(std::size_t& slot);
  /// Frees the acquired slot.
  void release();

  /// Makes every later `produce` return false.
  void stop();

 private:
  enum class State { kFree, kBusy, kReady, kEnd };
  struct Slot {
    State state = State::kFree;
    std::exception_ptr error;
  };

  FunctionRef<bool(std::size_t)> fill_;
  FunctionRef<void(std::size_t)> work_;
  std::vector<Slot> slots_;
  std::mutex fill_mutex_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t claimed_ = 0;
  std::size_t consumed_ = 0;
  bool ended_ = false;
};

}  // namespace sluice
