// The only file that includes oneTBB, whose headers are slow to compile.
#include "core/threads.hpp"

#include <omp.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <atomic>

#include "core/background_task.hpp"
#include "core/pipeline.hpp"

namespace sluice {

struct Threads::Arena {
  tbb::task_arena arena;
};

Threads::Threads(int requested) : count_(requested == 0 ? omp_get_max_threads() : requested) {
  // oneTBB prints a warning when an arena asks for more workers than there are cores.
  if (count_ > 1) count_ = std::min(count_, tbb::info::default_concurrency());
  if (count_ > 1) arena_ = std::make_unique<Arena>(Arena{tbb::task_arena(count_)});
}

Threads::~Threads() = default;

int Threads::arena_slot() { return std::max(0, tbb::this_task_arena::current_thread_index()); }

void Threads::for_each(std::size_t tasks, FunctionRef<void(std::size_t)> task) {
  if (count_ == 1 || tasks == 0) {
    for (std::size_t i = 0; i < tasks; ++i) task(i);
    return;
  }
  arena_->arena.execute([&] {
    if (tasks == 1) return task(0);
    // An isolated context is not cancelled from outside: a loop that returns has run every task.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::this_task_arena::isolate([&] {
      tbb::parallel_for(
          std::size_t{0}, tasks, [&](std::size_t i) { task(i); }, context);
    });
  });
}

void Threads::pipeline(std::size_t slots, FunctionRef<bool(std::size_t)> fill,
                       FunctionRef<void(std::size_t)> work,
                       FunctionRef<void(std::size_t)> consume) {
  Pipeline ring(count_ == 1 ? 1 : slots, fill, work);
  std::atomic<int> producers = 0;
  BackgroundTask ahead(*this);
  try {
    for (std::size_t slot = 0;;) {
      while (producers < count_ - 1) {
        ++producers;
        ahead.start([&] {
          while (ring.produce()) continue;
          --producers;
        });
      }
      if (!ring.acquire(slot)) break;
      consume(slot);
      ring.release();
    }
  } catch (...) {
    ring.stop();
    throw;
  }
}

struct BackgroundTask::Group {
  tbb::task_group_context context{tbb::task_group_context::isolated};
  tbb::task_group tasks{context};
};

BackgroundTask::BackgroundTask(Threads& threads)
    : threads_(threads), group_(threads.count() > 1 ? std::make_unique<Group>() : nullptr) {}

BackgroundTask::~BackgroundTask() {
  try {
    wait();
  } catch (...) {  // The owner is unwinding, or has no use for the job's result.
  }
}

void BackgroundTask::start(std::function<void()> job) {
  if (!group_) return job();
  threads_.arena_->arena.execute([&] { group_->tasks.run(std::move(job)); });
}

void BackgroundTask::wait() {
  if (group_) threads_.arena_->arena.execute([&] { group_->tasks.wait(); });
}

}  // namespace sluice
