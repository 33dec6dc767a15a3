#include "run/cluster.hpp"

#include "clustering/signed/kernel.hpp"
#include "clustering/signed/signed_clustering.hpp"
#include "core/steps.hpp"
#include "graph/assignment.hpp"
#include "multilevel/evolution/termination.hpp"
#include "run/attempts.hpp"
#include "run/call.hpp"
#include "run/choice.hpp"

namespace sluice {
namespace {

using multilevel::evolution::Termination;

void require_labels_fit(std::int64_t nodes) {
  if (nodes < std::numeric_limits<BlockId>::max()) return;
  fail(Fault::kInput, "signed clustering takes fewer than 2^31 - 1 nodes, but there are {}", nodes);
}

Result search(Source& source, const Choice& choice, const Settings& settings,
              signed_clustering::Migration* migration) {
  const signed_clustering::Settings own{
      .algorithm = std::get<signed_clustering::Algorithm>(choice.algorithm().start),
      .seed = settings.seed,
      .memetic = settings.memetic,
      .migration = migration};
  Context context = context_of(settings);
  SignedGraph input;
  const bool timed = settings.time_limit.has_value();
  const double limit = settings.time_limit.value_or(Termination::kNoLimit);
  Termination termination(limit, [&](Weight best, double seconds) {
    const auto milliseconds = [](double time) { return static_cast<std::int64_t>(1000 * time); };
    return context.progress.keep_going("clustering", milliseconds(std::min(seconds, limit)),
                                       timed ? milliseconds(limit) : kUnknown,
                                       input.unit.value_of(best));
  });

  // Before reading starts the workers, if the size is known by then.
  if (const std::int64_t declared = source.shape().edges; declared != kUnknown) {
    signed_clustering::shed_threads(own, 2 * static_cast<EdgeId>(declared), context.threads);
  }
  const LoadRules rules = load_rules_of(source, settings);
  input = load_signed_graph(source, rules, context);
  const std::int64_t nodes = input.graph.nodes();
  const auto edges = static_cast<std::int64_t>(input.graph.entries() / 2);
  require_labels_fit(nodes);
  // Once there is a clustering, a cancellation doesn't throw: the search winds up.
  const ProgressListener through_watch = [&](const char* phase, auto... figures) {
    if (!termination.has_best()) return context.progress.keep_going(phase, figures...);
    termination.should_stop();
    return true;
  };
  const ScopedHeartbeat beating(through_watch, "reducing");
  std::optional<Phase> phase(std::in_place, "the rest");
  input.graph = signed_clustering::without_parallel_edges(input.graph, context.threads);
  const signed_clustering::Clustering clustering =
      signed_clustering::cluster(input.graph, own, context.threads, termination);
  phase.reset();

  Result result;
  result.blocks = BlockArray(clustering.labels, clustering.clusters);
  result.block_count = clustering.clusters;
  result.base = rules.base;
  result.origin = source.origin;
  result.origin.reading.ignored_columns &= ~source.origin.reading.unused_values;
  choice.report(result);
  result.set("nodes", nodes);
  result.set("edges", edges);
  result.set("clusters", std::int64_t{clustering.clusters});
  report_signed_cut(input, clustering.cut, result);
  if (input.unit.rounded > 0) result.add_note(input.unit.rounding_note());
  if (termination.cancelled())
    result.add_note("the run was cancelled, and this is its best so far");
  return result;
}

}  // namespace

void report_signed_cut(const SignedGraph& input, Weight cut, Result& result) {
  const WeightUnit& unit = input.unit;
  const auto value_of = [&](Weight weight) {
    return unit.is_one() ? Result::Value(weight) : unit.value_of(weight);
  };
  const Weight bound = signed_clustering::lower_bound(input.graph);
  result.set("cut", value_of(cut));
  result.set("lower-bound", value_of(bound));
  // Without negative edges a cut of 0 is perfect.
  result.set("z-value", bound == 0 ? 0.0 : unit.value_of(cut - bound) / unit.value_of(-bound));
}

Result cluster_signed(Source& source, const Settings& settings,
                      signed_clustering::Migration* migration) {
  const Choice choice(Command::kCluster, settings, false,
                      migration != nullptr ? &Ranks::mpi : &Ranks::input);
  const Stopwatch stopwatch;
  Demand demand{source.shape(), 1, settings};
  demand.shape.edge_weighted = true;
  require_labels_fit(demand.shape.nodes);
  const auto repeatable = [&] { return migration == nullptr && can_reread(source); };
  Result result = run_within_budget(choice.algorithm(), demand, repeatable, [&](Settings attempt) {
    if (attempt.time_limit)
      *attempt.time_limit -= std::min(*attempt.time_limit, stopwatch.seconds());
    return search(source, choice, attempt, migration);
  });
  announce_blocks(result.blocks, settings.on_assignment, result.base);
  result.set("seconds", stopwatch.seconds());
  return result;
}

}  // namespace sluice
