// Parallel contraction of a hypergraph, with the removal of identical nets by their fingerprints
// (Deveci, Kaya and Çatalyürek).
#pragma once

#include <span>

#include "core/threads.hpp"
#include "multilevel/common/coarsening/clustering.hpp"
#include "multilevel/hypergraph/level.hpp"

namespace sluice::multilevel::hyper {

/// Numbers the labels in use in ascending order. Each label is below the number of labels.
Clustering number_labels(std::span<const NodeId> labels, Threads& threads);

/// What becomes of a net that loses pins.
enum class Remnants { kKeep, kDrop };

/// The hypergraph of the clusters, without the nodes whose cluster is `clusters`. Nets left with
/// one pin or no weight vanish, and identical nets merge. Takes O(pins) expected time.
Level contract(const Level& level, std::span<const NodeId> cluster_of, NodeId clusters,
               Threads& threads, Remnants remnants = Remnants::kKeep);

}  // namespace sluice::multilevel::hyper
