#pragma once

#include <optional>

#include "containers/vector.hpp"
#include "graph/balance.hpp"
#include "graph/hierarchy.hpp"
#include "graph/hypergraph.hpp"

namespace sluice {

/// What a partition has to achieve, whichever algorithm computes it.
struct Goal {
  Balance balance;
  std::optional<Hierarchy> hierarchy{};  ///< With one, the objective is the communication cost.
  NetObjective net_objective = NetObjective::kConnectivity;
  std::uint64_t seed = 0;

  /// Empty, or for each node its block or kNoBlock.
  Vector<BlockId> fixed{};
  /// With `fixed`: the weight fixed in each block. Unless `fixed_loads_exact`, it counts each node
  /// as 1, since a stream's weights aren't known before they come.
  Vector<Weight> fixed_loads{};
  bool fixed_loads_exact = false;
  /// For each weight after the first. It is empty if the options say nothing of them.
  Vector<Balance> further{};

  [[nodiscard]] const Balance& further_balance(std::size_t index) const {
    return further.empty() ? balance : further[index];
  }
  [[nodiscard]] BlockId blocks() const { return balance.blocks(); }
  /// The hierarchy, or null.
  [[nodiscard]] const Hierarchy* machine() const { return hierarchy ? &*hierarchy : nullptr; }
  [[nodiscard]] BlockId fixed_block(NodeId u) const {
    return u < fixed.size() ? fixed[u] : kNoBlock;
  }
};

}  // namespace sluice
