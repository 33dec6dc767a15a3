#pragma once

#include <atomic>
#include <memory>
#include <optional>

#include "ingest/symmetry.hpp"
#include "run/best_pass.hpp"
#include "run/choice.hpp"
#include "run/push_run.hpp"
#include "streaming/common/partitioner.hpp"

namespace sluice {

/// One partitioning algorithm behind its intake, from the first push to the result.
class StreamRun final : public PushRun {
 public:
  struct Setup {
    Shape shape;
    IntakeRules rules;
    Choice choice;
    Goal goal;
    int base = 0;
    Origin origin{};
    std::span<const Buffer<Weight>> extra_weights{};
  };

  StreamRun(Setup setup, const Settings& settings);

  /// Whether the algorithm has kept the graph, so that a further pass needs no nodes.
  [[nodiscard]] bool holds_input() const { return partitioner_->holds_input(); }
  /// Of the last finished pass.
  [[nodiscard]] const PassFacts& facts() const { return facts_; }

  void flush() override;
  /// `facts` come from the intake's end_pass.
  void finish(PassFacts facts);
  void finish_pushes() override {
    finish(holds_input() && intake_->position() == 0 ? facts_ : intake_->end_pass());
  }
  void next_pass() override;

 private:
  void reserve(NodeId nodes, NodeId nets) override;
  void consume(const NodeBatch& batch) override { partitioner_->consume(batch); }
  [[nodiscard]] const BlockArray* answers() const override {
    answered_.store(true, std::memory_order_relaxed);
    return PushRun::answers();
  }
  [[nodiscard]] bool may_get_worse() const {
    return !setup_.choice.algorithm().has(Algorithm::kPassesOnlyGain);
  }
  [[nodiscard]] bool has_room_for_best_blocks() const;
  void keep_best_pass(Result& result);

  Setup setup_;
  std::unique_ptr<Partitioner> partitioner_;
  std::optional<Symmetrizer> symmetrizer_;
  PassFacts facts_;
  BestPass best_pass_;
  /// Whether the caller has been given a block during this pass, which then can't be taken back.
  mutable std::atomic<bool> answered_ = false;
};

/// A run that the caller pushes into. The thread's budget must outlive it, and be the thread's
/// whenever it is driven.
std::unique_ptr<PushRun> open_stream(const Shape& shape, const Settings& settings);

}  // namespace sluice
