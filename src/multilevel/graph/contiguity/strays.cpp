#include "multilevel/graph/contiguity/strays.hpp"

#include <algorithm>
#include <atomic>
#include <tuple>

#include "containers/collections.hpp"
#include "containers/parallel.hpp"
#include "containers/sorting.hpp"
#include "multilevel/graph/contiguity/pieces.hpp"
#include "multilevel/graph/refinement/block_lists.hpp"
#include "multilevel/graph/refinement/border_moves.hpp"

namespace sluice::multilevel {
namespace {

struct Piece {
  Weight weight = 0;
  BlockId block = kNoBlock;
  bool is_settled = false;  ///< It stays in its block.
  bool has_border = false;
};

/// Many nodes say the same of a piece, and only the first need take its cache line.
template <class T>
void publish(T& place, T value) {
  const std::atomic_ref shared(place);
  if (shared.load(std::memory_order_relaxed) != value) {
    shared.store(value, std::memory_order_relaxed);
  }
}

/// One pass over the stray pieces, from the lightest.
class Absorber {
 public:
  Absorber(Assignment& state, const Clustering& pieces, Threads& threads)
      : state_(state),
        graph_(state.graph),
        piece_of_(pieces.cluster_of),
        threads_(threads),
        pieces_(filled(threads, pieces.clusters, Piece())) {
    describe_pieces();
    settle_main_pieces();
  }

  /// Returns how many pieces have joined another, or 0 if no node has moved.
  NodeId run(bool within_limits) {
    const Buffer<NodeId> strays = nodes_where(
        threads_, graph_.nodes(), [&](NodeId u) { return !pieces_[piece_of_[u]].is_settled; });
    const auto count = static_cast<NodeId>(pieces_.size());
    Grouping members = group_by(
        threads_,
        tabulate(threads_, strays.size(), [&](std::size_t i) { return piece_of_[strays[i]]; }),
        count);
    parallel_for(threads_, strays.size(),
                 [&](std::size_t i) { members.items[i] = strays[members.items[i]]; });
    Buffer<NodeId> order = nodes_where(
        threads_, count, [&](NodeId p) { return !pieces_[p].is_settled && pieces_[p].has_border; });
    long_sort(order, {}, [&](NodeId p) { return std::pair(pieces_[p].weight, p); });
    NodeId joined = 0;
    bool moved = false;
    for (const NodeId p : order) {
      const BlockId from = pieces_[p].block;
      if (pieces_[p].is_settled || !join_host(p, members.of(p), within_limits)) continue;
      ++joined;
      moved = moved || pieces_[p].block != from;
    }
    return moved ? joined : 0;
  }

 private:
  void describe_pieces() {
    PerThread<ConnectionCounter> counters(threads_);
    threads_.for_ranges(graph_.nodes(), BorderMoves::kGrain, [&](NodeId begin, NodeId end) {
      const Connections sums = counters.local().sum(end - begin, [&](const auto& add) {
        for (NodeId u = begin; u < end; ++u) {
          add(static_cast<BlockId>(piece_of_[u]), graph_.weight(u));
          Piece& piece = pieces_[piece_of_[u]];
          publish(piece.block, state_.blocks[u]);
          if (state_.level.is_fixed(u)) publish(piece.is_settled, true);
          if (!std::atomic_ref(piece.has_border).load(std::memory_order_relaxed) &&
              is_on_border(state_, u)) {
            publish(piece.has_border, true);
          }
        }
      });
      for (const auto& [p, weight] : sums) {
        std::atomic_ref(pieces_[static_cast<NodeId>(p)].weight)
            .fetch_add(weight, std::memory_order_relaxed);
      }
    });
  }

