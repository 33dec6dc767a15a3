#pragma once

#include <array>
#include <cstdint>

#include "containers/node_heap.hpp"
#include "containers/vector.hpp"
#include "core/random.hpp"
#include "multilevel/common/two_way_pass.hpp"
#include "multilevel/graph/refinement/refiner.hpp"
#include "multilevel/hypergraph/level.hpp"

namespace sluice::multilevel::hyper {

/// Grows and improves bisections (Fiduccia and Mattheyses). With two blocks, km1 and cut-net agree.
class TwoWayFm {
 public:
  /// Borrows the level and the sides until the next call. Keeps its memory.
  void attach(const Level& level, std::span<BlockId> sides, std::span<const Weight> limits);

  /// Moves free nodes to `side` until it has its share of the weight.
  void grow(BlockId side, Growth growth, Random& random);

  /// A pass ends after `patience` moves without improvement.
  Quality improve(int passes, std::size_t patience, Random& random);

 private:
  struct Net {
    std::array<NodeId, 2> pins;
    std::array<NodeId, 2> id_sum;  ///< The xor of a side's pins, which names a sole one.
  };

  template <class Changed>
  void flip(NodeId u, const Changed& changed);
  [[nodiscard]] Weight room(BlockId side) const { return limits_[side] - loads_[side]; }
  /// With several weights. Rooms are scaled so that the totals agree.
  [[nodiscard]] double scaled_room(BlockId side, std::size_t c) const;
  [[nodiscard]] bool fits(NodeId u, BlockId side) const;
  [[nodiscard]] bool is_roomier(BlockId side) const;
  [[nodiscard]] std::size_t queue_of(NodeId u) const {
    return extras_ == 0 ? sides_[u] : sides_[u] + 2 * std::size_t{main_weight_[u]};
  }
  void attach_extras(std::span<const Weight> limits);
  [[nodiscard]] Quality quality() const;
  void unlock_free_nodes();
  void enqueue_boundary(Random& random);
  [[nodiscard]] BlockId next_source() const;
  [[nodiscard]] BlockId next_queue() const;
  bool run_pass(std::size_t patience, Random& random);

  const Level* level_ = nullptr;
  std::span<BlockId> sides_;
  std::array<Weight, 2> limits_{};
  std::array<Weight, 2> loads_{};
  Weight cut_ = 0;
  Vector<Net> nets_;
  Vector<Weight> gains_;
  Vector<std::uint8_t> locked_;
  Vector<NodeId> nodes_;
  /// One for each side, and with several weights for the nodes in which each one dominates.
  Vector<NodeHeap<Weight>> heaps_;
  std::size_t extras_ = 0;
  Vector<std::array<Weight, 2>> extra_rooms_;
  Vector<double> scales_;
  Vector<std::uint32_t> main_weight_;
};

}  // namespace sluice::multilevel::hyper
