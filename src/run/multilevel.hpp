// The multilevel engines, set up from the settings.
#pragma once

#include <span>

#include "core/context.hpp"
#include "graph/goal.hpp"
#include "graph/graph.hpp"
#include "graph/result.hpp"
#include "run/settings.hpp"

namespace sluice {

/// What an input may give for each node besides its weight.
struct NodeExtras {
  std::span<const Buffer<Weight>> weights;
  std::span<const Weight> sizes;
};

/// The caller adds the cut and the balance of the node weights to `result`, whose `base` is set.
/// These add only what is their own, such as the balance of the further weights.
Vector<BlockId> run_multilevel(const Graph& graph, const NodeExtras& extras, const Goal& goal,
                               const Settings& settings, Context& context, Result& result);
Vector<BlockId> run_multilevel(const Hypergraph& hypergraph, const NodeExtras& extras,
                               const Goal& goal, const Settings& settings, Context& context,
                               Result& result);

}  // namespace sluice
