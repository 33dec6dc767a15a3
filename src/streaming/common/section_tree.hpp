#pragma once

#include "containers/buffer.hpp"
#include "containers/vector.hpp"
#include "streaming/common/block_loads.hpp"
#include "streaming/common/connections.hpp"
#include "streaming/common/locality.hpp"

namespace sluice {

struct SectionSettings {
  /// A hierarchy's widths from the lowest level up; empty for a tree of `sections` parts a vertex.
  Vector<BlockId> widths;
  BlockId sections = 4;
  int hashed_levels = 0;
  bool ldg = false;
};

/// Online Recursive Multi-Section (Faraj and Schulz): a node descends a tree whose leaves are the
/// blocks, and takes the best-scoring child at each vertex. O(k) memory, and for each node
/// O(depth * adjacent blocks + the widths on its way) time.
class SectionTree {
 public:
  SectionTree(const Balance& balance, const SectionSettings& settings);

  /// Takes the limits of the inner vertices from those of the blocks.
  void set_limits(BlockLoads& loads);
  /// The limits apply to a total that grows; they are then worked out as they are needed.
  void grow_total(Weight total) { growing_total_ = total; }

  /// `penalty` is Fennel's alpha * gamma for k blocks, and `hash` is the node's. kNoBlock if the
  /// descent ends where the node doesn't fit.
  BlockId choose(const Connections& connections, Weight weight, double penalty, std::uint64_t hash,
                 BlockLoads& loads);
  void add(BlockId block, Weight weight);

  /// From now on, while some block is empty, a node takes the empty one that is nearest to its
  /// neighbours. Call it before anything is added.
  void fill_empty_blocks_first();

 private:
  struct Vertex {
    Weight load = 0;
    Weight limit = 0;
    double root = 0;   ///< sqrt(load * scale): the adapted alpha shrinks with the blocks covered.
    double scale = 1;  ///< 1 / (k * the share of the total that belongs here).
    double least_root = 0;  ///< No child has a lower one.
    BlockId first_block = 0;
    BlockId blocks = 1;
    std::uint32_t parent = 0;
    std::uint32_t first_child = 0;
    BlockId children = 0;
    bool hashed = false;
  };
  struct Adjacent {
    BlockId block;
    Weight weight;
    BlockId child = 0;  ///< Of the vertex that the descent has reached.
  };

  [[nodiscard]] Weight limit_of(const Vertex& vertex, BlockLoads& loads) const;
  void lean_on_previous();
  void sum_by_child(const Vertex& vertex);
  /// Among the children with an empty block: the most edge weight, then the fullest.
  BlockId nearest_vacant_child(std::uint32_t vertex);
  /// The best child if that is sure to be one with a connection, and otherwise kNoBlock.
  BlockId clear_winner(const Vertex& vertex, Weight weight, double penalty, BlockLoads& loads);
  BlockId best_child(Vertex& vertex, Weight weight, double penalty, BlockLoads& loads);
  BlockId hashed_child(const Vertex& vertex, Weight weight, std::uint64_t hash, BlockLoads& loads);

  double imbalance_;
  bool ldg_;
  Locality locality_;
  BlockId previous_ = 0;
  Weight growing_total_ = kUnknown;
  Buffer<Vertex> vertices_;
  Vector<std::uint32_t> leaves_;
  Vector<BlockId> vacancies_;  ///< Each vertex's blocks without weight, if those come first.
  Vector<Adjacent> adjacent_;
  Vector<Weight> child_sums_;
};

}  // namespace sluice
