#include "run/push_run.hpp"

namespace sluice {

void PushRun::step(FunctionRef<void()> action) {
  broken_ = true;
  try {
    action();
  } catch (const Error& error) {
    broken_ = error.fault() != Fault::kState;
    throw;
  }
  broken_ = false;
}

void PushRun::require_result() const {
  if (!finished()) fail(Fault::kState, "there is no result before sluice_stream_finish");
}

Result PushRun::copy_result() const {
  Result result = *result_;
  result.blocks = BlockArray(assignment_.blocks);
  return result;
}

Result PushRun::take_result() {
  result_->blocks = std::move(assignment_.blocks);
  return std::move(*result_);
}

}  // namespace sluice
