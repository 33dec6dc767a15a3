#include "streaming/sketch/sketch.hpp"

#include <cmath>
#include <optional>

#include "core/budget.hpp"
#include "streaming/sketch/merging/merging.hpp"
#include "streaming/sketch/stored/retries.hpp"
#include "streaming/sketch/stored/row_log.hpp"
#include "streaming/sketch/stored/stored_graph.hpp"

namespace sluice {
namespace sketch {
namespace {

/// The rows of all levels take at least so many times those of the finest.
constexpr double kLeastLevelsOverRows = 1.3;
/// The same for nearly any graph, where the rows have to be sorted too.
constexpr double kMostLevelsOverRows = 4;
/// Once the rows have filled this share of their room, they show what an entry takes.
constexpr double kTellingShare = 1.0 / 8;

/// The merging plan has a margin, and the rows go as the sketch grows, so only this share counts.
constexpr double kShareOfHeldRows = 0.5;

std::string limit_for(double room) {
  return fmt::format("{:.0f} MiB", std::ceil(budget().limit_for(room) / (1 << 20)));
}

class SketchPartitioner final : public Partitioner {
 public:
  SketchPartitioner(const StreamTask& task, const SketchSettings& settings)
      : task_(task), settings_(settings), storage_(settings.spill), log_(std::in_place, storage_) {
    if (!can_keep_rows()) merge_instead();
  }

  void reserve(NodeId nodes, NodeId nets) override {
    nodes_ = nodes;
    if (merging_) merging_->reserve(nodes, nets);
    if (log_) log_->reserve(nodes);
  }

  void consume(const NodeBatch& batch) override {
    NodeId done = 0;
    bool keeps_rows = true;
    if (log_) done = log_->take(batch, [&] { return keeps_rows = can_keep_rows(); });
    if (!keeps_rows) merge_instead();
    if (merging_ && done < batch.size()) merging_->consume(batch.slice(done, batch.size()));
  }

  void flush() override {
    fail(Fault::kState, "sketch places no node before it has seen them all; finish the stream");
  }

  Vector<Weight> end_pass(const PassFacts& facts, Result& result) override {
    if (!merging_) {
      try {
        if (log_) close_log(facts);
        Vector<Weight> loads = graph_->run_pass(result);
        result.set("spilled-bytes", storage_.spilled());
        task_.assignment.announce_all();
        return loads;
      } catch (const StorageFull&) {
        merge_instead();
      } catch (const OverBudget&) {
        if (!graph_ || graph_->has_blocks() || !is_merging_leaner(known_)) throw;
        merge_instead();
      }
    }
    Vector<Weight> loads = merging_->end_pass(facts, result);
    result.set("spilled-bytes", storage_.spilled());
    return loads;
  }

  void begin_next_pass(const PassFacts& facts) override {
    if (merging_) merging_->begin_next_pass(facts);
  }
  [[nodiscard]] bool holds_input() const override { return graph_.has_value(); }

 private:
  [[nodiscard]] bool has_fixed_nodes() const { return !task_.goal.fixed.empty(); }

  /// Plans for the graph as far as it is known, and gives the rows what is left.
  void plan_for(const Shape& shape) {
    known_ = shape;
    const BlockId blocks = task_.goal.blocks();
    StoredDemand demand =
        demand_of(shape, blocks, has_fixed_nodes(), 1 + task_.extra_weights.size());
    demand.entries = std::max(demand.entries, static_cast<double>(log_->rows().entries()));
    demand.longest_row = static_cast<double>(log_->rows().longest_row());
    plan_ = plan_stored(demand, settings_.room, settings_.is_limited);
    // Merging must be able to start while the rows are still held.
    const double beside_merging =
        settings_.room - plan_by_room(shape, blocks, has_fixed_nodes(), 0).least_bytes;
    plan_.row_bytes = std::clamp(beside_merging, 0.0, plan_.row_bytes);
    storage_.allow(std::min(plan_.usual_row_bytes, plan_.row_bytes),
                   is_merging_leaner(shape) ? plan_.row_bytes : settings_.room);
    log_->rows().spill_excess();
  }

  /// It isn't for a tiny graph, and it can't balance several weights.
  [[nodiscard]] bool is_merging_leaner(const Shape& shape) const {
    return task_.extra_weights.empty() &&
           plan_by_room(shape, task_.goal.blocks(), has_fixed_nodes(), 0).least_bytes <=
               settings_.room;
  }

