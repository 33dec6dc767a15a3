#include "tools/evaluate.hpp"

#include <algorithm>

#include "graph/cut_tally.hpp"
#include "graph/objectives.hpp"
#include "graph/verdict.hpp"
#include "ingest/mesh.hpp"
#include "io/formats/block_file.hpp"
#include "tools/block_census.hpp"
#include "tools/row_scanner.hpp"

namespace sluice {
namespace {

void require_blocks_in_range(const Vector<BlockId>& blocks, BlockId count, const Result& result) {
  for (NodeId u = 0; u < blocks.size(); ++u) {
    if (blocks[u] >= 0 && blocks[u] < count) continue;
    if (result.origin.names && blocks[u] == kNoBlock) {
      fail(Fault::kInput, "node {} is given no block", node_name(result.origin, u));
    }
    fail(Fault::kInput, "node {} is in block {}, but the blocks are numbered from {} to {}",
         result.origin.path.empty() ? std::to_string(u + result.base) : node_name(result.origin, u),
         std::int64_t{blocks[u]} + result.base, result.base, count - 1 + result.base);
  }
}

}  // namespace

Result evaluate(Source& source, const LoadRules& rules, Context& context, const Goal& goal,
                const Vector<BlockId>& blocks, std::span<const Weight> sizes) {
  const Shape shape = source.shape();
  Result result;
  result.base = rules.base;
  result.origin = source.origin;
  if (shape.nodes != kUnknown) require_block_count(blocks.size(), static_cast<NodeId>(shape.nodes));
  require_blocks_in_range(blocks, goal.blocks(), result);

  BlockCensus census(blocks, goal.blocks());
  PassFacts facts;
  Vector<Weight> weights(goal.blocks(), 0);
  if (shape.hypergraph) {
    const Hypergraph hypergraph = load_hypergraph(source, result.base, context, &facts);
    require_block_count(blocks.size(), hypergraph.nodes());
    weights = block_weights(hypergraph.by_node(), blocks, goal.blocks());
    census.add_nets(hypergraph);
    report_counts(facts, true, result);
    result.set("km1", net_cost(hypergraph, blocks, goal.blocks(), NetObjective::kConnectivity));
    result.set("cut-net", net_cost(hypergraph, blocks, goal.blocks(), NetObjective::kCutNet));
  } else {
    if (goal.hierarchy) require_whole_weights(source);
    const NodeSizesKept own_sizes(source, sizes.empty());
    RowScanner scanner(source, rules, context, true);
    require_block_count(blocks.size(), scanner.nodes());
    CutTally tally(goal.machine());
    facts = scanner.scan([&](const Adjacency& rows, NodeId first) {
      census.add_nodes(rows, first, sizes.empty() ? own_sizes.all() : sizes);
      for (NodeId row = 0, u = first; row < rows.rows; ++row, ++u) {
        weights[blocks[u]] += rows.weight(row);
        rows.for_each(row, [&](NodeId v, Weight weight) {
          if (v < u) tally.add(blocks[u], blocks[v], weight);
        });
      }
    });
    report_counts(facts, false, result);
    tally.report(result);
    if (const WeightUnit& unit = source.weight_unit; !unit.is_one()) {
      result.set("cut", unit.value_of(tally.objective()));
      result.set("weight-unit", unit.step);
      if (unit.rounded > 0) result.add_note(unit.rounding_note());
    }
  }
  census.report(result);
  result.blocks = BlockArray(blocks, goal.blocks());
  const std::string reason =
      report_balance(goal.balance, facts, result.blocks, std::move(weights), result);
  if (!reason.empty()) result.add_note(reason);
  const std::string further = report_constraints(
      goal, source.extra_weights, static_cast<NodeId>(blocks.size()),
      [&](NodeId u) { return blocks[u]; }, result);
  if (!further.empty()) {
    result.set("balanced", std::int64_t{0});
    result.add_note(further);
  }
  report_mesh_blocks(source, result);
  return result;
}

}  // namespace sluice
