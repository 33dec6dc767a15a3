// One localised FM search (Sanders and Schulz). It leaves the partition alone and keeps its moves'
// effects in tables of its own, as in Mt-KaHyPar (Gottesbüren, Heuer, Sanders and Schlag). So many
// can run at once, and none has anything to undo.
#pragma once

#include <cstdint>
#include <span>

#include "containers/buffer.hpp"
#include "containers/node_heap.hpp"
#include "multilevel/hypergraph/gain_cache.hpp"
#include "multilevel/hypergraph/local_ids.hpp"
#include "multilevel/hypergraph/presets.hpp"

namespace sluice::multilevel::hyper {

struct ProposedMove {
  NodeId node;
  BlockId from;
  BlockId to;
  /// With this move the search was at its best so far: the moves since the last such lose nothing.
  bool completes;
};

/// Its memory follows the search, not the level, and is kept from one search to the next.
class LocalSearch {
 public:
  /// Borrows both.
  LocalSearch(const GainCache& cache, const Preset& preset) : cache_(cache), preset_(preset) {}

  /// Forgets the last search.
  void reset();
  void add_seed(NodeId u, Weight gain);
  /// Returns how many of the moves lead to the best state found.
  std::size_t run();
  [[nodiscard]] std::span<const ProposedMove> moves() const { return moves_; }

 private:
  /// By how much a net's pins in a block, or a node's affinity to it, differ from the cache's.
  struct Delta {
    BlockId block;
    NodeId next;
    Weight change;
  };

  struct Node {
    NodeId id;
    NodeId deltas;  ///< The head of a list.
    Weight own_affinity;
    bool is_locked;
  };

  NodeId meet(NodeId u);
  Weight& delta(NodeId& head, BlockId block);
  [[nodiscard]] Weight added_load(BlockId block, std::size_t constraint) const;
  [[nodiscard]] Weight room(BlockId block, std::size_t constraint = 0) const;
  [[nodiscard]] bool fits_further_weights(NodeId u, BlockId block) const;
  [[nodiscard]] bool can_leave(NodeId u) const;
  [[nodiscard]] GainCache::Move best_move(NodeId local) const;
  void add_load(NodeId u, BlockId block, Weight sign);
  void move(NodeId local, BlockId to);
  void update_pins(const GainCache::Crossing& crossing, Weight room_there);

  const GainCache& cache_;
  const Preset& preset_;
  LocalIds node_ids_;
  LocalIds net_ids_;
  LocalIds block_ids_;
  Buffer<Node> nodes_;
  Buffer<NodeId> net_deltas_;
  Buffer<Delta> deltas_;
  /// For each block, a value for each constraint and then one for its number of nodes.
  Buffer<Weight> added_loads_;
  NodeHeap<Weight> heap_;
  Buffer<NodeId> freed_;
  Buffer<ProposedMove> moves_;
  std::size_t work_ = 0;
};

}  // namespace sluice::multilevel::hyper
