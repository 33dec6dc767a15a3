// Contracts whatever none of several partitions cuts (Andre, Schlag and Schulz; Bustany, Kahng,
// Koutis, Pramanik and Wang). The small instance holds all of them, and every mix of their borders.
#pragma once

#include <span>

#include "containers/buffer.hpp"
#include "core/threads.hpp"
#include "core/types.hpp"
#include "graph/graph.hpp"
#include "graph/hypergraph.hpp"

namespace sluice::multilevel::evolution {

template <class Input>
struct OverlayInstance {
  Input input;
  Buffer<NodeId> coarse_node;  ///< Of each node. Those that share one share a block in each parent.
};

using Parents = std::span<const std::span<const BlockId>>;

OverlayInstance<Graph> contract_overlay(const Graph& graph, Parents parents, Threads& threads);
OverlayInstance<Hypergraph> contract_overlay(const Hypergraph& hypergraph, Parents parents,
                                             Threads& threads);

}  // namespace sluice::multilevel::evolution
