#pragma once

#include <cstdint>

#include "containers/vector.hpp"
#include "core/threads.hpp"
#include "graph/hypergraph.hpp"

namespace sluice::multilevel::hyper {

/// Such a hypergraph has large nets, and its communities mislead as often as they help.
inline bool has_few_nets(const Hypergraph& hypergraph) {
  return hypergraph.nets() < 0.75 * hypergraph.nodes();
}

/// A community for each node: modularity clustering (Blondel, Guillaume, Lambiotte and Lefebvre) of
/// the graph that joins nets to their pins. Coarsening within communities keeps the natural cuts
/// open (Heuer and Schlag). The moves run in synchronous steps (Gottesbüren and Hamann), and
/// `rounds` bounds the local moving on each level.
Vector<BlockId> find_communities(const Hypergraph& hypergraph, int rounds, std::uint64_t seed,
                                 Threads& threads);

}  // namespace sluice::multilevel::hyper
