#include "run/live_run.hpp"

#include "graph/verdict.hpp"
#include "ingest/validation.hpp"
#include "run/attempts.hpp"
#include "run/goal.hpp"
#include "run/streaming.hpp"
#include "streaming/live/checkpoint.hpp"

namespace sluice {
namespace {

/// The settings with the saved terms. One that the caller has set otherwise would come too late.
Settings with_saved_terms(const Settings& given, const live::Terms& terms,
                          const std::string& path) {
  Options options = given.options;
  const auto require_agrees = [&](const char* name, bool agrees) {
    if (agrees || !options.is_set(name)) return;
    fail(Fault::kOption, "{}: the stream was saved with another value of option {}; leave it out",
         path, name);
  };
  const auto take_integer = [&](const char* name, std::int64_t value, bool is_given = true) {
    require_agrees(name, options.integer(name) == value);
    if (is_given) options.set_integer(name, value);
  };
  const auto take_real = [&](const char* name, double value) {
    require_agrees(name, options.real(name) == value);
    options.set_real(name, value);
  };
  require_agrees("algorithm", given.algorithm.value_or("live") == "live");
  options.set("algorithm", "live");
  take_integer("blocks", terms.blocks);
  take_real("imbalance", terms.imbalance);
  require_agrees("target-weights", std::ranges::equal(given.target_weights, terms.targets));
  if (!terms.targets.empty()) options.set_reals("target-weights", terms.targets);
  take_integer("seed", static_cast<std::int64_t>(terms.seed));
  take_real("move-price", terms.move_price);
  take_integer("max-moves", terms.most_moves.value_or(kUnknown), terms.most_moves.has_value());
  take_real("repair-after", terms.repair_after);
  take_integer("total-node-weight", terms.declared_weight, terms.declared_weight != kUnknown);
  return Settings(std::move(options));
}

Settings with_planned_threads(const Shape& shape, Settings settings, const Choice& choice) {
  if (settings.reading.symmetrize) {
    fail(Fault::kOption,
         "a pushed stream of live can't honour option symmetrize; list each edge at the end that "
         "is pushed later, or add it with sluice_stream_set_edges");
  }
  // A repair that runs short is made again on one thread.
  const Demand demand{shape, goal_of(settings, false).blocks(), settings};
  settings.threads = prepare_budget(choice.algorithm(), demand, true);
  return settings;
}

}  // namespace

LiveRun::LiveRun(const Shape& shape, const Settings& settings, Choice choice)
    : PushRun(with_planned_threads(shape, settings, choice), goal_of(settings, false).blocks(),
              settings.base),
      choice_(std::move(choice)),
      stream_(live_terms(shape, settings), live_resources(settings), assignment_, context_),
      gate_(intake_.emplace(shape, IntakeRules{.base = settings.base}, *this, context_.progress)) {}

void LiveRun::push(const NodeBatch& batch) {
  constexpr std::int64_t kNodesPerReport = 1 << 16;
  const live::Nodes& nodes = stream_.nodes();
  if (nodes.count >= next_report_) {
    context_.progress.report("reading", nodes.count, intake_->shape().nodes);
    next_report_ = nodes.count + kNodesPerReport;
  }
  gate_.admit(batch, {kMaxWeightSum - nodes.total_weight, room_for_edges()});
  try {
    stream_.push(batch);
  } catch (...) {
    gate_.retract(batch);
    throw;
  }
}

Weight LiveRun::room_for_edges() {
  if (stream_.edge_weight() > kMaxWeightSum / 2) stream_.merge();
  return kMaxWeightSum - static_cast<Weight>(stream_.edge_weight());
}

void LiveRun::set_edges(const CallerEdges<std::int64_t>& edges) {
  gate_.check_edges(edges, room_for_edges());
  edit_edges(edges, false);
}

void LiveRun::remove_edges(const CallerEdges<std::int64_t>& edges) {
  gate_.check_edges(edges, kMaxWeightSum);
  edit_edges(edges, true);
}

void LiveRun::edit_edges(const CallerEdges<std::int64_t>& edges, bool removes) {
  const int base = settings_.base;
  stream_.edit_edges(
      edges.count,
      [&](std::size_t i) {
        return std::pair(static_cast<NodeId>(edges.from[i] - base),
                         static_cast<NodeId>(edges.to[i] - base));
      },
      [&](std::size_t i) {
        return removes ? live::ChangeLog::kNoEdge : edges.weight(static_cast<std::int64_t>(i));
      });
  end_change();
}

void LiveRun::set_node_weights(std::span<const std::int64_t> nodes,
                               std::span<const Weight> weights) {
  const Buffer<NodeId> checked = gate_.checked_nodes(nodes);
  WideWeight total = stream_.nodes().total_weight;
  for (std::size_t i = 0; i < checked.size(); ++i) {
    require_node_weight(nodes[i], weights[i]);
    total += weights[i] - stream_.nodes().weight(checked[i]);
  }
  if (total > kMaxWeightSum) refuse_weight_sum("node");
  stream_.set_weights(checked, weights);
  end_change();
}

void LiveRun::remove_nodes(std::span<const std::int64_t> nodes) {
  const Buffer<NodeId> checked = gate_.checked_nodes(nodes);
  stream_.remove(checked);
  for (const NodeId u : checked) gate_.forget(u);
  end_change();
}

void LiveRun::end_change() {
  constexpr const char* kMade = "the change was made, but not the repair that it called for";
  try {
    stream_.end_change();
  } catch (const Error& error) {
    fail(error.fault(), "{}: {}", kMade, error.what());
  } catch (const OverBudget& error) {
    fail(Fault::kMemory, "{}: {}", kMade, error.what());
  } catch (const std::bad_alloc&) {
    fail(Fault::kMemory, "out of memory: {}", kMade);
  }
}

void LiveRun::set_blocks(std::int64_t blocks, const double* targets) {
  if (blocks < 1 || blocks > kMaxBlocks) {
    fail(Fault::kArgument, "the number of blocks is {}; it must be from 1 to {}", blocks,
         kMaxBlocks);
  }
  stream_.set_blocks(static_cast<BlockId>(blocks),
                     {targets, targets != nullptr ? static_cast<std::size_t>(blocks) : 0});
}

void LiveRun::finish_pushes() {
  const live::Terms& terms = stream_.terms();
  if (stream_.nodes_to_come() > 0) {
    NodeId missing = 0;
    while (stream_.has_come(missing)) ++missing;
    fail(Fault::kInput,
         "only {} of the {} nodes declared have come; node {} is the first that is missing",
         terms.declared_nodes - stream_.nodes_to_come(), terms.declared_nodes,
         std::int64_t{missing} + settings_.base);
  }
  if (!stream_.is_altered()) {
    require_declared_total("node", terms.declared_weight, stream_.nodes().total_weight);
  }
  gate_.require_none_awaited();
  flush();
  result_ = figures();
}

void LiveRun::next_pass() {
  fail(Fault::kState, "live makes no further pass; it improves its blocks when you flush it");
}

Result LiveRun::figures() const {
  const live::Nodes& nodes = stream_.nodes();
  const live::Layout& layout = stream_.layout();
  Result result;
  result.base = settings_.base;
  choice_.report(result);
  report_counts({.nodes = nodes.count, .back_edges = stream_.edges()}, false, result);
  stream_.report(result);
  BalanceFacts facts{.total_node_weight = stream_.final_weight()};
  if (layout.empty_blocks > 0 && std::int64_t{nodes.count} >= layout.count() &&
      stream_.weight_to_come() == 0) {
    facts.empty_block =
        static_cast<BlockId>(std::ranges::find(layout.sizes, 0U) - layout.sizes.begin());
  }
  for (NodeId u = 0; stream_.is_overloaded() && u < nodes.bound; ++u) {
    if (layout.blocks[u] == kNoBlock || nodes.weight(u) <= facts.heaviest_weight) continue;
    facts.heaviest_weight = nodes.weight(u);
    facts.heaviest_node = u;
  }
  std::string reason = report_balance(stream_.balance(), facts, layout.loads, result);
  if (!reason.empty() && stream_.terms().most_moves) {
    reason = reason.substr(0, reason.find(';')) + "; raise max-moves, or allow more imbalance";
  }
  if (!reason.empty()) result.mark_unbalanced(reason);
  result.set("passes", std::int64_t{1});
  result.set("seconds", stopwatch_.seconds());
  return result;
}

void LiveRun::require_result() const {
  if (stream_.is_flushed() && !broken()) return;
  fail(Fault::kState, "a live stream has a result from a flush until its next change; flush it");
}

Result LiveRun::copy_result() const {
  Result result = finished() ? summary() : figures();
  result.blocks = assignment_.blocks;
  result.set("ids", std::int64_t{result.blocks.size()});
  result.has_gaps = stream_.nodes().count < result.blocks.size();
  return result;
}

void LiveRun::save(const std::string& path) {
  if (path == "-") fail(Fault::kArgument, "a stream is saved to a file, not to standard output");
  CheckedWriter file(path, live::kCheckpoint);
  live::save_terms(stream_.terms(), file);
  stream_.save(file);
  file.put(gate_.mentions().size());
  for (NodeId u = 0; u < gate_.mentions().size(); ++u) {
    file.put(!has_node(u) ? gate_.mentions()[u] : 0);
  }
  file.commit();
}

std::unique_ptr<LiveRun> LiveRun::restore(const std::string& path, const Settings& given) {
  const ScopedHeartbeat beating(given.on_progress, "reading");
  CheckedReader file(path, live::kCheckpoint);
  const live::Terms terms = live::restore_terms(file);
  const Settings settings = with_saved_terms(given, terms, path);
  auto run = std::make_unique<LiveRun>(
      with_declared_totals({.nodes = terms.declared_nodes}, settings), settings,
      Choice(Command::kPartition, settings, false, &Ranks::stream));
  run->stream_.restore(file);
  const NodeId bound = run->stream_.nodes().bound;
  NodeSet present(bound);
  for (NodeId u = 0; u < bound; ++u) present.insert_if(u, run->has_node(u));
  Buffer<std::uint32_t> mentions(file.get_count(kNoNode, "a number of ids"));
  for (std::uint32_t& count : mentions) count = file.get(kNoNode, "an edge weight");
  file.require_end();
  run->gate_.restore(std::move(present), std::move(mentions));
  return run;
}

}  // namespace sluice
