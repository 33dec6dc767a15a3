#include "run/partition.hpp"

#include "core/budget.hpp"
#include "graph/verdict.hpp"
#include "ingest/memory_sources.hpp"
#include "ingest/mesh.hpp"
#include "ingest/validation.hpp"
#include "run/attempts.hpp"
#include "run/goal.hpp"
#include "run/in_memory.hpp"
#include "run/stream_run.hpp"

namespace sluice {
namespace {

Result load_and_partition(Source& source, const StreamRun::Setup& setup, const Settings& settings) {
  require_multilevel_can_run(setup.shape, settings);
  Context context = context_of(settings);
  Assignment assignment(setup.goal.blocks(), settings.on_assignment, setup.base);
  const StreamTask task{setup.shape, setup.goal, assignment, context};
  Result result;
  result.base = setup.base;
  result.origin = source.origin;
  setup.choice.report(result);
  PassFacts facts;
  Vector<Weight> weights;
  if (setup.shape.hypergraph) {
    const Hypergraph hypergraph = load_hypergraph(source, setup.base, context, &facts);
    require_declared_total("node", settings.total_node_weight, facts.total_node_weight);
    report_counts(facts, true, result);
    weights = partition_in_memory(hypergraph, {source.extra_weights, {}}, task, settings, result);
  } else {
    const NodeSizesKept sizes(source,
                              settings.objective == Objective::kVolume && !settings.node_sizes);
    LoadRules rules = load_rules_of(source, settings);
    rules.may_pack = packs_input(settings);
    const Graph graph = load_graph(source, rules, context, &facts);
    require_declared_total("node", settings.total_node_weight, facts.total_node_weight);
    report_counts(facts, false, result);
    weights =
        partition_in_memory(graph, {source.extra_weights, sizes.all()}, task, settings, result);
  }
  result.blocks = std::move(assignment.blocks);
  const std::string reason =
      report_balance(setup.goal.balance, facts, result.blocks, std::move(weights), result);
  if (!reason.empty()) result.mark_unbalanced(reason);
  if (result.unbalanced) result.set("balanced", std::int64_t{0});
  note_missed_aim(setup.goal.balance, result);
  return result;
}

/// A quick first read for what a header doesn't give: the total weights, and those that are fixed.
class WeightSurvey final : public BatchSink {
 public:
  explicit WeightSurvey(StreamRun::Setup& setup) : setup_(setup) {}

  void run(Source& source, const Settings& settings) {
    Goal& goal = setup_.goal;
    goal.fixed_loads.assign(goal.fixed_loads.size(), 0);
    Context context = context_of(settings);
    Shape& shape = setup_.shape;
    Intake intake(shape, setup_.rules, *this, context.progress);
    const PassFacts facts = read_pass(source, intake, context);
    shape.total_node_weight = facts.total_node_weight;
    if (shape.total_edge_weight == kUnknown && shape.edge_weighted) {
      shape.total_edge_weight = shape.hypergraph ? net_weight_ : facts.total_edge_weight;
    }
    goal.fixed_loads_exact = true;
  }

 private:
  void reserve(NodeId /*nodes*/, NodeId nets) override { seen_nets_.grow(nets); }

  void consume(const NodeBatch& batch) override {
    for (NodeId row = 0; row < batch.size(); ++row) {
      const BlockId fixed = setup_.goal.fixed_block(batch.id(row));
      if (fixed != kNoBlock) setup_.goal.fixed_loads[fixed] += batch.rows.weight(row);
      if (!setup_.shape.hypergraph) continue;
      batch.rows.for_each(row, [&](NodeId net, Weight weight) {
        net_weight_ += seen_nets_.contains(net) ? 0 : weight;
        seen_nets_.insert(net);
      });
    }
  }

  StreamRun::Setup& setup_;
  NodeSet seen_nets_;
  Weight net_weight_ = 0;
};

Result stream_passes(Source& source, StreamRun::Setup setup, const Settings& settings) {
  Shape& shape = setup.shape;
  const bool has_fixed = !setup.goal.fixed.empty();
  // An algorithm that keeps its input learns the totals before it needs them.
  const bool needs_totals = has_fixed || !setup.choice.algorithm().has(Algorithm::kKeepsInput);
  if (source.repeatable() && needs_totals &&
      ((shape.node_weighted && (shape.total_node_weight == kUnknown || has_fixed)) ||
       (shape.edge_weighted && shape.total_edge_weight == kUnknown))) {
    WeightSurvey(setup).run(source, settings);
  }
  if (!source.online() && (setup.goal.fixed_loads_exact || !shape.node_weighted)) {
    require_fixed_nodes_fit(setup.goal, shape.node_weighted ? shape.total_node_weight : shape.nodes,
                            setup.base);
  }
  StreamRun run(std::move(setup), settings);
  for (std::int64_t pass = 1; pass <= settings.streaming.passes(); ++pass) {
    if (pass > 1 && !run.holds_input() && !source.repeatable()) {
      Result result = run.take_result();
      result.add_note("there was no further pass, since a pipe can't be read again");
      return result;
    }
    if (pass > 1) run.next_pass();
    run.finish(run.holds_input() ? run.facts() : read_pass(source, run.intake(), run.context()));
  }
  return run.take_result();
}

Result stream(Source& source, StreamRun::Setup setup, const Settings& settings) {
  try {
    return stream_passes(source, std::move(setup), settings);
  } catch (const UnnamedAsymmetry&) {
    Context silent;
    name_asymmetry(source, load_rules_of(source, settings), silent);
    throw;
  }
}

/// One call of `partition`, which may take several attempts and algorithms to fit its budget.
class Partitioning {
 public:
  Partitioning(Source& source, const Settings& settings)
      : source_(source),
        settings_(settings),
        base_(base_of(source, settings)),
        shape_(with_declared_totals(source.shape(), settings)),
        goal_(goal_with_fixed_nodes(settings, shape_, base_, std::ssize(source.extra_weights) + 1)),
        choice_(Command::kPartition, settings, shape_.hypergraph,
                goal_.hierarchy ? &Ranks::mapping : &Ranks::input) {
    if (!settings.on_assignment) return;
    settings_.on_assignment = [this, &settings](auto nodes, auto blocks) {
      has_announced_ = true;
      return settings.on_assignment(nodes, blocks);
    };
  }

