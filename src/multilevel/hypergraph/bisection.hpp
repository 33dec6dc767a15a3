#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "core/threads.hpp"
#include "multilevel/common/presets.hpp"
#include "multilevel/hypergraph/job.hpp"
#include "multilevel/hypergraph/level.hpp"
#include "multilevel/hypergraph/presets.hpp"

namespace sluice::multilevel::hyper {

/// A multilevel bisection within two limits, or as close to them as was found. A side may be empty.
Vector<BlockId> bisect(const Level& level, std::span<const Weight> limits,
                       const BisectionSettings& settings, std::uint64_t seed, Threads& threads,
                       const ClusterSettings& clusters = {});

using Bisector = decltype(&bisect);

/// A block for each limit. For km1 both sides keep their part of a cut net; for cut-net it is paid
/// for, and vanishes (Çatalyürek and Aykanat). A `bisector` replaces the multilevel bisection.
Vector<BlockId> bisect_recursively(const Level& level, const Job& job, std::uint64_t seed,
                                   Bisector bisector = nullptr);

}  // namespace sluice::multilevel::hyper
