// Runs the sketch's passes: the first sketches and partitions, and the later ones refine.
#include "streaming/sketch/merging/merging.hpp"

#include <optional>

#include "graph/objectives.hpp"
#include "graph/verdict.hpp"
#include "multilevel/graph/engine.hpp"
#include "streaming/sketch/merging/border_clusters.hpp"
#include "streaming/sketch/merging/boundary_refiner.hpp"
#include "streaming/sketch/merging/memory_plan.hpp"
#include "streaming/sketch/merging/sketcher.hpp"
#include "streaming/sketch/merging/split.hpp"
#include "streaming/sketch/merging/tuning.hpp"

namespace sluice {
namespace sketch {
namespace {

class MergingPartitioner final : public Partitioner {
 public:
  MergingPartitioner(const StreamTask& task, const MergingSettings& settings, double first_size,
                     FunctionRef<void(BatchSink&)> replay)
      : task_(task),
        hierarchy_(task.goal.machine()),
        budget_(settings.plan.size),
        most_nodes_(settings.plan.most_nodes),
        remedy_(settings.remedy) {
    sketcher_.emplace(task.shape, task.goal, settings_for(first_size, settings.batch_size),
                      task.context.threads);
    replay(*this);
    sketcher_->enlarge(settings_for(budget_, settings.batch_size));
  }

  void reserve(NodeId nodes, NodeId /*nets*/) override {
    if (nodes > most_nodes_) {
      fail(Fault::kMemory,
           "sketch has memory for only {} nodes of a stream of unknown size; declare their number, "
           "or raise max-memory",
           most_nodes_);
    }
    if (sketcher_) sketcher_->reserve(nodes);
  }

  void consume(const NodeBatch& batch) override {
    sketcher_ ? sketcher_->consume(batch) : refiner_->consume(batch);
  }

  Vector<Weight> end_pass(const PassFacts& facts, Result& result) override {
    if (sketcher_) {
      if (hierarchy_ != nullptr) require_cost_fits(facts.total_edge_weight, *hierarchy_);
      limits_ = task_.goal.balance.limits(facts.total_node_weight);
      const Sketch sketch = sketcher_->finish();
      sketcher_.reset();
      has_merged_ = !sketch.is_whole_graph && task_.goal.blocks() > 1;
      partition(sketch, result);
    } else {
      refiner_->finish().report(result);
      near_ = refiner_->take_near();
      refiner_.reset();
    }
    if (has_merged_) {
      result.add_note(fmt::format(
          "the edges didn't fit the memory, so nodes were merged blindly, and the cut may be far "
          "larger than it need be; {}",
          remedy_));
    }
    task_.assignment.announce_all();
    return loads_;
  }

  void begin_next_pass(const PassFacts& facts) override {
    refiner_.emplace(
        task_,
        RefinerSettings{.preset = multilevel::preset_named(tuning::kPreset),
                        .window_nodes = window_nodes(),
                        .window_entries = static_cast<EdgeId>(tuning::kWindowEntries * budget_),
                        .both_ends = facts.listing == Listing::kBothEnds,
                        .seed = mix(task_.goal.seed, ++passes_)},
        limits_, loads_, std::move(near_));
  }

 private:
  [[nodiscard]] NodeId window_nodes() const {
    return static_cast<NodeId>(tuning::kWindowNodes * budget_);
  }

  void partition(const Sketch& sketch, Result& result) {
    const Graph& graph = sketch.graph;
    require_capacity_for(task_.goal.balance, graph.total_node_weight());
    const Vector<BlockId> cluster_blocks = multilevel::partition(
        graph,
        {.limits = limits_for_clusters(sketch),
         .hierarchy = hierarchy_,
         .fixed = sketch.fixed,
         .floors = task_.goal.balance.floors(graph.total_node_weight()),
         .floors_bind = task_.goal.balance.floors_bind()},
        multilevel::preset_named(sketch.is_whole_graph ? tuning::kWholeGraphPreset
                                                       : tuning::kPreset),
        task_.goal.seed, task_.context);
    BlockArray& blocks = task_.assignment.blocks;
    for (NodeId u = 0; u < blocks.size(); ++u) blocks.set(u, cluster_blocks[sketch.cluster_of[u]]);
    loads_ = block_weights(graph.adjacency(), cluster_blocks, task_.goal.blocks());
    const bool split = split_clusters(sketch, cluster_blocks, limits_, loads_, blocks);
    mark_near_nodes(sketch, cluster_blocks);

    CutTally tally = tally_cut(graph, cluster_blocks, hierarchy_, task_.context.threads);
    result.set("sketch-nodes", std::int64_t{graph.nodes()});
    result.set("sketch-edges", static_cast<std::int64_t>(graph.entries() / 2));
    if (task_.goal.blocks() == 1 || (sketch.dropped_weight == 0 && !split))
      return tally.report(result);
    // A dropped edge is taken to be cut, and to cross the whole machine.
    tally.add(0, task_.goal.blocks() - 1, sketch.dropped_weight);
    Result estimate;
    tally.report(estimate);
    for (const char* name : {"cut", "cost"}) {
      if (const auto* value = estimate.find(name))
        result.set(std::string(name) + "-estimate", *value);
    }
    result.add_note(fmt::format(
        "the cut is an estimate, since {}; a second pass counts it",
        split ? "clusters were split to balance the blocks" : "the sketch had to drop edges"));
  }

  [[nodiscard]] Vector<Weight> limits_for_clusters(const Sketch& sketch) const {
    const Balance& balance = task_.goal.balance;
    if (sketch.is_whole_graph || balance.imbalance() >= tuning::kTightImbalance) return limits_;
    const Weight total = sketch.graph.total_node_weight();
    return balance.relaxed_limits(total, 1, total / sketch.graph.nodes());
  }

  /// The members of the border clusters, as many as a window has places for.
  void mark_near_nodes(const Sketch& sketch, std::span<const BlockId> cluster_blocks) {
    const NodeId room = window_nodes() - window_nodes() / tuning::kPlacesPerFreePlace;
    NodeSet opened(sketch.graph.nodes());
    for (const NodeId c :
         border_clusters(sketch.graph.adjacency(), cluster_blocks, sketch.cluster_of, room)) {
      opened.insert(c);
    }
    near_ = NodeSet(sketch.cluster_of.size());
    for (NodeId u = 0; u < sketch.cluster_of.size(); ++u) {
      if (opened.contains(sketch.cluster_of[u])) near_.insert(u);
    }
  }

  StreamTask task_;
  const Hierarchy* hierarchy_;
  double budget_;
  std::int64_t most_nodes_;
  std::string remedy_;
  bool has_merged_ = false;
  std::optional<Sketcher> sketcher_;        ///< In the first pass.
  std::optional<BoundaryRefiner> refiner_;  ///< In a later one.
  Vector<Weight> limits_;
  Vector<Weight> loads_;
  NodeSet near_;
  std::uint64_t passes_ = 0;
};

}  // namespace
}  // namespace sketch

std::unique_ptr<Partitioner> make_merging_sketch(const StreamTask& task,
                                                 const MergingSettings& settings, double first_size,
                                                 FunctionRef<void(BatchSink&)> replay) {
  return std::make_unique<sketch::MergingPartitioner>(task, settings, first_size, replay);
}

}  // namespace sluice
