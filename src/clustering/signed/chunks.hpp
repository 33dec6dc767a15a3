// Divides a graph's nodes among tasks, and gives those tasks their scratch space.
#pragma once

#include "containers/parallel.hpp"
#include "graph/graph.hpp"
#include "multilevel/common/connections.hpp"

namespace sluice::signed_clustering {

/// Ranges of consecutive nodes with about as many entries each. They depend on the rows alone.
class Chunks {
 public:
  /// `offsets` has one more element than there are rows.
  Chunks(std::span<const EdgeId> offsets, Threads& threads);
  Chunks(const Graph& graph, Threads& threads)
      : Chunks({graph.adjacency().offsets, std::size_t{graph.nodes()} + 1}, threads) {}

  /// All nodes in one chunk.
  static Chunks whole(const Graph& graph, Threads& threads) {
    return {threads, Buffer<NodeId>{0, graph.nodes()}};
  }

  [[nodiscard]] std::size_t count() const { return starts_.size() - 1; }
  [[nodiscard]] NodeId begin(std::size_t chunk) const { return starts_[chunk]; }
  [[nodiscard]] NodeId end(std::size_t chunk) const { return starts_[chunk + 1]; }

  /// Runs step(u) for each node.
  template <class Step>
  void for_each_node(const Step& step) const {
    threads_.for_each(count(), [&](std::size_t chunk) {
      for (NodeId u = begin(chunk), last = end(chunk); u < last; ++u) step(u);
    });
  }

  /// The sum of term(u) over the nodes.
  template <class Term>
  [[nodiscard]] Weight sum(const Term& term) const {
    return parallel_sum(threads_, count(), 1, [&](std::size_t chunk, std::size_t /*next*/) {
      Weight total = 0;
      for (NodeId u = begin(chunk), last = end(chunk); u < last; ++u) total += term(u);
      return total;
    });
  }

 private:
  Chunks(Threads& threads, Buffer<NodeId> starts) : threads_(threads), starts_(std::move(starts)) {}

  Threads& threads_;
  Buffer<NodeId> starts_;
};

/// Room for the connections of one node or group.
struct RowScratch {
  /// A thread keeps room for so many entries. A longer row gets room of its own for as long as it
  /// is read, or else each thread would in time hold enough for the largest hub.
  static constexpr EdgeId kMostKept = 512;

  multilevel::ConnectionCounter counter;
  Buffer<multilevel::Connection> entries;

  /// Calls use(scratch) with this one or, for a long row, a new one.
  template <class Use>
  [[gnu::always_inline]] auto for_row(EdgeId length, const Use& use) {
    std::optional<RowScratch> own;
    return use(length <= kMostKept ? *this : own.emplace());
  }
};

}  // namespace sluice::signed_clustering