  /// A piece stays if it holds a fixed node, or is the heaviest of a block that has none.
  void settle_main_pieces() {
    const auto rank = [&](NodeId p) {
      // A piece that is a whole component needs no help to be connected.
      return std::tuple(pieces_[p].is_settled, pieces_[p].has_border, pieces_[p].weight);
    };
    Vector<NodeId> main(state_.loads.count(), kNoNode);
    for (NodeId p = 0; p < pieces_.size(); ++p) {
      heartbeat_at(p);
      NodeId& best = main[pieces_[p].block];
      if (best == kNoNode || rank(p) > rank(best)) best = p;
    }
    for (const NodeId p : main) {
      if (p != kNoNode) pieces_[p].is_settled = true;
    }
  }

  /// Whether u hangs on a hub whose leaves can't fit its block, even with one in each other block.
  /// No repair could pass on the overload that they would make.
  bool is_surplus_leaf(NodeId u) {
    if (graph_.degree(u) != 1) return false;
    const NodeId hub = *graph_.neighbors(u).begin();
    if (graph_.degree(hub) <= std::max<EdgeId>(BorderMoves::kHubDegree, state_.loads.count())) {
      return false;
    }
    const auto [known, is_new] = is_overfull_.try_emplace(hub);
    if (!is_new) return known->second;
    Weight total = graph_.weight(hub);
    Weight heaviest = 0;
    for (const NodeId leaf : graph_.neighbors(hub)) {
      if (graph_.degree(leaf) != 1) continue;
      total += graph_.weight(leaf);
      heaviest = std::max(heaviest, graph_.weight(leaf));
    }
    return known->second = total - WideWeight{heaviest} * (state_.loads.blocks() - 1) >
                           state_.loads.limit(state_.blocks[hub]);
  }

  bool join_host(NodeId p, std::span<const NodeId> nodes, bool within_limits) {
    Piece& piece = pieces_[p];
    within_limits = within_limits || (nodes.size() == 1 && is_surplus_leaf(nodes[0]));
    EdgeId entries = 0;
    for (const NodeId u : nodes) entries += graph_.degree(u);
    const auto edges = [&](const auto& add) {
      for (const NodeId u : nodes) {
        graph_.for_each_neighbor(
            u, [&](NodeId v, Weight weight) { add(static_cast<BlockId>(piece_of_[v]), weight); });
      }
    };
    Piece* host = nullptr;
    std::tuple<bool, bool, Weight> best{};
    for (const Connection& beside :
         counter_.sum(std::min<EdgeId>(entries, pieces_.size()), edges)) {
      Piece& other = pieces_[static_cast<NodeId>(beside.block)];
      const bool fits = piece.weight <= state_.loads.room(other.block);
      const std::tuple rank(other.is_settled, fits, beside.weight);
      if (&other == &piece || (within_limits && !fits) || (host != nullptr && rank <= best))
        continue;
      host = &other;
      best = rank;
    }
    if (host == nullptr) return false;
    for (const NodeId u : nodes) state_.move(u, host->block);
    if (within_limits && state_.loads.overloaded(host->block)) {
      for (const NodeId u : nodes) state_.move(u, piece.block);
      return false;
    }
    piece.block = host->block;
    // Neither moves again in this pass, so each join leaves one piece fewer.
    piece.is_settled = host->is_settled = true;
    return true;
  }

  Assignment& state_;
  const Graph& graph_;
  std::span<const NodeId> piece_of_;
  Threads& threads_;
  Buffer<Piece> pieces_;
  ConnectionCounter counter_;
  HashMap<NodeId, bool> is_overfull_;  ///< Of the hubs that have been looked at.
};

}  // namespace

void absorb_stray_pieces(Assignment& state, bool within_limits, Threads& threads) {
  NodeId filled = 0;
  for (BlockId b = 0; b < state.loads.blocks(); ++b) filled += state.loads.size(b) > 0 ? 1 : 0;
  for (;;) {
    const Clustering pieces = find_pieces(state.graph, state.blocks, threads);
    if (pieces.clusters <= filled) return;
    const NodeId joined = Absorber(state, pieces, threads).run(within_limits);
    if (joined == 0 || pieces.clusters - joined <= filled) return;
  }
}

}  // namespace sluice::multilevel
