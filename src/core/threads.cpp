#include "core/threads.hpp"

#include <atomic>

#include "core/cores.hpp"
#include "core/pipeline.hpp"
#include "core/steps.hpp"
#include "core/task_group.hpp"
#include "core/worker_pool.hpp"

namespace sluice {

Threads::Threads(int requested) : count_(requested == 0 ? openmp_thread_limit() : requested) {
  if (count_ > 1) count_ = std::min(count_, Cores(count_).count());
}

Threads::~Threads() { abandon_inherited_pool(); }

void Threads::abandon_inherited_pool() {
  // Its few hundred bytes stay, since destroying what lost threads were waiting on would hang.
  if (pool_ && pool_->inherited()) static_cast<void>(pool_.release());  // NOLINT(bugprone-unused-*)
}

void Threads::resize(int count) {
  abandon_inherited_pool();
  pool_.reset();
  count_ = count;
}

WorkerPool& Threads::pool() {
  abandon_inherited_pool();
  if (!pool_) pool_ = std::make_unique<WorkerPool>(count_);
  return *pool_;
}

int Threads::slot() const { return pool_ ? pool_->slot() : 0; }

void Threads::for_each(std::size_t tasks, FunctionRef<void(std::size_t)> task) {
  if (count_ == 1 || tasks <= 1) {
    using Step = StepObserver::Step;
    StepObserver::tell(Step::kFork, __builtin_return_address(0));
    for (std::size_t i = 0; i < tasks; ++i) {
      StepObserver::tell(Step::kTask);
      heartbeat();
      task(i);
    }
    return StepObserver::tell(Step::kJoin);
  }
  TaskGroup loop(*this, task);
  loop.add(tasks);
  loop.finish();
}

void Threads::pipeline(std::size_t slots, FunctionRef<bool(std::size_t)> fill,
                       FunctionRef<void(std::size_t)> work,
                       FunctionRef<void(std::size_t)> consume) {
  auto ring = std::make_unique<Pipeline>(count_ == 1 ? 1 : slots, fill, work);
  // A producer leaves when the ring is full, so that its thread is free for the consumer's loops.
  std::atomic<int> producers = 0;
  const auto produce = [&](std::size_t /*task*/) {
    while (ring->produce()) continue;
    --producers;
  };
  TaskGroup ahead(*this, produce);
  try {
    for (std::size_t slot = 0;;) {
      if (const int missing = count_ - 1 - producers; missing > 0) {
        producers += missing;
        ahead.add(static_cast<std::size_t>(missing));
      }
      if (!ring->acquire(slot)) break;
      consume(slot);
      heartbeat();
      ahead.require_same_process();
      ring->release();
    }
  } catch (...) {
    ring->stop();
    // Destroying what a lost worker was waiting on would hang.
    if (ahead.lost_workers()) static_cast<void>(ring.release());  // NOLINT(bugprone-unused-*)
    throw;
  }
}

}  // namespace sluice
