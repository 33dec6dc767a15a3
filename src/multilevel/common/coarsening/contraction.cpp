#include "multilevel/common/coarsening/contraction.hpp"

#include <algorithm>
#include <bit>

#include "containers/parallel.hpp"
#include "multilevel/common/objective.hpp"

namespace sluice::multilevel {
namespace {

/// The coarse rows of some clusters.
struct alignas(64) Piece {
  NodeId begin = 0;
  NodeId end = 0;
  EdgeId start = 0;        ///< In the coarse graph.
  std::uint64_t bits = 0;  ///< Of all its weights.
  Buffer<NodeId> targets;
  Buffer<Weight> weights;
};

/// Builds the rows in a few waves of pieces, straight into their place but for one wave.
class Contraction {
 public:
  Contraction(const Graph& graph, std::span<const NodeId> cluster_of, NodeId clusters,
              Storing storing, Threads& threads)
      : graph_(graph),
        cluster_of_(cluster_of),
        clusters_(clusters),
        storing_(storing),
        members_(group_by(threads, cluster_of, clusters)),
        threads_(threads),
        fine_rows_(threads),
        rows_(coarse_.rows) {}

  Graph run() {
    rows_.offsets.resize(std::size_t{clusters_} + 1);
    rows_.row_weights.resize(clusters_);
    const EdgeId size = graph_.entries() + graph_.nodes();
    const std::size_t pieces =
        size / std::clamp(size / (kMostWaves * kEnoughTasks), kShortestPiece, kLongestPiece) + 1;
    const std::size_t waves = std::min<std::size_t>(size / kLeastWave + 1, kMostWaves);
    const std::size_t members = graph_.nodes() / pieces + 1;
    Vector<Piece> wave((pieces + waves - 1) / waves);
    for (NodeId next = 0; next < clusters_;) {
      for (Piece& piece : wave) {
        piece.begin = next;
        const std::size_t full = members_.starts[next] + members;
        while (next < clusters_ && next - piece.begin < members && members_.starts[next] < full) {
          next += std::min(clusters_ - next, 1 + (next - piece.begin) / kCoarseSteps);
        }
        piece.end = next;
      }
      threads_.for_each(wave.size(), [&](std::size_t i) { gather(wave[i]); });
      make_room_for(wave);
      threads_.for_each(wave.size(), [&](std::size_t i) { store(wave[i]); });
    }
    rows_.targets.shrink_to_fit();
    rows_.target_weights.shrink_to_fit();
    coarse_.edge_weights.shrink_to_fit();
    return {std::move(coarse_), threads_};
  }

 private:
  /// In entries of the fine graph. More waves hold less twice, and lengthen the span.
  static constexpr EdgeId kShortestPiece = 1 << 11;
  static constexpr EdgeId kLongestPiece = 1 << 13;
  static constexpr EdgeId kLeastWave = 1 << 17;
  static constexpr std::size_t kMostWaves = 8;
  /// The search for the end of a piece takes steps of one in so many of its clusters.
  static constexpr NodeId kCoarseSteps = 3;
  /// A table with so many slots for each key seldom has a collision, which costs a wrong branch.
  static constexpr std::size_t kSlotsPerKey = 4;
  static constexpr std::size_t kSmallestTable = 1 << 10;

  void gather(Piece& piece) {
    AdjacencyArrays& fine = fine_rows_.local();
    const NodeId first = members_.starts[piece.begin];
    graph_.gather_rows(std::span(members_.items).subspan(first, members_.starts[piece.end] - first),
                       fine);
    const NodeId* const cluster_of = cluster_of_.data();
#pragma GCC unroll 4
    for (NodeId& target : fine.targets) target = cluster_of[target];
    piece.targets.clear();
    piece.weights.clear();
    Buffer<NodeId> table;
    for (NodeId c = piece.begin; c < piece.end; ++c) {
      heartbeat_at(c);
      const EdgeId begin = fine.offsets[members_.starts[c] - first];
      const EdgeId end =
          drop_inner_edges(c, begin, fine.offsets[members_.starts[c + 1] - first], fine);
      sum_row(std::span(fine.targets).subspan(begin, end - begin),
              WeightView(graph_.has_edge_weights() ? fine.target_weights.data() + begin : nullptr),
              table, piece);
      rows_.offsets[c + 1] = piece.targets.size();
      auto weight = static_cast<Weight>(members_.of(c).size());
      if (graph_.has_node_weights()) {
        weight = 0;
        for (const NodeId u : members_.of(c)) weight += graph_.weight(u);
      }
      rows_.row_weights[c] = weight;
    }
    piece.bits = NarrowWeights::bits_of(piece.weights) | 1;
    fine.release_if_large();
    if (piece.targets.capacity() > kLongestPiece) {
      piece.targets.shrink_to_fit();
      piece.weights.shrink_to_fit();
    }
  }

