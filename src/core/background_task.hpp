#pragma once

#include <functional>
#include <memory>

#include "core/threads.hpp"

namespace sluice {

/// Runs one job at a time beside the calling thread, in the arena of `threads`. If no worker has
/// taken the job by `wait`, the caller runs it. The job must not call the user back.
class BackgroundTask {
 public:
  explicit BackgroundTask(Threads& threads);
  /// Waits for a running job, and drops its error.
  ~BackgroundTask();
  BackgroundTask(const BackgroundTask&) = delete;
  BackgroundTask& operator=(const BackgroundTask&) = delete;

  /// With one thread the job runs here and now.
  void start(std::function<void()> job);
  /// Returns once every job started has ended, and rethrows a job's error.
  void wait();

 private:
  struct Group;
  Threads& threads_;
  std::unique_ptr<Group> group_;
};

}  // namespace sluice
