// The three ways in which the pages of a live graph change. Each is made in full or not at all, and
// reads only the pages that it concerns.
#pragma once

#include "streaming/live/paged_graph.hpp"

namespace sluice::live {

/// New edges, which add to any that the graph has. They are sorted by page, so all are counted
/// before the first is added.
class NewEntries {
 public:
  NewEntries(const PagedGraph& graph, NodeId bound) : graph_(graph), ends_(page_of(bound) + 1, 0) {}

  void count_edge(NodeId u, NodeId v) {
    for (const NodeId page : {page_of(u), page_of(v)}) {
      if (ends_[page]++ > 0) continue;
      pages_.push_back(page);
      rewritten_ += graph_.entries(page) + kPageNodes;
    }
    size_ += 2;
  }
  void end_counting(bool weighted);
  void add_edge(NodeId u, NodeId v, Weight weight) {
    add(u, v, weight);
    add(v, u, weight);
  }
  void add_to(PagedGraph& graph, Threads& threads) const;

  [[nodiscard]] EdgeId size() const { return size_; }
  /// The rows and entries of the pages that it changes.
  [[nodiscard]] EdgeId rewritten() const { return rewritten_; }

 private:
  void add(NodeId u, NodeId v, Weight weight) {
    const EdgeId place = ends_[page_of(u)]++;
    rows_[place] = static_cast<std::uint16_t>(u % kPageNodes);
    targets_[place] = v;
    if (!weights_.empty()) weights_[place] = weight;
  }
  void extend(const Adjacency& old, EdgeId begin, EdgeId end, AdjacencyArrays& rows) const;

  const PagedGraph& graph_;
  Buffer<EdgeId> ends_;  ///< For each page its count, and then where its next entry goes.
  Buffer<NodeId> pages_;
  EdgeId size_ = 0;
  EdgeId rewritten_ = 0;
  Buffer<std::uint16_t> rows_;
  Buffer<NodeId> targets_;
  Buffer<Weight> weights_;
};

struct EntryEdit {
  NodeId row;
  NodeId target;
  Weight weight;  ///< A negative one removes the entry.
};

/// Of several edits of one entry, the last counts.
void edit_entries(Buffer<EntryEdit> edits, PagedGraph& graph, Threads& threads);

/// It adds the nodes that lose an edge to `changed`.
void remove_edges_of(Buffer<NodeId> nodes, PagedGraph& graph, NodeId bound, NodeSet& changed,
                     Threads& threads);

}  // namespace sluice::live
