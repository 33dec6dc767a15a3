#include "run/stream_run.hpp"

#include "graph/verdict.hpp"
#include "run/attempts.hpp"
#include "run/goal.hpp"
#include "run/live_run.hpp"
#include "run/streaming.hpp"

namespace sluice {

StreamRun::StreamRun(Setup setup, const Settings& settings)
    : PushRun(settings, setup.goal.blocks(), setup.base),
      setup_(std::move(setup)),
      partitioner_(start_partitioner(
          setup_.choice.algorithm(),
          {setup_.shape, setup_.goal, assignment_, context_, setup_.extra_weights}, settings_)) {
  BatchSink* sink = this;
  if (setup_.rules.any_listing) sink = &symmetrizer_.emplace(*sink);
  intake_.emplace(setup_.shape, setup_.rules, *sink, context_.progress);
}

void StreamRun::reserve(NodeId nodes, NodeId nets) {
  assignment_.blocks.grow(nodes);
  partitioner_->reserve(nodes, nets);
}

void StreamRun::flush() {
  step([&] { partitioner_->flush(); });
}

void StreamRun::finish(PassFacts facts) {
  if (!setup_.goal.fixed.empty() && setup_.goal.fixed.size() != facts.nodes) {
    fail(Fault::kInput, "fixed-blocks has {} entries, but {} nodes have come",
         setup_.goal.fixed.size(), facts.nodes);
  }
  step([&] {
    if (symmetrizer_) symmetrizer_->end_pass(facts);
    Result result;
    result.base = setup_.base;
    result.origin = setup_.origin;
    setup_.choice.report(result);
    report_counts(facts, setup_.shape.hypergraph, result);
    Vector<Weight> weights = partitioner_->end_pass(facts, result);
    const std::string reason =
        report_balance(setup_.goal.balance, facts, assignment_.blocks, std::move(weights), result);
    if (!reason.empty()) result.mark_unbalanced(reason);
    if (pass_ > 1 && may_get_worse()) keep_best_pass(result);
    if (setup_.choice.algorithm().has(Algorithm::kRunsEngine))
      note_missed_aim(setup_.goal.balance, result);
    result.set("passes", pass_);
    result.set("seconds", stopwatch_.seconds());
    facts_ = facts;
    result_ = std::move(result);
  });
}

bool StreamRun::has_room_for_best_blocks() const {
  Demand demand{setup_.shape, setup_.goal.blocks(), settings_};
  demand.shape.nodes = facts_.nodes;
  return budget().fits(setup_.choice.algorithm().memory(demand).usual +
                       static_cast<double>(assignment_.blocks.bytes()));
}

void StreamRun::keep_best_pass(Result& result) {
  if (answered_ || !best_pass_.has_blocks()) return best_pass_.note_if_worse(setup_.goal, result);
  best_pass_.restore_if_better(setup_.goal, result, assignment_.blocks);
  if (std::exchange(assignment_.muted, false)) assignment_.announce_all();
}

void StreamRun::next_pass() {
  if (settings_.streaming.most_passes && pass_ >= *settings_.streaming.most_passes) {
    fail(Fault::kState, "all {} passes that the option passes allows are over", pass_);
  }
  step([&] {
    partitioner_->begin_next_pass(facts_);
    if (!may_get_worse()) return;
    // A caller who pushes may wait for each node's block. For any other, the one announcement of
    // each node can wait until the pass is known to count.
    const bool pushed = setup_.rules.later_end_only;
    answered_ = pushed && settings_.on_assignment != nullptr;
    best_pass_.begin_pass(*result_, assignment_.blocks,
                          partitioner_->may_lose() && !answered_ && has_room_for_best_blocks());
    assignment_.muted = !pushed && best_pass_.has_blocks();
  });
  intake_->restart();
  result_.reset();
  ++pass_;
}

std::unique_ptr<PushRun> open_stream(const Shape& shape, const Settings& settings) {
  Choice choice(Command::kPartition, settings, shape.hypergraph, &Ranks::stream);
  if (choice.algorithm().has(Algorithm::kTakesChanges)) {
    return std::make_unique<LiveRun>(with_declared_totals(shape, settings), settings,
                                     std::move(choice));
  }
  StreamRun::Setup setup{.shape = with_declared_totals(shape, settings),
                         .rules = {.base = settings.base,
                                   .later_end_only = true,
                                   .any_listing = settings.reading.symmetrize && !shape.hypergraph},
                         .choice = std::move(choice),
                         .goal = goal_with_fixed_nodes(settings, shape, settings.base),
                         .base = settings.base};
  Settings planned = settings;
  planned.threads =
      prepare_budget(setup.choice.algorithm(), {setup.shape, setup.goal.blocks(), settings}, false);
  return std::make_unique<StreamRun>(std::move(setup), planned);
}

}  // namespace sluice
