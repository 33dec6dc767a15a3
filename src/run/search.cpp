#include "run/search.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "core/budget.hpp"
#include "core/error.hpp"
#include "core/heartbeat.hpp"
#include "core/steps.hpp"
#include "multilevel/evolution/evolution.hpp"
#include "multilevel/evolution/termination.hpp"
#include "run/call.hpp"
#include "run/memory_needs.hpp"

namespace sluice {
namespace {

namespace evolution = multilevel::evolution;

/// In bytes.
struct EvolutionNeed {
  double input;
  MemoryNeed run;  ///< Of the engine, with the input.
  double member;   ///< A block for each node, and a bit for each edge or net.
};

EvolutionNeed evolution_need(const Shape& shape, std::size_t blocks, Settings settings) {
  // Whatever the first partition's preset, the offspring are refined as by this one.
  settings.levels.preset = "strong";
  const Demand demand{shape, static_cast<BlockId>(blocks), settings};
  return {
      input_bytes(shape),
      shape.hypergraph ? hypergraph_multilevel_need(demand) : graph_multilevel_need(demand),
      static_cast<double>(sizeof(BlockId) * shape.nodes) + static_cast<double>(shape.edges) / 8};
}

Shape shape_in_memory(const Graph& graph) {
  return {.nodes = graph.nodes(),
          .edges = static_cast<std::int64_t>(graph.entries() / 2),
          .node_weighted = graph.has_node_weights(),
          .edge_weighted = graph.has_edge_weights()};
}

Shape shape_in_memory(const Hypergraph& hypergraph) {
  return {.hypergraph = true,
          .nodes = hypergraph.nodes(),
          .edges = hypergraph.nets(),
          .pins = static_cast<std::int64_t>(hypergraph.pins())};
}

evolution::Plan plan_evolution(const EvolutionNeed& need, std::uint64_t seed,
                               const Settings& settings, int threads) {
  using evolution::Plan;
  // The members may take this share of the room beside one run. The rest is for further runs, and
  // for an input that needs more than is usual.
  constexpr double kMembersShare = 0.5;
  Plan plan{.seed = seed};
  if (settings.options.is_set("generations")) plan.generations = settings.memetic.generations;
  if (settings.memetic.islands > 0) {
    plan.islands = settings.memetic.islands;
  } else if (!plan.generations && threads > Plan::kLeastOffspring) {
    plan.islands = threads;
  }
  double spare = budget().room() - need.run.usual - (plan.offspring() + 1) * need.member;
  const double per_place = std::max(plan.islands * need.member, 1.0);
  plan.population = settings.memetic.population > 0
                        ? settings.memetic.population
                        : static_cast<std::size_t>(std::clamp<double>(
                              kMembersShare * spare / per_place, 2, Plan::kUsualPopulation));
  spare -= static_cast<double>(plan.population) * per_place;
  plan.side_by_side = static_cast<int>(
      std::clamp<double>(1 + spare / (need.run.enough - need.input), 1, plan.offspring()));
  return plan;
}

void report_evolution(const evolution::Outcome& outcome, const evolution::Plan& plan,
                      bool cancelled, Result& result) {
  result.set("generations", outcome.generations);
  result.set("islands", std::int64_t{plan.islands});
  if (cancelled) {
    result.add_note("the run was cancelled, and this is its best so far");
  } else if (outcome.ending == evolution::Ending::kOutOfMemory) {
    result.add_note(fmt::format(
        "memory ran short after {} generations, and this is the best so far; raise max-memory, or "
        "lower population or islands",
        outcome.generations));
  } else if (outcome.ending == evolution::Ending::kStopped && outcome.generations == 0) {
    // Only whole generations count, and many islands make them long.
    result.add_note(fmt::format(
        "the time was up before the first partition could be improved; raise time-limit, or "
        "choose a faster preset{}",
        plan.islands > evolution::Plan::kLeastOffspring ? " or fewer islands" : ""));
  }
}

template <class Input, class Problem, class Preset>
Vector<BlockId> search_with(const Input& input, const Problem& problem, const Preset& preset,
                            Vector<BlockId> blocks, std::uint64_t seed, const Settings& settings,
                            Context& context, Result& result) {
  const double seconds_before = Call::seconds();
  const Stopwatch stopwatch;
  const Phase phase("the rest");
  if (blocks.empty()) {
    blocks = partition(input, problem, preset, seed, context);
  } else {
    refine(input, problem, preset, seed, context, blocks);
  }
  if (!evolves(settings)) return blocks;

  const evolution::Plan plan =
      plan_evolution(evolution_need(shape_in_memory(input), problem.limits.size(), settings), seed,
                     settings, context.threads.count());
  const double limit = settings.time_limit.value_or(evolution::Termination::kNoLimit);
  const double spent = seconds_before + stopwatch.seconds();
  const Progress progress = context.progress;
  Weight best = 0;
  const auto tell = [&](Weight cost, double seconds) {
    const auto milliseconds = [](double time) { return static_cast<std::int64_t>(1000 * time); };
    best = cost;
    return progress.keep_going("improving", milliseconds(std::min(spent + seconds, limit)),
                               settings.time_limit ? milliseconds(limit) : kUnknown,
                               static_cast<double>(cost));
  };
  evolution::Termination termination(limit - spent, tell);
  evolution::Outcome outcome =
      evolve(input, problem, preset, std::move(blocks), plan, context, termination);
  if (Heartbeat* const calls = Heartbeat::current()) {
    calls->wind_up(termination.cancelled());
    // This is the report that it repeats while the result is counted.
    if (termination.has_best()) tell(best, termination.seconds());
  }
  report_evolution(outcome, plan, termination.cancelled(), result);
  return std::move(outcome.blocks);
}

}  // namespace

bool evolves(const Settings& settings) {
  return settings.time_limit || settings.options.is_set("generations");
}

MemoryNeed search_need(const Demand& demand, MemoryNeed first) {
  const EvolutionNeed need = evolution_need(demand.shape, demand.blocks, demand.settings);
  const int threads = Threads(demand.settings.threads).count();
  const evolution::Plan plan = plan_evolution(need, 0, demand.settings, threads);
  // The generations that are asked for may be too few to fill the islands.
  const double places = static_cast<double>(plan.population) * plan.islands + plan.offspring();
  const double born =
      plan.generations ? 1 + static_cast<double>(*plan.generations) * plan.offspring() : places;
  const double held = need.input + (1 + std::min(places, born)) * need.member;
  const int lanes = std::min(threads, plan.side_by_side);
  first.usual = std::max(first.usual, held + lanes * (need.run.usual - need.input));
  first.enough = std::max(first.enough, held + lanes * (need.run.enough - need.input));
  return first;
}

void require_evolution_can_run(const Settings& settings) {
  if (!evolves(settings)) {
    for (const char* const name : {"islands", "population"}) {
      if (!settings.options.is_set(name)) continue;
      fail(Fault::kOption, "multilevel has no {} in a single run; set time-limit or generations",
           name);
    }
    return;
  }
  const char* const limit = settings.time_limit ? "time-limit" : "generations";
  if (settings.levels.previous_blocks.given) {
    fail(Fault::kOption,
         "{} and previous-blocks exclude each other: a longer search doesn't weigh migration; "
         "leave one out, or pass the blocks as initial-blocks if any node may move",
         limit);
  }
}

Vector<BlockId> search(const Graph& graph, const multilevel::Problem& problem,
                       const multilevel::Preset& preset, Vector<BlockId> start, std::uint64_t seed,
                       const Settings& settings, Context& context, Result& result) {
  return search_with(graph, problem, preset, std::move(start), seed, settings, context, result);
}

Vector<BlockId> search(const Hypergraph& graph, const multilevel::hyper::Problem& problem,
                       const multilevel::hyper::Preset& preset, Vector<BlockId> start,
                       std::uint64_t seed, const Settings& settings, Context& context,
                       Result& result) {
  return search_with(graph, problem, preset, std::move(start), seed, settings, context, result);
}

}  // namespace sluice
