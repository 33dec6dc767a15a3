#include "run/tools.hpp"

#include <algorithm>

#include "io/text/fault_log.hpp"
#include "run/attempts.hpp"
#include "run/goal.hpp"
#include "run/groups.hpp"
#include "tools/check.hpp"
#include "tools/convert.hpp"
#include "tools/evaluate.hpp"
#include "tools/halos.hpp"

namespace sluice {
namespace {

/// `node_bytes` and `copies` are as for scanning_need. `repeatable` is false for work that writes.
Result run_tool(Source& source, const Settings& settings, std::string_view task, double node_bytes,
                double copies, FunctionRef<Result(const LoadRules&, Context&)> tool,
                bool repeatable = true) {
  const LoadRules rules = load_rules_of(source, settings);
  if (rules.symmetrize) copies += kCopiesToSymmetrize;
  return run_within_budget(
      scanning_need(source.shape(), node_bytes, copies), task, settings,
      [&] { return repeatable && can_reread(source); },
      [&](const Settings& attempt) {
        Context context = context_of(attempt);
        return tool(rules, context);
      });
}

/// A hypergraph is held by node and by net, and so is whatever can't be streamed.
double copies_to_scan(const Source& source) {
  return source.shape().hypergraph || !can_reread(source) ? 3 : 0;
}

}  // namespace

Result run_evaluate(Source& source, const Settings& settings, const Vector<BlockId>& blocks) {
  const Stopwatch stopwatch;
  const BlockId largest = blocks.empty() ? 0 : *std::max_element(blocks.begin(), blocks.end());
  const Goal goal =
      goal_of(settings, source.shape().hypergraph, std::clamp(largest, 0, kMaxBlocks - 1) + 1,
              std::ssize(source.extra_weights) + 1);
  constexpr double kBytesPerBlock = 100;
  budget().require(kBytesPerBlock * goal.blocks(), "evaluating");
  // At worst every edge joins another pair of blocks.
  constexpr double kBytesPerPair = 140;
  const Shape shape = source.shape();
  const double pairs =
      std::clamp<double>(static_cast<double>(shape.edges), 0, 0.5 * goal.blocks() * goal.blocks());
  const double copies =
      copies_to_scan(source) + kBytesPerPair * pairs / std::max(input_bytes(shape), 1.0);
  if (shape.hypergraph && settings.node_sizes) {
    fail(Fault::kOption, "node-sizes needs a graph; in a hypergraph, the nets' weights count");
  }
  const std::span<const Weight> sizes =
      checked_node_sizes(settings, blocks.size(), base_of(source, settings));
  constexpr double kBytesPerGroup = 60;
  Result result =
      run_tool(source, settings, "evaluating", settings.groups.given ? 20 + kBytesPerGroup : 20,
               copies, [&](const LoadRules& rules, Context& context) {
                 Result figures = evaluate(source, rules, context, goal, blocks, sizes);
                 if (settings.groups.given) report_split_groups(settings.groups, blocks, figures);
                 return figures;
               });
  result.set("seconds", stopwatch.seconds());
  return result;
}

Result run_check(Source& source, const Settings& settings) {
  // Its faults are known already, and it has no shape.
  if (Context unused; dynamic_cast<const FaultyFile*>(&source) != nullptr)
    return check(source, {}, unused);
  return run_tool(
      source, settings, "checking", 1, copies_to_scan(source),
      [&](const LoadRules& rules, Context& context) { return check(source, rules, context); });
}

Result run_adjacency(Source& source, const Settings& settings) {
  return run_tool(
      source, settings, "copying the graph", 0, 5,
      [&](const LoadRules& rules, Context& context) { return adjacency(source, rules, context); });
}

Result run_halos(Source& source, const Settings& settings, const Result& partition) {
  return run_tool(source, settings, "finding the halos", 0, copies_to_scan(source) + 5,
                  [&](const LoadRules& rules, Context& context) {
                    return halos(source, rules, context, partition);
                  });
}

void run_convert(Source& source, const Settings& settings, const std::string& path) {
  const Conversion how{settings.output_format,
                       settings.reading.values == ReadSettings::Values::kIgnore};
  const auto write = [&](const LoadRules& rules, Context& context) {
    convert(source, rules, context, how, path);
    return Result();
  };
  // A graph's edges may have to become nets, and be held both ways.
  run_tool(source, settings, "converting", 24, 8, write, false);
}

}  // namespace sluice
