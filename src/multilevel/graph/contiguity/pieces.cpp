#include "multilevel/graph/contiguity/pieces.hpp"

#include <algorithm>
#include <numeric>

#include "containers/sorting.hpp"
#include "multilevel/common/coarsening/contraction.hpp"

namespace sluice::multilevel {
namespace {

/// A piece stays if it holds a fixed node, or is the heaviest of a block that has none.
Vector<std::uint8_t> find_anchored(const Assignment& state, const Clustering& pieces,
                                   const Graph& piece_graph) {
  Vector<std::uint8_t> anchored(pieces.clusters, 0);
  Vector<NodeId> main(state.loads.count(), kNoNode);
  const auto rank = [&](NodeId piece) {
    // A piece that is a whole component needs no help to be connected.
    return std::tuple(anchored[piece], piece_graph.degree(piece) > 0, piece_graph.weight(piece));
  };
  for (NodeId u = 0; u < state.graph.nodes(); ++u) {
    const NodeId piece = pieces.cluster_of[u];
    if (state.level.is_fixed(u)) anchored[piece] = 1;
    NodeId& best = main[state.blocks[u]];
    if (best == kNoNode || rank(piece) > rank(best)) best = piece;
  }
  for (const NodeId piece : main) {
    if (piece != kNoNode) anchored[piece] = 1;
  }
  return anchored;
}

/// Returns whether anything moved.
bool absorb_once(Assignment& state, bool within_limits, Threads& threads) {
  const Clustering pieces = find_pieces(state.graph, state.blocks);
  NodeId filled = 0;
  for (BlockId b = 0; b < state.loads.blocks(); ++b) filled += state.loads.size(b) > 0 ? 1 : 0;
  if (pieces.clusters == filled) return false;
  const Graph graph = contract(state.graph, pieces.cluster_of, pieces.clusters, threads);
  const Members members(pieces.cluster_of, pieces.clusters);
  const auto block_of = [&](NodeId piece) { return state.blocks[members.of(piece).front()]; };
  const auto move = [&](NodeId piece, BlockId to) {
    for (const NodeId u : members.of(piece)) state.move(u, to);
  };
  Vector<std::uint8_t> settled = find_anchored(state, pieces, graph);
  Vector<NodeId> order(pieces.clusters);
  std::iota(order.begin(), order.end(), 0);
  long_stable_sort(order, {}, [&](NodeId piece) { return graph.weight(piece); });
  bool moved = false;
  for (const NodeId piece : order) {
    if (settled[piece] != 0) continue;
    const BlockId from = block_of(piece);
    NodeId host = kNoNode;
    std::tuple<bool, bool, Weight> best{};
    graph.for_each_neighbor(piece, [&](NodeId other, Weight weight) {
      const bool fits = graph.weight(piece) <= state.loads.room(block_of(other));
      const std::tuple rank(settled[other] != 0, fits, weight);
      if ((within_limits && !fits) || (host != kNoNode && rank <= best)) return;
      host = other;
      best = rank;
    });
    if (host == kNoNode) continue;
    const BlockId to = block_of(host);
    move(piece, to);
    if (within_limits && state.loads.overloaded(to)) {
      move(piece, from);
      continue;
    }
    // Neither moves again in this pass, so each move leaves one piece fewer.
    settled[piece] = settled[host] = 1;
    moved = moved || to != from;
  }
  return moved;
}

}  // namespace

Clustering find_pieces(const Graph& graph, std::span<const BlockId> blocks) {
  Clustering pieces{Buffer<NodeId>(graph.nodes(), kNoNode)};
  Vector<NodeId> stack;
  for (NodeId start = 0; start < graph.nodes(); ++start) {
    if (pieces.cluster_of[start] != kNoNode) continue;
    pieces.cluster_of[start] = pieces.clusters;
    for (stack.push_back(start); !stack.empty();) {
      const NodeId u = stack.back();
      stack.pop_back();
      for (const NodeId v : graph.neighbors(u)) {
        if (blocks[v] != blocks[u] || pieces.cluster_of[v] != kNoNode) continue;
        pieces.cluster_of[v] = pieces.clusters;
        stack.push_back(v);
      }
    }
    ++pieces.clusters;
  }
  return pieces;
}

void absorb_stray_pieces(Assignment& state, bool within_limits, Threads& threads) {
  while (absorb_once(state, within_limits, threads)) continue;
}

}  // namespace sluice::multilevel
