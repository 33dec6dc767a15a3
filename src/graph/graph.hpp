#pragma once

#include <iterator>
#include <memory>
#include <span>

#include "containers/narrow_weights.hpp"
#include "graph/adjacency.hpp"
#include "graph/indexed_rows.hpp"

namespace sluice {

/// The arrays of a graph that saves memory: its edge weights may be narrow, and its targets packed.
struct CompactArrays {
  AdjacencyArrays rows;  ///< What is neither.
  IndexedRows packed;    ///< Sealed, or without rows.
  NarrowWeights edge_weights;
};

class Neighbors;

/// An immutable undirected graph. Every edge is listed at both ends and there are no self-loops.
/// Neighbours come in any order, and a neighbour may be listed more than once (parallel edges).
/// Weights may be zero. Copies share the arrays. No result depends on how a graph is stored.
class Graph {
 public:
  Graph() : Graph(AdjacencyArrays{}) {}
  explicit Graph(AdjacencyArrays arrays);
  Graph(CompactArrays arrays, Threads& threads);
  /// Uses arrays that `owner`, or else the caller, keeps alive. offsets[0] must be 0.
  explicit Graph(const Adjacency& view, std::shared_ptr<const void> owner = nullptr);
  /// For nodes whose edges are kept elsewhere, and mustn't be asked for here. Without `weights`,
  /// all weigh 1.
  static Graph without_edges(NodeId nodes, Buffer<Weight> weights);

  /// The same edges between nodes of other weights. Without `weights`, all weigh 1.
  [[nodiscard]] Graph with_node_weights(Buffer<Weight> weights) const;
  /// The same for the weights of the entries.
  [[nodiscard]] Graph with_edge_weights(Buffer<Weight> weights) const;
  /// The graph in plain arrays: itself, or else a copy.
  [[nodiscard]] Graph plain() const;
  /// Plain copies of the rows in that order, or if it is empty in their own. Targets stay the same.
  [[nodiscard]] AdjacencyArrays copy_rows(std::span<const NodeId> order = {}) const;

  [[nodiscard]] NodeId nodes() const { return view_.rows; }
  /// Twice the number of edges.
  [[nodiscard]] EdgeId entries() const { return entries_; }
  [[nodiscard]] EdgeId degree(NodeId u) const {
    return packed_ == nullptr ? view_.degree(u) : packed_->degree(u);
  }
  /// The entries of all nodes before u, which may be nodes().
  [[nodiscard]] EdgeId first_entry(NodeId u) const {
    return packed_ == nullptr ? view_.offsets[u] : packed_->first_entry(u);
  }
  [[nodiscard]] Weight weight(NodeId u) const { return view_.weight(u); }
  [[nodiscard]] Weight total_node_weight() const { return total_node_weight_; }
  [[nodiscard]] Weight max_node_weight() const { return max_node_weight_; }
  [[nodiscard]] bool has_node_weights() const { return view_.row_weights != nullptr; }
  [[nodiscard]] bool has_edge_weights() const { return edge_weights_.width() != 0; }
  /// The nodes and their weights, without the edges.
  [[nodiscard]] Adjacency node_rows() const {
    return {.rows = view_.rows, .row_weights = view_.row_weights};
  }
  /// Only a plain graph has one.
  [[nodiscard]] const Adjacency& adjacency() const {
    if (!is_plain()) fail_as_compact();
    return view_;
  }

  /// They can be gone through once.
  [[nodiscard]] Neighbors neighbors(NodeId u) const;
  /// It takes constant time, or in packed rows time that grows with `index`.
  [[nodiscard]] NodeId neighbor(NodeId u, EdgeId index) const;

  /// Calls visit(neighbour, edge weight).
  template <class Visit>
  [[gnu::always_inline]] void for_each_neighbor(NodeId u, Visit&& visit) const {
    RowPiece piece;
    WeightView weights = edge_weights_;
    auto [first, ids] = open(u, piece);
    for (weights.skip(first);; ids = piece.ids()) {
      for (const NodeId v : ids) {
        visit(v, weights.front());
        weights.skip();
      }
      if (piece.left == 0) [[likely]] {
        return;
      }
      piece.read_next();
    }
  }

  /// Replaces `rows` by those of some nodes, without the nodes' weights. For a loop over many rows
  /// that is quicker than visiting each, since it neither waits for the cache nor mispredicts.
  void gather_rows(std::span<const NodeId> nodes, AdjacencyArrays& rows) const;

  /// Has the cache load the start of u's row.
  void prefetch_row(NodeId u) const {
    if (packed_ != nullptr) return packed_->prefetch(u);
    __builtin_prefetch(view_.targets + view_.offsets[u]);
    edge_weights_.prefetch(view_.offsets[u]);
  }

  /// Each edge once. Takes O(m) time if there are edge weights.
  [[nodiscard]] Weight total_edge_weight() const;

 private:
  friend class Neighbors;

  explicit Graph(const std::shared_ptr<const AdjacencyArrays>& arrays)
      : Graph(arrays->view(), arrays) {}

  [[nodiscard]] bool is_plain() const {
    return packed_ == nullptr && (view_.target_weights != nullptr || !has_edge_weights());
  }
  [[noreturn]] static void fail_as_compact();
  void weigh_nodes(Threads& threads);
  /// Keeps the weights alive with the graph, and returns them, or null if there are none.
  const Weight* adopt(Buffer<Weight> weights);

  /// The row's first entry, and its ids up to those that are left in `piece`.
  [[gnu::always_inline]] std::pair<EdgeId, std::span<const NodeId>> open(NodeId u,
                                                                         RowPiece& piece) const {
    if (packed_ == nullptr) return {view_.offsets[u], view_.row(u)};
    const EdgeId first = packed_->open(u, piece);
    return {first, piece.ids()};
  }

  Adjacency view_;  ///< Without what is packed or narrow.
  const IndexedRows* packed_ = nullptr;
  WeightView edge_weights_;
  EdgeId entries_ = 0;
  std::shared_ptr<const void> owner_;
  Weight total_node_weight_ = 0;
  Weight max_node_weight_ = 0;
};

class Neighbors {
 public:
  class Iterator {
   public:
    using value_type = NodeId;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    Iterator(std::span<const NodeId> ids, RowPiece& piece)
        : next_(ids.data()), end_(ids.data() + ids.size()), piece_(&piece) {}

    NodeId operator*() const { return *next_; }
    bool operator==(std::default_sentinel_t /*end*/) const { return next_ == end_; }
    void operator++(int) { ++*this; }
    [[gnu::always_inline]] Iterator& operator++() {
      if (++next_ == end_ && piece_->left != 0) [[unlikely]] {
        piece_->read_next();
        *this = {piece_->ids(), *piece_};
      }
      return *this;
    }

   private:
    const NodeId* next_ = nullptr;
    const NodeId* end_ = nullptr;
    RowPiece* piece_ = nullptr;
  };

  [[gnu::always_inline]] Neighbors(const Graph& graph, NodeId u)
      : ids_(graph.open(u, piece_).second) {}
  ~Neighbors() = default;
  Neighbors(const Neighbors&) = delete;
  Neighbors& operator=(const Neighbors&) = delete;

  [[nodiscard]] Iterator begin() { return {ids_, piece_}; }
  [[nodiscard]] static std::default_sentinel_t end() { return {}; }

 private:
  RowPiece piece_;
  std::span<const NodeId> ids_;
};

[[gnu::always_inline]] inline Neighbors Graph::neighbors(NodeId u) const { return {*this, u}; }

}  // namespace sluice
