// Parallel sweeps of a local search, with the same outcome at any thread count.
#pragma once

#include "clustering/signed/chunk_mover.hpp"

namespace sluice::signed_clustering {

/// Takes the chunks of a graph in waves. Those of a wave run side by side, and each sees its own
/// moves at once and the others' when the wave is over. So two neighbours may rarely move on stale
/// information, and even a search that takes only gains may lose.
class NodeMover {
 public:
  /// Returns how many of its moves gained.
  using Search = FunctionRef<std::size_t(ChunkMover&, Random&)>;

  NodeMover(const Graph& graph, std::span<const BlockId> labels, Chunks chunks, Threads& threads)
      : threads_(threads),
        chunks_(std::move(chunks)),
        state_(graph, labels, threads),
        scratches_(threads) {}

  [[nodiscard]] std::span<const BlockId> labels() const {
    return {state_.labels.data(), state_.graph.nodes()};
  }

  /// Runs the search on each chunk, and adds up what it returns.
  std::size_t sweep(std::uint64_t seed, Search search);

 private:
  Threads& threads_;
  Chunks chunks_;
  MoverState state_;
  PerThread<RowScratch> scratches_;
};

}  // namespace sluice::signed_clustering
