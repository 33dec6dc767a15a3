#include "streaming/sketch/hypergraph/net_sketch.hpp"

#include <optional>

#include "graph/objectives.hpp"
#include "graph/verdict.hpp"
#include "ingest/validation.hpp"
#include "multilevel/graph/instance.hpp"
#include "streaming/sketch/hypergraph/net_cycle.hpp"
#include "streaming/sketch/hypergraph/net_level.hpp"
#include "streaming/sketch/hypergraph/net_plan.hpp"
#include "streaming/sketch/stored/retries.hpp"
#include "streaming/sketch/stored/row_log.hpp"

namespace sluice {
namespace sketch {
namespace {

/// Refuses a net that is given two weights, and weights that could make the objective overflow.
void check_net_weights(const RowStore& nets, BlockId blocks, int base) {
  RowStore::Reader reader;
  WideWeight most = 0;
  for (std::size_t index = 0; index < nets.pages().size(); ++index) {
    const RowPage& page = reader.read(nets, index);
    const Adjacency rows = page.rows.view();
    for (NodeId row = 0; row < rows.rows; ++row) {
      if (rows.degree(row) == 0) continue;
      const Weight first = rows.target_weight(rows.offsets[row]);
      rows.for_each(row, [&](NodeId u, Weight weight) {
        if (weight != first) refuse_net_weight(u + base, page.first + row + base, weight, first);
      });
      most += WideWeight{first} * (std::min<EdgeId>(rows.degree(row), blocks) - 1);
    }
  }
  require_km1_fits(most);
}

class NetSketch final : public Partitioner {
 public:
  NetSketch(const StreamTask& task, const SketchSettings& settings)
      : task_(task), settings_(settings), storage_(settings.spill), log_(std::in_place, storage_) {}

  void reserve(NodeId nodes, NodeId /*nets*/) override {
    if (!log_) return;
    log_->reserve(nodes);
    counts_.nodes = nodes;
  }

  void consume(const NodeBatch& batch) override {
    if (!log_) return;
    log_->take(batch, [&] {
      counts_.nets = log_->target_bound();
      counts_.pins = static_cast<double>(log_->rows().entries());
      plan();
      return true;
    });
  }

  void flush() override {
    fail(Fault::kState, "sketch places no node before it has seen them all; finish the stream");
  }

  Vector<Weight> end_pass(const PassFacts& facts, Result& result) override {
    const Goal& goal = task_.goal;
    BlockArray& blocks = task_.assignment.blocks;
    if (log_) {
      close_log(facts, result.base);
      retry_leaner(plan_, task_.context.threads, [&] {
        NetPartition first = partition_nets(*level_, goal.net_objective, job(), goal.seed);
        blocks = std::move(first.blocks);
        result.set("sketch-nodes", std::int64_t{first.coarsest_nodes});
        result.set("sketch-edges", std::int64_t{first.coarsest_nets});
      });
      costs_ = count_costs(blocks);
    } else {
      ++passes_;
      retry_leaner(plan_, task_.context.threads, [&] { improve(); });
    }
    result.set("km1", costs_.km1);
    result.set("cut-net", costs_.cut_net);
    result.set("spilled-bytes", storage_.spilled());
    task_.assignment.announce_all();
    return block_weights(nodes_.adjacency(), blocks, goal.blocks());
  }

  void begin_next_pass(const PassFacts& /*facts*/) override {}
  [[nodiscard]] bool holds_input() const override { return level_.has_value(); }

 private:
  struct Costs {
    Weight km1 = 0;
    Weight cut_net = 0;
  };

  void plan() {
    const Shape shape{.node_weighted = !log_->node_weights().empty()};
    const BlockId blocks = task_.goal.blocks();
    plan_ = plan_nets(counts_, blocks,
                      demand_of(shape, blocks, !task_.goal.fixed.empty(), 1).bytes_per_node,
                      settings_.room, settings_.is_limited);
    // Without a disk, it is for the budget to say when the pins are too many.
    storage_.allow(plan_.usual_row_bytes, std::numeric_limits<double>::infinity());
    log_->rows().spill_excess();
  }

  void close_log(const PassFacts& facts, int base) {
    const Goal& goal = task_.goal;
    counts_ = {1.0 * facts.nodes, 1.0 * facts.nets, static_cast<double>(facts.entries)};
    plan();
    log_->transpose(facts.nets, plan_.sort_bytes, task_.context.threads);
    check_net_weights(log_->rows(), goal.blocks(), base);
    nodes_ = Graph::without_edges(facts.nodes, std::move(log_->node_weights()));
    const Vector<Weight> limits = goal.balance.limits(facts.total_node_weight);
    require_capacity_for(goal.balance, facts.total_node_weight);
    floors_ = goal.balance.floors(facts.total_node_weight);
    if (std::ranges::max(floors_) == 0) floors_.clear();
    const multilevel::Problem problem{.limits = limits, .fixed = goal.fixed};
    // Where the weights say nothing, the nodes are counted instead.
    multilevel::Instance instance = facts.total_node_weight == 0
                                        ? *multilevel::stand_in_for(nodes_, problem)
                                        : multilevel::instance_of(nodes_, problem);
    limits_ = std::move(instance.limits);
    level_.emplace(StoredLevel{std::move(log_->rows()), std::move(instance.level)});
    log_.reset();
  }

  StoredJob job() { return {limits_, nullptr, plan_, storage_, task_.context, false, floors_}; }

  [[nodiscard]] Costs count_costs(const BlockArray& blocks) const {
    Costs costs;
    NodeSet seen(task_.goal.blocks());
    const NetLevel finest{level_->rows, {}, level_->nodes};
    finest.for_each_net([&](NodeId /*net*/, std::span<NodeId> pins, Weight weight) {
      for (NodeId& pin : pins) pin = blocks[pin];
      const auto touched = static_cast<Weight>(NetLevel::without_repeats(pins, seen).size());
      costs.km1 += weight * (touched - 1);
      costs.cut_net += touched > 1 ? weight : 0;
      return true;
    });
    return costs;
  }

  /// The overload, the empty blocks and the objective.
  [[nodiscard]] std::tuple<double, BlockId, Weight> rate(BlockArray& blocks,
                                                         const Costs& costs) const {
    const StoredAssignment state(*level_, blocks, limits_, NodeSet());
    return {state.loads.overload(), state.empty_blocks(),
            task_.goal.net_objective == NetObjective::kCutNet ? costs.cut_net : costs.km1};
  }

  void improve() {
    BlockArray& blocks = task_.assignment.blocks;
    if (blocks.size() <= limits_.size()) return;
    BlockArray next = blocks;
    improve_nets(*level_, task_.goal.net_objective, job(), mix(task_.goal.seed, passes_), next);
    const Costs costs = count_costs(next);
    if (rate(next, costs) > rate(blocks, costs_)) return;
    blocks = std::move(next);
    costs_ = costs;
  }

  StreamTask task_;
  SketchSettings settings_;
  NetCounts counts_;
  StoredPlan plan_;
  Storage storage_;
  std::optional<RowLog> log_;         ///< Until the first pass ends.
  std::optional<StoredLevel> level_;  ///< From then on.
  Graph nodes_;                       ///< With their true weights.
  Vector<Weight> limits_;
  Vector<Weight> floors_;
  Costs costs_;
  std::uint64_t passes_ = 0;
};

}  // namespace
}  // namespace sketch

std::unique_ptr<Partitioner> make_hypergraph_sketch(const StreamTask& task,
                                                    const SketchSettings& settings) {
  return std::make_unique<sketch::NetSketch>(task, settings);
}

}  // namespace sluice
