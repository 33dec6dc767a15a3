#pragma once

#include "core/threads.hpp"
#include "graph/goal.hpp"
#include "streaming/buffered/model.hpp"

namespace sluice::buffered {

/// Adds the coarser levels to a model that has its finest, by the engine's clustering and
/// contraction. Edges to other batches play no part.
void coarsen(Model& model, const Goal& goal, std::uint64_t seed, Threads& threads);

}  // namespace sluice::buffered
