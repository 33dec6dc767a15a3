#pragma once

#include "ingest/caller_edges.hpp"

namespace sluice {

/// The gate of a stream whose graph can change. Unlike Intake it knows no passes: a node may go and
/// come again, and an edge counts from the push of its later end. What it refuses changes nothing.
class LiveIntake {
 public:
  /// What the sums of the weights may still grow by.
  struct Room {
    Weight nodes;
    Weight edges;
  };

  /// `ids` is borrowed, for its range, its base and its refusals.
  explicit LiveIntake(const Intake& ids);

  void admit(const NodeBatch& batch, Room room);
  /// Takes back the latest batch.
  void retract(const NodeBatch& batch) noexcept;
  void forget(NodeId u) noexcept;

  /// Both ends must be there.
  void check_edges(const CallerEdges<std::int64_t>& edges, Weight room) const;
  /// Returns them 0-based. They must be there, and differ.
  Buffer<NodeId> checked_nodes(std::span<const std::int64_t> nodes);
  /// Refuses a node that was named as a neighbour, and has not come.
  void require_none_awaited() const;

  /// For each id that has no node, the edge weight that others have listed for it.
  [[nodiscard]] const Buffer<std::uint32_t>& mentions() const { return mentions_; }
  void restore(NodeSet present, Buffer<std::uint32_t> mentions);

 private:
  void check_row(const NodeBatch& batch, NodeId row, Room& room);
  /// Adds the row's entries for absent nodes to their mentions, or with -1 takes them away.
  void mention(const NodeBatch& batch, NodeId row, int sign) noexcept;
  [[nodiscard]] bool is_present(std::int64_t id) const;

  const Intake& ids_;
  int base_;
  NodeId limit_;
  NodeSet present_;
  /// Empty while edges are listed at their later end only. A present node's count means nothing.
  Buffer<std::uint32_t> mentions_;
};

}  // namespace sluice
