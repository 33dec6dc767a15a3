// Shows a benchmark which parts of a run could run side by side, so that it can measure work and
// span. Without an observer, which is the rule, each mark costs one test.
#pragma once

#include <utility>

namespace sluice {

/// Hears of the steps of a run that has one thread.
class StepObserver {
 public:
  /// A loop is a kFork, then a kTask before each of its tasks, and then a kJoin.
  enum class Step { kFork, kTask, kJoin, kEnterPhase, kLeavePhase };

  /// `detail` is a phase's name, or the address of the code that started a loop.
  virtual void note(Step step, const void* detail) noexcept = 0;

  static void tell(Step step, const void* detail = nullptr) noexcept {
    if (current_ != nullptr) [[unlikely]] {
      current_->note(step, detail);
    }
  }

  StepObserver(const StepObserver&) = delete;
  StepObserver& operator=(const StepObserver&) = delete;

 protected:
  /// It observes the thread that makes it, while it lives.
  StepObserver() : outer_(std::exchange(current_, this)) {}
  ~StepObserver() { current_ = outer_; }

 private:
  static inline thread_local constinit StepObserver* current_ = nullptr;
  StepObserver* outer_;
};

/// Names what the rest of a block does. Phases may nest.
class Phase {
 public:
  explicit Phase(const char* name) { StepObserver::tell(StepObserver::Step::kEnterPhase, name); }
  ~Phase() { StepObserver::tell(StepObserver::Step::kLeavePhase); }
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;
};

}  // namespace sluice
