#pragma once

#include <optional>
#include <vector>

#include "multilevel/engine.hpp"
#include "multilevel/level.hpp"

namespace sluice::multilevel {

/// A problem in the engine's own terms.
struct Instance {
  Level level;
  std::vector<Weight> limits;
};

/// Refuses weights and distances whose products could overflow.
Instance instance_of(const Graph& graph, const Problem& problem);

/// What to solve instead where the limits alone would allow a useless answer. With no more nodes
/// than blocks, each block takes one. Where most nodes weigh nothing, their number is balanced too.
std::optional<Instance> stand_in_for(const Graph& graph, const Problem& problem);

}  // namespace sluice::multilevel
