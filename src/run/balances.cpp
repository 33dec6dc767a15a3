#include "run/balances.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"

namespace sluice {
namespace {

constexpr double kLargestImbalance = 1e6;

/// One weight's values in a list that holds all of each block's in turn.
template <class Value>
Vector<Value> column_of(std::span<const Value> list, BlockId blocks, std::size_t weight) {
  const std::size_t columns = list.size() / blocks;
  Vector<Value> column;
  for (BlockId b = 0; b < blocks; ++b) column.push_back(list[b * columns + weight]);
  return column;
}

void require_length(std::int64_t length, const char* what, BlockId blocks, std::int64_t weights) {
  if (length == 0 || length == blocks || length == blocks * weights) return;
  fail(Fault::kOption, "there are {} {} for {} blocks; give one for each block{}", length, what,
       blocks, weights > 1 ? fmt::format(", or {} for each, one for each weight", weights) : "");
}

void require_lists_agree(const Settings& settings, BlockId blocks, std::int64_t weights) {
  require_length(std::ssize(settings.target_weights), "target weights", blocks, weights);
  require_length(std::ssize(settings.capacities), "capacities", blocks, weights);
  if (!settings.capacities.empty() && !settings.target_weights.empty()) {
    fail(Fault::kOption,
         "capacities and target-weights both set the blocks' shares; leave one of them out");
  }
  if (settings.imbalances.empty()) return;
  if (settings.imbalance_given) {
    fail(Fault::kOption, "imbalance and imbalances exclude each other; leave one of them out");
  }
  if (std::ssize(settings.imbalances) != weights) {
    fail(Fault::kOption, "there are {} imbalances, but a node has {} weight{}; give one for each",
         settings.imbalances.size(), weights, weights == 1 ? "" : "s");
  }
  for (const double imbalance : settings.imbalances) {
    if (imbalance >= 0 && imbalance <= kLargestImbalance) continue;
    fail(Fault::kOption, "imbalances holds {}, but each must be in 0..{}", imbalance,
         static_cast<int>(kLargestImbalance));
  }
}

}  // namespace

std::int64_t blocks_in_lists(const Settings& settings, std::int64_t weights) {
  const std::span<const double> targets = settings.target_weights;
  // The targets of each weight sum to 1.
  if (weights > 1 && std::lround(std::reduce(targets.begin(), targets.end())) == weights) {
    fail(Fault::kOption, "target-weights for each of several weights need the option blocks (-k)");
  }
  if (!targets.empty()) return std::ssize(targets);
  if (settings.capacities.empty()) return kUnknown;
  if (weights > 1) {
    fail(Fault::kOption, "with several weights a node, capacities need the option blocks (-k)");
  }
  return std::ssize(settings.capacities);
}

Vector<Balance> balances_of(const Settings& settings, BlockId blocks, std::int64_t weights) {
  const std::span<const double> targets = settings.target_weights;
  const std::span<const Weight> capacities = settings.capacities;
  if (weights == kUnknown) {
    weights =
        std::max<std::int64_t>({1, std::ssize(settings.imbalances), std::ssize(targets) / blocks,
                                std::ssize(capacities) / blocks});
  }
  require_lists_agree(settings, blocks, weights);
  const bool own_targets = std::ssize(targets) > blocks;
  const bool own_capacities = std::ssize(capacities) > blocks;
  const bool are_alike =
      !own_targets && capacities.empty() && settings.imbalances.empty() && !settings.underload;
  Vector<Balance> balances;
  for (std::int64_t c = 0; c < (are_alike ? 1 : weights); ++c) {
    const double imbalance =
        settings.imbalances.empty() ? settings.imbalance : settings.imbalances[c];
    if (c > 0 && !own_targets && !own_capacities) {
      balances.push_back(balances[0].with_imbalance(imbalance));
      continue;
    }
    balances.push_back(own_targets ? Balance(blocks, imbalance, column_of(targets, blocks, c))
                                   : Balance(blocks, imbalance, targets));
    if (capacities.empty()) continue;
    balances.back().set_capacities(column_of(capacities, blocks, c),
                                   settings.imbalance_given || !settings.imbalances.empty());
  }
  if (settings.underload) balances[0].set_underload(*settings.underload);
  return balances;
}

}  // namespace sluice
