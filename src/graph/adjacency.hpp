#pragma once

#include <span>

#include "containers/buffer.hpp"
#include "core/heartbeat.hpp"
#include "core/types.hpp"

namespace sluice {

/// A view of weighted rows in CSR form: a graph's nodes with their neighbours, a hypergraph's
/// nodes with their nets, or its nets with their pins. A null weight array means all ones.
/// Visiting rows gives heartbeats, so every walk over a graph can be cancelled, and may throw.
struct Adjacency {
  NodeId rows = 0;
  const EdgeId* offsets = nullptr;  ///< rows + 1 positions in `targets`; the first need not be 0.
  const NodeId* targets = nullptr;
  const Weight* row_weights = nullptr;
  const Weight* target_weights = nullptr;

  [[nodiscard]] EdgeId entries() const { return rows == 0 ? 0 : offsets[rows] - offsets[0]; }
  [[nodiscard]] EdgeId degree(NodeId row) const { return offsets[row + 1] - offsets[row]; }
  [[nodiscard]] Weight weight(NodeId row) const { return row_weights ? row_weights[row] : 1; }
  [[nodiscard]] Weight target_weight(EdgeId e) const {
    return target_weights ? target_weights[e] : 1;
  }
  [[nodiscard, gnu::always_inline]] std::span<const NodeId> row(NodeId row) const {
    heartbeat_at_row(row, degree(row));
    return quiet_row(row);
  }
  /// Without the heartbeat, for the tightest loops, whose callers keep them short.
  [[nodiscard]] std::span<const NodeId> quiet_row(NodeId row) const {
    return {targets + offsets[row], targets + offsets[row + 1]};
  }

  /// Calls visit(target, weight) for each entry of a row.
  template <class Visit>
  [[gnu::always_inline]] void for_each(NodeId row, Visit&& visit) const {
    heartbeat_at_row(row, degree(row));
    const EdgeId end = offsets[row + 1];
    const NodeId* const ids = targets;
    if (const Weight* const weights = target_weights) {
      for (EdgeId e = offsets[row]; e < end; ++e) visit(ids[e], weights[e]);
    } else {
      for (EdgeId e = offsets[row]; e < end; ++e) visit(ids[e], Weight{1});
    }
  }

  /// The rows from `begin` up to `end`.
  [[nodiscard]] Adjacency slice(NodeId begin, NodeId end) const {
    return {end - begin, offsets + begin, targets, row_weights ? row_weights + begin : nullptr,
            target_weights};
  }
};

/// The arrays behind an Adjacency. An empty weight array means all ones.
struct AdjacencyArrays {
  Buffer<EdgeId> offsets = Buffer<EdgeId>(1, 0);
  Buffer<NodeId> targets;
  Buffer<Weight> row_weights;
  Buffer<Weight> target_weights;

  [[nodiscard]] NodeId rows() const { return static_cast<NodeId>(offsets.size() - 1); }

  [[nodiscard]] Adjacency view() const {
    return {rows(), offsets.data(), targets.data(),
            row_weights.empty() ? nullptr : row_weights.data(),
            target_weights.empty() ? nullptr : target_weights.data()};
  }

  /// Adds an entry to the open row. Weights are stored from the first one that is not 1.
  void add(NodeId target, Weight weight = 1) {
    add_weight(target_weights, targets.size(), weight);
    targets.push_back(target);
  }

  /// Closes the open row.
  void end_row(Weight weight = 1) {
    add_weight(row_weights, rows(), weight);
    offsets.push_back(targets.size());
    heartbeat_at(rows());
  }

  void append(const Adjacency& more);

  /// Keeps the memory.
  void clear() {
    offsets.assign(1, 0);
    targets.clear();
    row_weights.clear();
    target_weights.clear();
  }

  /// For a thread's working memory, which mustn't stay as large as the greatest hub that it met.
  void release_if_large() {
    constexpr std::size_t kMostKept = 1 << 15;
    if (targets.capacity() > kMostKept) *this = {};
  }

 private:
  static void add_weight(Buffer<Weight>& weights, std::size_t position, Weight weight) {
    if (weights.empty()) {
      if (weight == 1) return;
      weights.assign(position, 1);
    }
    weights.push_back(weight);
  }
};

/// Sorts entries into rows, keeping their order. entries(add) is called twice, and calls
/// add(row, target, weight) for each.
template <class Entries>
AdjacencyArrays rows_from_entries(NodeId rows, bool weighted, const Entries& entries) {
  AdjacencyArrays result;
  // Counts go two places on, so that filling leaves each start in its place.
  long_fill(result.offsets, std::size_t{rows} + 2);
  entries([&](NodeId row, NodeId, Weight) { ++result.offsets[std::size_t{row} + 2]; });
  for (std::size_t i = 1; i < result.offsets.size(); ++i)
    result.offsets[i] += result.offsets[i - 1];
  result.targets.resize(result.offsets.back());
  if (weighted) result.target_weights.resize(result.offsets.back());
  entries([&](NodeId row, NodeId target, Weight weight) {
    const EdgeId place = result.offsets[std::size_t{row} + 1]++;
    result.targets[place] = target;
    if (weighted) result.target_weights[place] = weight;
  });
  result.offsets.pop_back();
  return result;
}

/// Row t of the result lists the rows that list t, in ascending order, with the entries' weights.
/// It has `columns` rows, and no row weights.
AdjacencyArrays transpose(const Adjacency& rows, NodeId columns);

/// Lists at both ends each edge that `half` lists at one. It has `nodes` rows, and no row weights.
AdjacencyArrays mirrored(const Adjacency& half, NodeId nodes);

}  // namespace sluice
