#include "solve/evaluate.hpp"

#include <algorithm>

#include "graph/cut_tally.hpp"
#include "graph/objectives.hpp"
#include "solve/settings.hpp"
#include "solve/verdict.hpp"

namespace sluice {

Result evaluate(Source& source, const Options& options, const std::vector<BlockId>& blocks) {
  const Stopwatch stopwatch;
  Context context = context_of(options);
  const bool is_hypergraph = source.shape().hypergraph;
  const BlockId largest = blocks.empty() ? 0 : *std::max_element(blocks.begin(), blocks.end());
  const Goal goal = goal_of(options, is_hypergraph, std::clamp(largest, 0, kMaxBlocks - 1) + 1);
  Result result;
  result.base = base_of(source, options);
  result.origin = source.origin;
  for (std::size_t u = 0; u < blocks.size(); ++u) {
    if (blocks[u] >= 0 && blocks[u] < goal.blocks()) continue;
    fail(Fault::kInput, "node {} is in block {}, but the blocks are numbered from {} to {}",
         u + result.base, std::int64_t{blocks[u]} + result.base, result.base,
         goal.blocks() - 1 + result.base);
  }
  PassFacts facts;
  const auto weigh = [&](const Adjacency& nodes) {
    if (blocks.size() != nodes.rows) {
      fail(Fault::kInput, "there are {} nodes, but {} blocks are given", nodes.rows, blocks.size());
    }
    report_counts(facts, is_hypergraph, result);
    return block_weights(nodes, blocks, goal.blocks());
  };
  std::vector<Weight> weights;
  if (is_hypergraph) {
    const Hypergraph hypergraph = load_hypergraph(source, result.base, context, &facts);
    weights = weigh(hypergraph.by_node());
    result.set("km1", net_cost(hypergraph, blocks, goal.blocks(), NetObjective::kConnectivity));
    result.set("cut-net", net_cost(hypergraph, blocks, goal.blocks(), NetObjective::kCutNet));
  } else {
    const Graph graph = load_graph(source, load_rules_of(source, options), context, &facts);
    weights = weigh(graph.adjacency());
    tally_cut(graph, blocks, goal.hierarchy ? &*goal.hierarchy : nullptr, context.threads)
        .report(result);
  }
  result.blocks = BlockArray(blocks, goal.blocks());
  const std::string reason =
      report_balance(goal.balance, facts, result.blocks, std::move(weights), result);
  if (!reason.empty()) result.add_note(reason);
  result.set("seconds", stopwatch.seconds());
  return result;
}

Result check(Source& source, const Options& options) {
  Context context = context_of(options);
  Result result;
  std::string faults;
  try {
    PassFacts facts;
    LoadRules rules = load_rules_of(source, options);
    rules.signed_weights = true;
    if (source.shape().hypergraph) {
      load_hypergraph(source, rules.base, context, &facts);
    } else {
      load_graph(source, rules, context, &facts);
    }
    report_counts(facts, source.shape().hypergraph, result);
  } catch (const Error& error) {
    if (error.fault() != Fault::kInput) throw;
    faults = error.what();
  }
  result.set("fault-count", std::int64_t{faults.empty() ? 0 : 1});
  result.set("faults", faults);
  return result;
}

}  // namespace sluice
