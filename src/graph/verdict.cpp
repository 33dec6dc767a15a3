// Judges a partition against its limits, and words the reason when it misses them.
#include "graph/verdict.hpp"

#include <algorithm>
#include <numeric>

#include "core/error.hpp"

namespace sluice {
namespace {

BlockId first_empty_block(const BlockArray& blocks, const Vector<Weight>& weights) {
  const auto weightless = std::find(weights.begin(), weights.end(), 0);
  if (weightless == weights.end() || blocks.size() < weights.size()) return kNoBlock;
  Vector<bool> used(weights.size(), false);
  for (NodeId u = 0; u < blocks.size(); ++u) used[blocks[u]] = true;
  const auto empty = std::find(used.begin(), used.end(), false);
  return empty == used.end() ? kNoBlock : static_cast<BlockId>(empty - used.begin());
}

/// Other programs take the imbalance as a factor, in per cent or, as METIS's ufactor, in
/// thousandths.
void ask_about_imbalance(double imbalance, Result& result) {
  constexpr double kPlainlyUnlimited = 1000;
  if (imbalance < 1 || imbalance >= kPlainlyUnlimited) return;
  const std::string meant = imbalance > 1 && imbalance < 2
                                ? fmt::format("{:g} (a factor of {:g})", imbalance - 1, imbalance)
                                : fmt::format("{0:g} ({2:g}%) or {1:g} (METIS's ufactor {2:g})",
                                              imbalance / 100, imbalance / 1000, imbalance);
  result.add_note(fmt::format(
      "imbalance is a fraction, and {:g} lets a block weigh {:g} times its share: was {} meant?",
      imbalance, 1 + imbalance, meant));
}

std::string describe_light_block(const Balance& balance, Weight total,
                                 std::span<const Weight> weights, int base) {
  const Vector<Weight> floors = balance.floors(total);
  BlockId worst = 0;
  for (BlockId b = 1; b < balance.blocks(); ++b) {
    if (floors[b] - weights[b] > floors[worst] - weights[worst]) worst = b;
  }
  if (weights[worst] >= floors[worst]) return {};
  return fmt::format("block {} weighs {}, below its least weight of {}; allow more underload",
                     worst + base, weights[worst], floors[worst]);
}

}  // namespace

void report_counts(const PassFacts& facts, bool hypergraph, Result& result) {
  result.set("nodes", std::int64_t{facts.nodes});
  if (hypergraph) result.set("nets", std::int64_t{facts.nets});
  result.set(hypergraph ? "pins" : "edges", static_cast<std::int64_t>(facts.back_edges));
}

std::string report_balance(const Balance& balance, const PassFacts& facts, const BlockArray& blocks,
                           Vector<Weight> weights, Result& result) {
  const BalanceFacts own{facts.total_node_weight, facts.heaviest_weight, facts.heaviest_node,
                         first_empty_block(blocks, weights)};
  return report_balance(balance, own, std::move(weights), result);
}

std::string report_balance(const Balance& balance, const BalanceFacts& facts,
                           Vector<Weight> weights, Result& result) {
  const Weight total = facts.total_node_weight;
  const Vector<Weight> limits = balance.limits(total);
  double fullest = 1;
  double emptiest = 1;
  BlockId worst = 0;
  for (BlockId b = 0; total > 0 && b < balance.blocks(); ++b) {
    const double fill =
        static_cast<double>(weights[b]) / (balance.share(b) * static_cast<double>(total));
    fullest = std::max(fullest, fill);
    emptiest = std::min(emptiest, fill);
    if (weights[b] - limits[b] > weights[worst] - limits[worst]) worst = b;
  }
  const Weight largest_limit = *std::max_element(limits.begin(), limits.end());

  const Weight lightest = std::ranges::min(weights);

  std::string reason;
  if (facts.heaviest_weight > largest_limit) {
    reason = fmt::format(
        "node {} weighs {}, but no block may weigh more than {}; use fewer blocks or more "
        "imbalance",
        result.origin.path.empty()
            ? std::to_string(facts.heaviest_node + result.base)
            : node_name(result.origin, static_cast<NodeId>(facts.heaviest_node)),
        facts.heaviest_weight, largest_limit);
  } else if (weights[worst] > limits[worst]) {
    reason = fmt::format(
        "block {} weighs {}, above its limit of {}; {}", worst + result.base, weights[worst],
        limits[worst],
        balance.total_capacity() < kMaxWeightSum ? "raise the capacities" : "allow more imbalance");
  } else if (facts.empty_block != kNoBlock) {
    reason = fmt::format("block {} is empty", facts.empty_block + result.base);
  } else if (balance.floors_bind()) {
    reason = describe_light_block(balance, total, weights, result.base);
  }
  if (reason.empty()) ask_about_imbalance(balance.imbalance(), result);
  result.block_count = balance.blocks();
  result.set("blocks", std::int64_t{balance.blocks()});
  result.set("imbalance", fullest - 1);
  result.set("balanced", std::int64_t{reason.empty()});
  result.set("max-block-weight", *std::max_element(weights.begin(), weights.end()));
  result.set("max-block-limit", largest_limit);
  result.set("block-weights", std::move(weights));
  result.set("block-limits", limits);
  result.set("underload", 1 - emptiest);
  result.set("min-block-weight", lightest);
  if (balance.floors_bind()) result.set("block-floors", balance.floors(total));
  return reason;
}

std::string report_constraints(const Goal& goal, std::span<const Buffer<Weight>> constraints,
                               NodeId nodes, FunctionRef<BlockId(NodeId)> block_of,
                               Result& result) {
  std::string reasons;
  int number = 1;
  for (const Buffer<Weight>& weights : constraints) {
    const Balance& balance = goal.further_balance(number++ - 1);
    BalanceFacts facts;
    Vector<Weight> loads(balance.blocks(), 0);
    for (NodeId u = 0; u < nodes; ++u) {
      heartbeat_at(u);
      if (weights[u] > kMaxWeightSum - facts.total_node_weight) {
        fail(Fault::kInput, "the weights of constraint {} pass 2^62; scale them down", number);
      }
      facts.total_node_weight += weights[u];
      if (weights[u] > facts.heaviest_weight) {
        facts.heaviest_weight = weights[u];
        facts.heaviest_node = u;
      }
      loads[block_of(u)] += weights[u];
    }
    Result verdict;
    verdict.base = result.base;
    verdict.origin = result.origin;
    const std::string reason = report_balance(balance, facts, std::move(loads), verdict);
    result.set(fmt::format("imbalance-{}", number), *verdict.find("imbalance"));
    result.set(fmt::format("block-weights-{}", number), *verdict.find("block-weights"));
    result.set(fmt::format("block-limits-{}", number), *verdict.find("block-limits"));
    if (reason.empty()) continue;
    reasons +=
        fmt::format("{}under constraint {}, {}", reasons.empty() ? "" : "; ", number, reason);
  }
  return reasons;
}

void note_missed_aim(const Balance& balance, Result& result) {
  if (balance.floors_bind() || result.unbalanced) return;
  const auto& weights = std::get<Vector<std::int64_t>>(*result.find("block-weights"));
  const Weight total = std::reduce(weights.begin(), weights.end());
  // Below this share, a shortfall of a tenth is a matter of a few nodes.
  constexpr std::int64_t kFewestNodesPerBlock = 20;
  if (std::get<std::int64_t>(*result.find("nodes")) < kFewestNodesPerBlock * balance.blocks())
    return;
  const Vector<Weight> floors = balance.floors(total);
  // The aim is rounded up, which is no promise.
  const auto is_light = [&](BlockId b) { return weights[b] + 1 < floors[b]; };
  for (BlockId b = 0; b < balance.blocks(); ++b) {
    if (!is_light(b)) continue;
    return result.add_note(fmt::format(
        "block {} weighs {}, under nine tenths of its share; set underload to insist on a bound",
        b + result.base, weights[b]));
  }
}

void require_capacity_for(const Balance& balance, Weight total, std::size_t constraint) {
  if (total <= balance.total_capacity()) return;
  fail(Fault::kOption, "the capacities{} sum to {}, but the nodes weigh {}; raise them",
       constraint == 0 ? "" : fmt::format(" under constraint {}", constraint + 1),
       balance.total_capacity(), total);
}

void require_fixed_nodes_fit(const Goal& goal, Weight total, int base) {
  for (BlockId b = 0; b < std::ssize(goal.fixed_loads); ++b) {
    if (goal.fixed_loads[b] <= goal.balance.limit(total, b)) continue;
    fail(Fault::kOption,
         "the nodes fixed in block {} weigh {}, above its limit of {}; free some, or allow more "
         "imbalance",
         b + base, goal.fixed_loads[b], goal.balance.limit(total, b));
  }
}

}  // namespace sluice
