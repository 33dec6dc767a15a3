#include "run.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sluice::metis {
namespace {

constexpr Index kLargest = std::numeric_limits<Index>::max();

/// Makes one constraint's fractions sum to 1, which floats do only roughly.
void normalize(std::vector<double>& fractions, Index constraint, Index stride) {
  double sum = 0;
  for (std::size_t i = constraint; i < fractions.size(); i += stride) {
    require(std::isfinite(fractions[i]) && fractions[i] > 0);
    sum += fractions[i];
  }
  require(sum >= 0.99 && sum <= 1.01);
  for (std::size_t i = constraint; i < fractions.size(); i += stride) fractions[i] /= sum;
}

}  // namespace

void require(bool condition) {
  if (!condition) throw kBadInput;
}

void check(sluice_status status) {
  if (status == SLUICE_ERROR_MEMORY) throw kNoMemory;
  if (status == SLUICE_ERROR_INTERNAL) throw kOtherError;
  require(status >= 0);
}

Index option_of(const Index* options, Option option, Index fallback, Index least, Index most) {
  if (options == nullptr || options[option] == -1) return fallback;
  require(options[option] >= least && options[option] <= most);
  return options[option];
}

std::span<const int64_t> array_of(const sluice_result* result, const char* name) {
  int64_t count = 0;
  const int64_t* values = nullptr;
  check(sluice_result_array(result, name, &count, &values));
  return {values, static_cast<std::size_t>(count)};
}

Run::Run(bool recursive, Index constraints, Index blocks, const Real* targets,
         const Real* tolerances, const Index* options)
    : constraints_(constraints),
      base_(option_of(options, kNumbering, 0, 0, 1)),
      volume_(option_of(options, kObjective, 0, 0, recursive ? 0 : 1) == 1) {
  require(constraints >= 1);
  const auto set = [&](const char* name, int64_t value) {
    check(sluice_options_set_int(options_.get(), name, value));
  };
  set("blocks", blocks);
  set("seed", option_of(options, kSeed, 0, -kLargest - 1, kLargest));
  set("cycles", std::min(option_of(options, kCuts, 1, 1, kLargest) - 1, 1000));
  set("contiguous", recursive ? 0 : option_of(options, kContiguous, 0, 0, 1));
  set("few-neighbors", recursive ? 0 : option_of(options, kFewNeighbors, 0, 0, 1));
  check(sluice_options_set(options_.get(), "algorithm", "multilevel"));
  check(sluice_options_set(options_.get(), "objective", volume_ ? "volume" : "cut"));

  const Index usual = recursive ? (constraints == 1 ? 1 : 10) : 30;
  set_imbalances(option_of(options, kImbalance, usual, 1, kLargest) / 1000.0, tolerances);
  if (targets != nullptr) set_targets(targets, blocks);
}

void Run::set_imbalances(double usual, const Real* tolerances) {
  // METIS has no lower bound, and a caller who allows this much counts on blocks being uneven.
  constexpr double kLooseImbalance = 0.1;
  std::vector<double> imbalances(constraints_, usual);
  for (Index c = 0; tolerances != nullptr && c < constraints_; ++c) {
    require(std::isfinite(tolerances[c]) && tolerances[c] >= 1);
    // Six decimals undo the float's rounding.
    imbalances[c] = std::round(tolerances[c] * 1e6) / 1e6 - 1;
  }
  for (double& imbalance : imbalances) imbalance = std::min(imbalance, 1e6);
  check(sluice_options_set_reals(options_.get(), "imbalances", constraints_, imbalances.data()));
  if (imbalances[0] > kLooseImbalance + 1e-9) {
    check(sluice_options_set_real(options_.get(), "underload", 1));
  }
}

void Run::set_targets(const Real* targets, Index blocks) {
  require(blocks >= 1);
  std::vector<double> fractions(targets, targets + int64_t{blocks} * constraints_);
  for (Index c = 0; c < constraints_; ++c) normalize(fractions, c, constraints_);
  if (std::ranges::count(fractions, fractions[0]) == std::ssize(fractions)) return;
  check(sluice_options_set_reals(options_.get(), "target-weights", std::ssize(fractions),
                                 fractions.data()));
}

Owned<sluice_input> Run::input_of(const GraphArrays& graph) {
  require(graph.nodes >= 0);
  const bool several = constraints_ > 1;
  std::vector<std::vector<int64_t>> weights(several ? constraints_ : 0,
                                            std::vector<int64_t>(several ? graph.nodes : 0, 1));
  for (int64_t i = 0;
       several && graph.node_weights != nullptr && i < int64_t{graph.nodes} * constraints_; ++i) {
    weights[i % constraints_][i / constraints_] = graph.node_weights[i];
  }
  if (several) first_weights_.assign(weights[0].begin(), weights[0].end());
  Owned<sluice_input> input = made_by<sluice_input>([&](auto out) {
    return sluice_input_from_csr32(graph.nodes, graph.offsets, graph.neighbors,
                                   several ? first_weights_.data() : graph.node_weights,
                                   graph.edge_weights, base_, out);
  });
  for (std::size_t c = 1; c < weights.size(); ++c) {
    check(sluice_input_add_constraint(input.get(), std::ssize(weights[c]), weights[c].data()));
  }
  return input;
}

Owned<sluice_result> Run::partition(sluice_input* input, Index nodes, const Index* sizes,
                                    Index* objective, Index* blocks) const {
  if (volume_ && sizes != nullptr) {
    check(sluice_options_set_ints32(options_.get(), "node-sizes", nodes, sizes));
  }
  auto result = made_by<sluice_result>(
      [&](auto out) { return sluice_partition(input, options_.get(), out); });
  check(sluice_result_blocks(result.get(), base_, nodes, blocks));
  int64_t value = 0;
  check(sluice_result_int(result.get(), volume_ ? "communication-volume" : "cut", &value));
  if (objective != nullptr) *objective = static_cast<Index>(std::min<int64_t>(value, kLargest));
  return result;
}

}  // namespace sluice::metis