  /// Returns the new end.
  static EdgeId drop_inner_edges(NodeId c, EdgeId begin, EdgeId end, AdjacencyArrays& fine) {
    NodeId* const targets = fine.targets.data();
    Weight* const weights = fine.target_weights.empty() ? nullptr : fine.target_weights.data();
    EdgeId kept = begin;
    for (EdgeId e = begin; e < end; ++e) {
      const NodeId target = targets[kept] = targets[e];
      if (weights != nullptr) weights[kept] = weights[e];
      kept += target != c ? 1 : 0;
    }
    return kept;
  }

  /// The table holds one more than each target's place in the piece. So what earlier rows left
  /// there needs no clearing: it points before this row.
  void sum_row(std::span<const NodeId> edges, WeightView edge_weights, Buffer<NodeId>& table,
               Piece& piece) const {
    const std::size_t most = std::min<std::size_t>(edges.size(), clusters_);
    const std::size_t hashed = std::bit_ceil(std::max(kSlotsPerKey * most, kSmallestTable));
    const bool is_direct = clusters_ <= hashed;
    table.resize(std::max(table.size(), is_direct ? clusters_ : hashed), 0);
    const std::uint64_t factor = is_direct ? 1 : 0x9e3779b97f4a7c15ULL;
    const int shift = is_direct ? 0 : std::countl_zero(hashed) + 1;
    const auto start = static_cast<NodeId>(piece.targets.size());
    piece.targets.resize(start + most + 1);
    piece.weights.resize(start + most + 1);
    NodeId* const slots = table.data();
    NodeId* const targets = piece.targets.data();
    Weight* const weights = piece.weights.data();
    std::size_t size = start;
    const auto add = [&](NodeId target, Weight weight) __attribute__((always_inline)) {
      targets[size] = target;
      weights[size] = 0;
      for (std::size_t slot = target * factor >> shift;; slot = (slot + 1) & (hashed - 1)) {
        // Only a collision branches; whether the target is new can't be predicted.
        const bool is_new = slots[slot] <= start;
        const std::size_t place = select<std::size_t>(is_new, size, slots[slot] - 1);
        if (targets[place] != target) [[unlikely]] {
          continue;
        }
        slots[slot] = static_cast<NodeId>(place + 1);
        weights[place] += weight;
        size += is_new ? 1 : 0;
        return;
      }
    };
    for (const NodeId target : edges) {
      add(target, edge_weights.front());
      edge_weights.skip();
    }
    piece.targets.resize(size);
    piece.weights.resize(size);
  }

  void make_room_for(std::span<Piece> wave) {
    EdgeId size = rows_.targets.size();
    std::uint64_t bits = 0;
    for (Piece& piece : wave) {
      piece.start = std::exchange(size, size + piece.targets.size());
      bits |= piece.bits;
    }
    rows_.targets.resize(size);
    storing_ == Storing::kPlain ? rows_.target_weights.resize(size)
                                : coarse_.edge_weights.grow(size, bits, threads_);
  }

  void store(const Piece& piece) {
    for (NodeId c = piece.begin; c < piece.end; ++c) rows_.offsets[c + 1] += piece.start;
    std::ranges::copy(piece.targets, rows_.targets.data() + piece.start);
    if (storing_ == Storing::kCompact)
      return coarse_.edge_weights.store(piece.start, piece.weights);
    std::ranges::copy(piece.weights, rows_.target_weights.data() + piece.start);
  }

  const Graph& graph_;
  std::span<const NodeId> cluster_of_;
  NodeId clusters_;
  Storing storing_;
  Grouping members_;
  Threads& threads_;
  PerThread<AdjacencyArrays> fine_rows_;
  CompactArrays coarse_;
  AdjacencyArrays& rows_;
};

}  // namespace

Members::Members(std::span<const NodeId> label_of, NodeId count) {
  Threads serial;
  Grouping::operator=(group_by(serial, label_of, count));
}

Graph contract(const Graph& graph, std::span<const NodeId> cluster_of, NodeId clusters,
               Threads& threads, Storing storing) {
  return Contraction(graph, cluster_of, clusters, storing, threads).run();
}

}  // namespace sluice::multilevel
