// A stream of algorithm `live` that the caller pushes into, changes, saves and restores.
#pragma once

#include "ingest/live_intake.hpp"
#include "run/choice.hpp"
#include "run/push_run.hpp"
#include "streaming/live/stream.hpp"

namespace sluice {

/// The thread's budget must outlive it, and be the thread's whenever it is driven.
class LiveRun final : public PushRun {
 public:
  LiveRun(const Shape& shape, const Settings& settings, Choice choice);
  /// `settings` give all that the file doesn't.
  static std::unique_ptr<LiveRun> restore(const std::string& path, const Settings& settings);

  void push(const NodeBatch& batch) override;
  void set_edges(const CallerEdges<std::int64_t>& edges);
  void remove_edges(const CallerEdges<std::int64_t>& edges);
  void set_node_weights(std::span<const std::int64_t> nodes, std::span<const Weight> weights);
  void remove_nodes(std::span<const std::int64_t> nodes);
  void set_blocks(std::int64_t blocks, const double* targets);
  void save(const std::string& path);

  void flush() override { stream_.flush(); }
  void finish_pushes() override;
  void next_pass() override;

  [[nodiscard]] bool broken() const override { return !stream_.is_whole(); }
  void require_result() const override;
  [[nodiscard]] Result copy_result() const override;
  /// The figures of the latest flush, without its blocks.
  [[nodiscard]] Result figures() const;

 private:
  void consume(const NodeBatch& batch) override { push(batch); }
  [[nodiscard]] bool has_node(NodeId u) const {
    return u < assignment_.blocks.size() && assignment_.blocks[u] != kNoBlock;
  }
  [[nodiscard]] Weight room_for_edges();
  void edit_edges(const CallerEdges<std::int64_t>& edges, bool removes);
  void end_change();

  Choice choice_;
  live::Stream stream_;
  LiveIntake gate_;
  std::int64_t next_report_ = 0;
};

}  // namespace sluice