  Result run() {
    require_input_suits_algorithm();
    if (!shape_.node_weighted && !source_.online())
      require_capacity_for(goal_.balance, shape_.nodes);
    count_pins();
    for (;; choice_.pass_over_for_memory()) {
      const bool is_last =
          !choice_.has_next() || !can_balance(choice_.next()) || !can_make_passes(choice_.next());
      if (!is_last && !is_worth_trying()) continue;
      try {
        return run_choice();
      } catch (const std::bad_alloc&) {
        if (is_last || !budget().is_enforced() || !can_repeat()) throw;
      }
    }
  }

 private:
  [[nodiscard]] bool loads_input() const { return choice_.algorithm().has(Algorithm::kLoadsInput); }
  [[nodiscard]] bool can_repeat() const { return can_reread(source_) && !has_announced_; }

  [[nodiscard]] bool can_balance(const Algorithm& algorithm) const {
    return source_.extra_weights.empty() || algorithm.has(Algorithm::kSeveralWeights);
  }
  [[nodiscard]] bool can_make_passes(const Algorithm& algorithm) const {
    return settings_.streaming.passes() == 1 || source_.repeatable() ||
           algorithm.has(Algorithm::kKeepsInput);
  }

  void require_input_suits_algorithm() const {
    if (!can_balance(choice_.algorithm())) {
      fail(Fault::kOption,
           "each node has {} weights, which only multilevel, and sketch on a graph, can balance",
           source_.extra_weights.size() + 1);
    }
    require_whole_weights(source_);
    if (!can_make_passes(choice_.algorithm())) {
      fail(Fault::kOption,
           "{} passes need a file that can be read again, but {} is a pipe; only sketch keeps what "
           "it reads",
           settings_.streaming.passes(), source_.origin.path);
    }
  }

  /// A net list's header doesn't count the pins, on which the memory for loading it depends.
  void count_pins() {
    if (!budget().has_limit() || !shape_.hypergraph || shape_.pins != kUnknown ||
        !can_reread(source_) || !loads_input()) {
      return;
    }
    Context silent;
    shape_.pins =
        static_cast<std::int64_t>(survey(source_, rules_for(source_, base_), silent).entries);
  }

  [[nodiscard]] bool is_worth_trying() const {
    return is_likely_to_fit(choice_.algorithm(), {shape_, goal_.blocks(), settings_},
                            can_reread(source_));
  }

  Result run_choice() {
    // A callback's caller may wait for each block; anything else is mended in memory, in full.
    const bool mends = settings_.reading.symmetrize && !shape_.hypergraph && !loads_input();
    if (!mends || source_.online()) return run_on(source_, shape_, mends);
    const MemoryNeed own = choice_.algorithm().memory({shape_, goal_.blocks(), settings_});
    budget().expect(0, own.least + scanning_need(shape_, 0, kCopiesToSymmetrize).enough,
                    "symmetrizing");
    Context silent;
    const std::unique_ptr<Source> mended =
        graph_source(load_graph(source_, load_rules_of(source_, settings_), silent));
    const Budget::SetAside held(budget(), input_bytes(mended->shape()));
    return run_on(*mended, with_declared_totals(mended->shape(), settings_), false);
  }

  Result run_on(Source& rows, const Shape& shape, bool any_listing) {
    // A streaming algorithm announces blocks as it goes, and can't take them back.
    const auto repeatable = [&] {
      return can_reread(rows) && !has_announced_ && (loads_input() || !settings_.on_assignment);
    };
    return run_within_budget(choice_.algorithm(), {shape, goal_.blocks(), settings_}, repeatable,
                             [&](const Settings& attempt) {
                               StreamRun::Setup setup{
                                   shape,          rules_for(source_, base_), choice_, goal_, base_,
                                   source_.origin, source_.extra_weights};
                               setup.rules.any_listing = any_listing;
                               return loads_input() ? load_and_partition(rows, setup, attempt)
                                                    : stream(rows, std::move(setup), attempt);
                             });
  }

  Source& source_;
  Settings settings_;
  int base_;
  Shape shape_;
  Goal goal_;
  Choice choice_;
  bool has_announced_ = false;
};

}  // namespace

Result partition(Source& source, const Settings& settings) {
  const Stopwatch stopwatch;
  Result result = Partitioning(source, settings).run();
  report_mesh_blocks(source, result);
  result.set("seconds", stopwatch.seconds());
  return result;
}

}  // namespace sluice
