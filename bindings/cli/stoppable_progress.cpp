#include "stoppable_progress.hpp"

#include <csignal>
#include <string_view>

namespace sluice::cli {
namespace {

volatile std::sig_atomic_t stop_requested = 0;

void request_stop(int /*signal*/) { stop_requested = 1; }

}  // namespace

StoppableProgress::StoppableProgress(Session& session) : bar_(session.progress()) {
  check(sluice_options_set_progress(session.options(), callback, this));
}

std::int32_t StoppableProgress::callback(void* user, const char* phase, std::int64_t done,
                                         std::int64_t total, double best) noexcept {
  auto& self = *static_cast<StoppableProgress*>(user);
  const std::string_view name = phase;
  if (!self.listening_ && (name == "clustering" || name == "improving")) {
    self.listening_ = true;
    struct sigaction once {};
    once.sa_handler = request_stop;
    once.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    sigaction(SIGINT, &once, nullptr);
    sigaction(SIGTERM, &once, nullptr);
  }
  ProgressBar::callback(&self.bar_, phase, done, total, best);
  // The request is spent, so that it doesn't also cancel the reading of the halos.
  if (stop_requested == 0) return 0;
  stop_requested = 0;
  return 1;
}

}  // namespace sluice::cli
