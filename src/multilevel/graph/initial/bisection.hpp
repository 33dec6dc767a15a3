#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "core/threads.hpp"
#include "multilevel/common/level.hpp"
#include "multilevel/common/presets.hpp"

namespace sluice::multilevel {

/// A multilevel bisection from a portfolio of starts.
Vector<BlockId> bisect(const Level& level, std::span<const Weight> limits,
                       const BisectionSettings& settings, std::uint64_t seed, Threads& threads);

}  // namespace sluice::multilevel
