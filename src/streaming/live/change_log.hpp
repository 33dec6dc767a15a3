// What has happened to a live graph since its pages were last brought up to date. A change only
// appends here, so it takes time in proportion to its own size. The merge does the rest in bulk,
// and when it is done makes no difference to the pages.
#pragma once

#include "streaming/live/paged_graph.hpp"

namespace sluice::live {

/// Lets so many more elements be added without an allocation. Amortised O(1) for each.
template <class Element>
void make_room(Buffer<Element>& buffer, std::size_t more) {
  const std::size_t wanted = buffer.size() + more;
  if (wanted > buffer.capacity()) [[unlikely]] {
    buffer.reserve(room_to_grow(checked_bytes(wanted, sizeof(Element))) / sizeof(Element));
  }
}

/// Each change has a call that makes room and may throw, and others that then can't.
class ChangeLog {
 public:
  static constexpr Weight kNoEdge = -1;

  void make_room_for_row(EdgeId degree, bool weighted);
  /// An edge from the node that is being pushed to one that is there.
  void add_entry(NodeId v, Weight weight) noexcept {
    open_.targets.push_back(v);
    if (is_weighted_) open_.target_weights.push_back(weight);
    weight_ += weight;
  }
  void end_row(NodeId u) noexcept {
    if (open_.targets.size() == open_.offsets.back()) return;
    open_.offsets.push_back(open_.targets.size());
    open_ids_.push_back(u);
    ++rows_;
  }

  void make_room_for_edits(std::size_t count) { make_room(edits_, count); }
  /// Gives an edge a weight, or with kNoEdge removes it.
  void edit(NodeId u, NodeId v, Weight weight) noexcept {
    edits_.push_back({u, v, weight});
    weight_ += std::max<Weight>(weight, 0);
  }

  void make_room_for_removals(std::size_t count) { make_room(removals_, count); }
  void remove(NodeId u) noexcept { removals_.push_back({u, rows_, edits_.size()}); }

  /// Empties the log into the graph, and adds the neighbours of removed nodes to `changed`. If it
  /// throws, the graph and the log together still say the same.
  void merge_into(PagedGraph& graph, NodeId bound, NodeSet& changed, Threads& threads);

  [[nodiscard]] double bytes() const {
    return static_cast<double>(closed_bytes_ + sizeof(Edit) * edits_.size() +
                               sizeof(Removal) * removals_.size());
  }
  /// The most that the merge can add to the edge weight.
  [[nodiscard]] Weight weight() const { return weight_; }

 private:
  struct Edit {
    NodeId u;
    NodeId v;
    Weight weight;
  };
  /// With the lengths that the log had then. What it held of the node up to there is void.
  struct Removal {
    NodeId node;
    std::uint64_t rows;
    std::size_t edits;
  };
  class Removed;

  void close_page();
  void merge_rows(PagedGraph& graph, NodeId bound, const Removed& removed, Threads& threads);
  void merge_edits(PagedGraph& graph, const Removed& removed, Threads& threads);

  Vector<Bytes> closed_;
  std::size_t closed_bytes_ = 0;
  AdjacencyArrays open_;
  Buffer<NodeId> open_ids_;
  bool is_weighted_ = false;  ///< Of the open page.
  Packer packer_;
  std::uint64_t rows_ = 0;
  Buffer<Edit> edits_;
  Buffer<Removal> removals_;
  Weight weight_ = 0;
  // How far a merge has come.
  std::size_t merged_removals_ = 0;
  std::size_t merged_pages_ = 0;
  std::uint64_t merged_rows_ = 0;
};

}  // namespace sluice::live
