#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "core/function_ref.hpp"
#include "core/heartbeat.hpp"

namespace sluice {

class WorkerPool;

/// The threads of a run. Workers start at the first parallel step and end with this object, and the
/// work gets done however few of them the system grants. With one thread everything runs inline.
/// Calls may nest, an exception from any task reaches the caller, and each task is a heartbeat.
class Threads {
 public:
  /// 0 takes OpenMP's limit. The count never exceeds the cores that the process may use.
  explicit Threads(int requested = 1);
  ~Threads();
  Threads(const Threads&) = delete;
  Threads& operator=(const Threads&) = delete;

  /// How many threads the work is planned for.
  [[nodiscard]] int count() const { return count_; }

  /// Between parallel steps, while no PerThread lives.
  void resize(int count);

  /// Runs task(0) to task(tasks - 1). While it waits, a thread takes up no unrelated work.
  [[gnu::noinline]] void for_each(std::size_t tasks, FunctionRef<void(std::size_t)> task);

  /// Runs body(begin, end) over [0, size) in pieces of `grain`, which are the same at every thread
  /// count: begin / grain numbers them.
  template <class Index, class Body>
  void for_ranges(Index size, std::size_t grain, const Body& body) {
    const auto total = static_cast<std::size_t>(size);
    for_each((total + grain - 1) / grain, [&](std::size_t piece) {
      body(static_cast<Index>(piece * grain),
           static_cast<Index>(std::min(total, (piece + 1) * grain)));
    });
  }

  /// A pipeline over `slots` reusable buffers. fill(slot) runs in order, one at a time, until it
  /// returns false; work(slot) runs in parallel; consume(slot) runs in order on the calling thread,
  /// so it may call the user back. An error surfaces once all earlier slots have been consumed.
  void pipeline(std::size_t slots, FunctionRef<bool(std::size_t)> fill,
                FunctionRef<void(std::size_t)> work, FunctionRef<void(std::size_t)> consume);

 private:
  friend class TaskGroup;
  template <class T>
  friend class PerThread;

  WorkerPool& pool();
  void abandon_inherited_pool();
  /// Below count() on every thread: each worker has a number of its own, and the caller has 0.
  [[nodiscard]] int slot() const;

  int count_;
  std::unique_ptr<WorkerPool> pool_;
};

/// One T for each thread, made on first use. A result must not depend on what a T held before.
template <class T>
class PerThread {
 public:
  explicit PerThread(const Threads& threads) : threads_(&threads), values_(threads.count()) {}

  /// The running thread's T, constructed from `arguments` if it has none yet.
  template <class... Arguments>
  T& local(Arguments&&... arguments) {
    std::optional<T>& value = values_[threads_->slot()].value;
    if (!value) value.emplace(std::forward<Arguments>(arguments)...);
    return *value;
  }

 private:
  struct alignas(64) Padded {
    std::optional<T> value;
  };
  const Threads* threads_;
  std::vector<Padded> values_;
};

}  // namespace sluice
