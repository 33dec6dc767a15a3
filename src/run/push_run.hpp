// What the runs have in common that a caller pushes into: their state, and their result.
#pragma once

#include <optional>

#include "graph/assignment.hpp"
#include "ingest/intake.hpp"
#include "run/call.hpp"

namespace sluice {

class PushRun : public BatchSink {
 public:
  [[nodiscard]] Intake& intake() { return *intake_; }
  [[nodiscard]] const Intake& intake() const { return *intake_; }
  [[nodiscard]] Context& context() { return context_; }
  [[nodiscard]] bool finished() const { return result_.has_value(); }
  /// Whether an algorithm was interrupted, so that the run can't go on.
  [[nodiscard]] virtual bool broken() const { return broken_ || intake_->broken(); }
  /// Whether nothing has been pushed yet, in any pass.
  [[nodiscard]] bool is_untouched() const {
    return pass_ == 1 && !finished() && intake_->position() == 0;
  }

  virtual void push(const NodeBatch& batch) { intake_->push(batch); }
  virtual void flush() = 0;
  virtual void finish_pushes() = 0;
  virtual void next_pass() = 0;

  /// The figures of the finished pass, without its blocks.
  [[nodiscard]] const Result& summary() const { return *result_; }
  virtual void require_result() const;
  [[nodiscard]] virtual Result copy_result() const;
  [[nodiscard]] Result take_result();

 protected:
  PushRun(const Settings& settings, BlockId blocks, int base)
      : settings_(settings),
        context_(context_of(settings_)),
        assignment_(blocks, settings_.on_assignment, base) {}

  [[nodiscard]] const BlockArray* answers() const override { return &assignment_.blocks; }
  /// A refusal to act (Fault::kState) leaves the run whole; any other error breaks it.
  void step(FunctionRef<void()> action);

  Stopwatch stopwatch_;
  Settings settings_;
  Context context_;
  Assignment assignment_;
  std::optional<Intake> intake_;
  std::optional<Result> result_;
  std::int64_t pass_ = 1;

 private:
  bool broken_ = false;
};

}  // namespace sluice
