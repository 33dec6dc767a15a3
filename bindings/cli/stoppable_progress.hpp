#pragma once

#include <cstdint>

#include "session.hpp"

namespace sluice::cli {

/// Turns Ctrl-C into a cancellation, from the moment that a search has a result to deliver. A
/// second one ends the program as usual. It is the session's progress callback from now on.
class StoppableProgress {
 public:
  explicit StoppableProgress(Session& session);
  StoppableProgress(const StoppableProgress&) = delete;
  StoppableProgress& operator=(const StoppableProgress&) = delete;

 private:
  static std::int32_t callback(void* user, const char* phase, std::int64_t done, std::int64_t total,
                               double best) noexcept;

  ProgressBar& bar_;
  bool listening_ = false;
};

}  // namespace sluice::cli