  /// It goes by whole pages alone, so the answer doesn't depend on the caller's batches.
  bool can_keep_rows() {
    Shape shape = task_.shape;
    if (shape.nodes == kUnknown) shape.nodes = std::max(log_->row_bound(), log_->target_bound());
    if (!log_->node_weights().empty()) shape.node_weighted = true;
    plan_for(shape);
    if (!is_merging_leaner(shape)) return true;
    if (plan_.least_bytes > settings_.room || storage_.is_full()) return false;
    const double bytes = log_->rows().bytes();
    const double expected = bytes > kTellingShare * plan_.row_bytes ? expected_row_bytes() : bytes;
    return kLeastLevelsOverRows * expected <= plan_.row_bytes || storage_.objection().empty();
  }

  /// Of the finest level, as far as the declared edges tell.
  double expected_row_bytes() {
    const RowStore& rows = log_->rows();
    const auto entries = static_cast<double>(std::max<EdgeId>(rows.entries(), 1));
    return rows.bytes() * std::max(1.0, 2 * static_cast<double>(task_.shape.edges) / entries);
  }

  void close_log(const PassFacts& facts) {
    if (task_.goal.hierarchy) require_cost_fits(facts.total_edge_weight, *task_.goal.hierarchy);
    const Shape shape{.nodes = facts.nodes,
                      .edges = static_cast<std::int64_t>(facts.back_edges),
                      .node_weighted = !log_->node_weights().empty()};
    plan_for(shape);
    const bool mirror = facts.listing != Listing::kBothEnds;
    log_->finish(mirror, !mirror && facts.uneven_entries ? Repeats::kSum : Repeats::kKeep,
                 plan_.sort_bytes, task_.context.threads);
    plan_for(shape);
    if (plan_.least_bytes > settings_.room && is_merging_leaner(shape)) throw StorageFull();
    row_bytes_ = log_->rows().bytes();
    add_threads(task_.context.threads, settings_.wanted_threads, spare_bytes(), plan_,
                static_cast<double>(log_->rows().longest_row()));
    graph_.emplace(task_, plan_, storage_, std::move(log_->rows()),
                   std::move(log_->node_weights()));
    log_.reset();
  }

  /// What the rows of all levels are likely to leave of their room.
  double spare_bytes() {
    const double unused = plan_.row_bytes - kMostLevelsOverRows * row_bytes_;
    const double with_disk = plan_.row_bytes - plan_.usual_row_bytes;
    return unused < with_disk && storage_.objection().empty() ? with_disk : unused;
  }

  /// What would have let the rows be kept.
  std::string remedy() {
    if (plan_.least_bytes > settings_.room) {
      return fmt::format("raise max-memory to {}", limit_for(plan_.least_bytes));
    }
    if (storage_.objection().empty()) return "raise max-memory";
    // A plan gives the engine half of what is spare.
    const double rows = kMostLevelsOverRows * (log_ ? expected_row_bytes() : row_bytes_);
    return fmt::format("set spill to a folder on a disk, since {}, or raise max-memory to about {}",
                       storage_.objection(), limit_for(plan_.least_bytes + 2 * rows));
  }

  void merge_instead() {
    if (!task_.extra_weights.empty()) {
      fail(Fault::kMemory, "to balance several weights, sketch has to keep every edge; {}",
           remedy());
    }
    const BlockId blocks = task_.goal.blocks();
    const Plan plan = plan_merging(task_.shape, blocks, has_fixed_nodes(), settings_);
    // Until the rows have been handed over, the sketch shares its room with them.
    const double left = settings_.room - kShareOfHeldRows * storage_.held();
    const double first_size = storage_.held() > 0
                                  ? plan_by_room(known_, blocks, has_fixed_nodes(), left).size
                                  : plan.size;
    task_.assignment.blocks.grow(nodes_);
    merging_ = make_merging_sketch(task_, {settings_.batch_size, plan, remedy()},
                                   std::min(first_size, plan.size), [&](BatchSink& sink) {
                                     sink.reserve(nodes_, 0);
                                     log_ ? log_->replay(sink) : graph_->replay(sink);
                                   });
    log_.reset();
    graph_.reset();
  }

  StreamTask task_;
  SketchSettings settings_;
  NodeId nodes_ = 0;
  Shape known_;
  StoredPlan plan_;
  double row_bytes_ = 0;
  Storage storage_;
  // One of these holds the graph.
  std::optional<RowLog> log_;
  std::optional<StoredGraph> graph_;
  std::unique_ptr<Partitioner> merging_;
};

}  // namespace

Plan plan_merging(const Shape& shape, BlockId blocks, bool has_fixed_nodes,
                  const SketchSettings& settings) {
  const Plan usual = plan_by_size(shape, blocks, has_fixed_nodes);
  if (!settings.is_limited && usual.bytes() <= settings.room) return usual;
  return plan_by_room(shape, blocks, has_fixed_nodes, settings.room);
}

}  // namespace sketch

std::unique_ptr<Partitioner> make_sketch(const StreamTask& task, const SketchSettings& settings) {
  return std::make_unique<sketch::SketchPartitioner>(task, settings);
}

}  // namespace sluice
