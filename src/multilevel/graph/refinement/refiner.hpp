#pragma once

#include <compare>
#include <cstdint>

#include "core/threads.hpp"
#include "graph/hierarchy.hpp"
#include "multilevel/common/boundary.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/common/presets.hpp"

// The refiners, for the edge cut or, given a hierarchy, the communication cost.
namespace sluice::multilevel {

/// Lower is better, and balance comes first.
struct Quality {
  double overload = 0;
  Weight cost = 0;
  auto operator<=>(const Quality&) const = default;  // NOLINT(modernize-use-nullptr)
};

Quality quality_of(const Assignment& state, const Hierarchy* hierarchy, Threads& threads);

/// Rebalances, then runs the preset's refiners.
void refine_level(Assignment& state, const Hierarchy* hierarchy, const Preset& preset,
                  std::uint64_t seed, Threads& threads);

/// The same for a caller who knows the boundary, which is kept current.
void refine_level(Assignment& state, Boundary& boundary, const Hierarchy* hierarchy,
                  const Preset& preset, std::uint64_t seed, Threads& threads);

/// Moves nodes out of overloaded blocks into blocks that have room for them.
void rebalance_level(Assignment& state, const Hierarchy* hierarchy, Threads& threads);

}  // namespace sluice::multilevel
