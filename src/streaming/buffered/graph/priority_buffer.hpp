#pragma once

#include <array>

#include "containers/vector.hpp"
#include "streaming/buffered/graph/batch.hpp"

namespace sluice::buffered {

/// Lets nodes wait, so that the best-informed one enters the batch first (BuffCut: Baumgärtner,
/// Chhabra, Faraj and Schulz). An edge between two waiting nodes is taken from its later end and
/// mirrored, so in the order of leaving too every edge is listed at its later end.
class PriorityBuffer {
 public:
  /// A node with this many neighbours does not wait.
  static constexpr EdgeId kHubDegree = 10000;

  PriorityBuffer(NodeId capacity, EdgeId most_entries)
      : capacity_(capacity), most_entries_(most_entries) {}

  void reserve(NodeId nodes);
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] bool overfull() const { return size_ > capacity_ || entries_ > most_entries_; }

  void push(NodeId u, const Adjacency& rows, NodeId row);
  /// Moves the node with the best score into the batch, and of those the one that got it first.
  void pop(Batch& into);

 private:
  /// Among scores that differ little, the order of arrival keeps neighbours together.
  static constexpr NodeId kBuckets = 32;
  static constexpr NodeId kToCome = kNoNode;
  static constexpr NodeId kGone = kNoNode - 1;

  struct Slot {
    /// First the `known` neighbours, which have come; then those that had yet to.
    Buffer<NodeId> neighbors;
    NodeId node = 0;
    NodeId known = 0;
    NodeId gone = 0;           ///< Neighbours that have left the buffer.
    std::uint16_t degree = 0;  ///< As the stream listed it, up to kHubDegree.
    std::uint16_t bucket = 0;
    NodeId previous = kNoNode;
    NodeId next = kNoNode;
  };
  struct Bucket {
    NodeId first = kNoNode;
    NodeId last = kNoNode;
  };

  NodeId take_slot();
  [[nodiscard]] Weight edge_weight(NodeId slot, std::size_t place) const;
  void set_entry(NodeId slot, std::size_t place, NodeId v, Weight weight);
  void add_entry(NodeId slot, NodeId v, Weight weight);
  void add_mirror(NodeId slot, NodeId v, Weight weight);
  [[nodiscard]] NodeId bucket_for(NodeId slot) const;
  void link(NodeId slot, NodeId bucket);
  void unlink(NodeId slot);

  NodeId capacity_;
  EdgeId most_entries_;
  NodeId size_ = 0;
  NodeId popped_ = 0;
  EdgeId entries_ = 0;
  Vector<NodeId> slot_of_;  ///< For each node its slot, kToCome or kGone.
  Vector<Slot> slots_;
  /// For each slot, from the first weight other than 1. What these don't cover weighs 1.
  Vector<Weight> node_weights_;
  Vector<Vector<Weight>> edge_weights_;
  NodeId first_free_ = kNoNode;  ///< Free slots are linked by `next`.
  std::array<Bucket, kBuckets + 1> buckets_;
  NodeId top_ = 0;  ///< No higher bucket holds a node.
};

}  // namespace sluice::buffered
