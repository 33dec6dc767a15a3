#pragma once

#include <optional>

#include "containers/vector.hpp"
#include "multilevel/common/level.hpp"
#include "multilevel/graph/engine.hpp"

namespace sluice::multilevel {

/// A problem in the engine's own terms.
struct Instance {
  Level level;
  Vector<Weight> limits;
};

/// Refuses weights and distances whose products could overflow.
Instance instance_of(const Graph& graph, const Problem& problem);

/// Whether `blocks` could be a run's result: every node has a block, fixed nodes their own, the
/// limits hold, and no block is empty unless there are fewer nodes than blocks.
bool is_valid(const Level& level, std::span<const Weight> limits, std::span<const BlockId> blocks);

/// Raises the limits until they admit `blocks`. A stand-in must not force a valid start to change.
/// The constraints before `first` keep their limits.
void make_room_for(std::span<const BlockId> blocks, Instance& instance, std::size_t first = 0);

/// `floors`, but none above what its block weighs in `start`. Floors that are only an aim don't
/// make a valid start change.
Vector<Weight> floors_under(std::span<const BlockId> start, const Instance& instance,
                            std::span<const Weight> floors);

/// Lowers the limits for the search, where the last steps need room: to shed neighbours, or because
/// floors close to the shares are met only if no block is much above its own.
void tighten_limits(const Problem& problem, Instance& instance);

/// What to solve instead where the limits alone would allow a useless answer. With no more nodes
/// than blocks, each block takes one. Where most nodes weigh nothing, their number is balanced too.
std::optional<Instance> stand_in_for(const Graph& graph, const Problem& problem);

}  // namespace sluice::multilevel
