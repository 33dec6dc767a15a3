#pragma once

#include "core/progress.hpp"
#include "core/threads.hpp"

namespace sluice {

/// What a run may use of its host. A default one is serial and silent, as inner runs want.
struct Context {
  Context() = default;
  explicit Context(int thread_count, Progress::Listener listener = {})
      : threads(thread_count), progress(std::move(listener)) {}

  Threads threads;
  Progress progress;
};

}  // namespace sluice
