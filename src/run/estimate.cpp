#include "run/estimate.hpp"

#include <cmath>

#include "core/budget.hpp"
#include "run/attempts.hpp"
#include "run/choice.hpp"
#include "run/goal.hpp"
#include "run/search.hpp"

namespace sluice {
namespace {

Command command_named(std::string_view name) {
  for (const Command command : {Command::kPartition, Command::kCluster, Command::kLocal}) {
    if (name == command_name(command)) return command;
  }
  if (name == "map") return Command::kPartition;
  fail(Fault::kArgument,
       "there is no estimate for a run \"{}\"; use partition, map, cluster or local",
       name.substr(0, 64));
}

}  // namespace

Result estimate(std::string_view command, Shape shape, const Settings& settings) {
  const Command kind = command_named(command);
  const bool partitions = kind == Command::kPartition;
  if (shape.hypergraph && !partitions) {
    fail(Fault::kArgument, "{} needs a graph; pass 0 pins", command);
  }
  if (command == "map" && !settings.hierarchy) fail(Fault::kOption, "map needs option hierarchy");
  shape = with_declared_totals(shape, settings);
  shape.node_weighted =
      shape.total_node_weight != kUnknown && shape.total_node_weight != shape.nodes;
  shape.edge_weighted = kind == Command::kCluster || (shape.total_edge_weight != kUnknown &&
                                                      shape.total_edge_weight != shape.edges);
  const Demand demand{
      shape, partitions ? goal_of(settings, shape.hypergraph, kUnknown, kUnknown).blocks() : 1,
      settings};
  Choice choice(kind, settings, shape.hypergraph,
                partitions && settings.hierarchy ? &Ranks::mapping : &Ranks::input);
  while (partitions && choice.has_next() && !is_likely_to_fit(choice.algorithm(), demand, true)) {
    choice.pass_over_for_memory();
  }

  if (choice.algorithm().has(Algorithm::kRunsEngine)) budget().count_engine();
  MemoryNeed need = choice.algorithm().memory(demand);
  if (partitions && evolves(settings)) need = search_need(demand, need);
  if (settings.reading.symmetrize && !shape.hypergraph) {
    // The graph is mended in memory first, and a streaming algorithm then reads that.
    const double kept = choice.algorithm().has(Algorithm::kLoadsInput) ? 0 : input_bytes(shape);
    const double mending = scanning_need(shape, 0, kCopiesToSymmetrize).enough;
    need.usual = std::max(need.usual + kept, 1.5 * input_bytes(shape));
    need.enough = std::max(need.enough + kept, mending);
  }
  const double threads = bytes_for_threads(choice.algorithm(), demand);
  Result result;
  choice.report(result);
  if (!budget().fits(need.least)) {
    result.add_note(fmt::format("the run would be refused, since {}", budget().describe_limit()));
  }
  for (const auto& [name, bytes] : {std::pair("memory", need.enough + threads),
                                    {"mesh-memory", need.usual + threads},
                                    {"least-memory", need.least}}) {
    result.set(name, std::int64_t{std::llround(std::min(budget().limit_for(bytes), 0x1p62))});
  }
  return result;
}

}  // namespace sluice
