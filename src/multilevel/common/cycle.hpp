#pragma once

#include <optional>
#include <span>
#include <utility>

#include "containers/parallel.hpp"
#include "core/types.hpp"

namespace sluice::multilevel {

/// A contracted graph or hypergraph, and the coarse node of each node of the level below.
template <class Level>
struct Coarser {
  Level level;
  Buffer<NodeId> coarse_node;
};

/// The labels of the coarse nodes, where each cluster's members agree. No labels give none.
inline Vector<BlockId> restrict_labels(std::span<const BlockId> labels,
                                       std::span<const NodeId> coarse_node, NodeId coarse_nodes) {
  Vector<BlockId> coarse(labels.empty() ? 0 : coarse_nodes);
  for (std::size_t u = 0; u < labels.size(); ++u) coarse[coarse_node[u]] = labels[u];
  return coarse;
}

inline Vector<BlockId> project_labels(std::span<const BlockId> labels,
                                      std::span<const NodeId> coarse_node, Threads& threads) {
  Vector<BlockId> fine = unset_vector<BlockId>(coarse_node.size());
  parallel_for(threads, fine.size(), [&](std::size_t u) { fine[u] = labels[coarse_node[u]]; });
  return fine;
}

inline Vector<BlockId> project_labels(std::span<const BlockId> labels,
                                      std::span<const NodeId> coarse_node) {
  Threads serial;
  return project_labels(labels, coarse_node, serial);
}

/// One multilevel cycle: coarsen, solve, then project and refine level by level. Given `blocks`,
/// it is a V-cycle (Walshaw), which carries them to the coarsest level and starts from them.
/// A Level has nodes(). The finest level has depth 0, and a Scheme has
///
///     // Nothing, once the level is small enough. No cluster may span two of `blocks`, if any.
///     optional<Coarser<Level>> coarsen(const Level&, span<const BlockId> blocks, int depth);
///     vector<BlockId> initial(const Level&, int depth);
///     void refine(const Level&, span<BlockId> blocks, int depth);
///     // Optional, in place of project_labels.
///     vector<BlockId> project(span<const BlockId> blocks, span<const NodeId> coarse_node);
template <class Scheme, class Level>
Vector<BlockId> run_cycle(Scheme& scheme, const Level& level, Vector<BlockId> blocks = {},
                          int depth = 0) {
  if (std::optional<Coarser<Level>> coarser = scheme.coarsen(level, blocks, depth)) {
    const Buffer<NodeId> coarse_node = std::move(coarser->coarse_node);
    blocks = restrict_labels(blocks, coarse_node, coarser->level.nodes());
    blocks = run_cycle(scheme, coarser->level, std::move(blocks), depth + 1);
    coarser.reset();
    if constexpr (requires { scheme.project(blocks, coarse_node); }) {
      blocks = scheme.project(blocks, coarse_node);
    } else {
      blocks = project_labels(blocks, coarse_node);
    }
  } else if (blocks.empty()) {
    blocks = scheme.initial(level, depth);
  }
  scheme.refine(level, blocks, depth);
  return blocks;
}

}  // namespace sluice::multilevel
