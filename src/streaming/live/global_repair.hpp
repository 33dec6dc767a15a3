// Repartitions the whole live graph, by the sketch's semi-external multilevel cycle.
#pragma once

#include "streaming/live/repair_job.hpp"

namespace sluice::live {

struct Proposal {
  Layout layout;  ///< Its index has yet to be updated.
  Weight cut = 0;
  std::int64_t moves = 0;
  double stakes = 0;  ///< Of the nodes that move.
};

/// It uses only the `wanted` blocks, which are in order. Throws StorageFull.
Proposal repartition_all(const RepairJob& job, std::span<const BlockId> wanted, Storage& storage);

}  // namespace sluice::live
