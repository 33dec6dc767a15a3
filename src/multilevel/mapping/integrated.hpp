// Integrated process mapping (Faraj, van der Grinten, Meyerhenke, Träff and Schulz): coarsen once,
// multisect the coarsest graph, and refine the communication cost on every level.
#pragma once

#include <cstdint>

#include "containers/vector.hpp"
#include "multilevel/graph/kway.hpp"
#include "multilevel/mapping/mapping_presets.hpp"

namespace sluice::multilevel {

/// A mapping from scratch onto the job's hierarchy. Where `mapping` asks for no coarsening, the
/// coarsest graph is the level itself.
Vector<BlockId> map_integrated(const Level& level, const Job& job, const MappingPreset& mapping,
                               std::uint64_t seed);

}  // namespace sluice::multilevel
