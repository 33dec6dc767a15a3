// A graph in compact rows that can be changed a page at a time. A page covers a fixed range of ids,
// and a row lists each neighbour once and in order, so the pages depend on the graph alone and not
// on the way in which it came about.
#pragma once

#include "containers/node_set.hpp"
#include "io/store/row_store.hpp"

namespace sluice::live {

/// Smaller pages make a small change cheaper, and a pass over the whole graph slower.
inline constexpr NodeId kPageNodes = 1024;

inline NodeId page_of(NodeId u) { return u / kPageNodes; }

class PagedGraph {
 public:
  class Reader {
   public:
    /// The page's kPageNodes rows. They last until another page is read, or the graph changes.
    Adjacency read(const PagedGraph& graph, NodeId page);

   private:
    RowPage page_;
    NodeId latest_ = kNoNode;
  };

  /// Writes to `rows`, which is empty, what becomes of the i-th of the pages. It runs on any
  /// thread.
  using Edit = FunctionRef<void(std::size_t i, const Adjacency& old, AdjacencyArrays& rows)>;

  /// Replaces all of the pages, which are in order, or none.
  void rewrite(std::span<const NodeId> pages, Threads& threads, Edit edit);

  /// The rows of the ids below `bound`, or of those among them that are `members`, renumbered. The
  /// store is valid until the graph changes.
  [[nodiscard]] RowStore stored(Storage& storage, NodeId bound, const NodeRanks* members) const;

  [[nodiscard]] NodeId pages() const { return static_cast<NodeId>(pages_.size()); }
  /// It differs after each change of the page, and is 0 before the first.
  [[nodiscard]] std::uint64_t revision(NodeId page) const { return pages_[page].revision; }
  [[nodiscard]] EdgeId entries(NodeId page) const {
    return page < pages() ? pages_[page].counts.entries : 0;
  }
  [[nodiscard]] EdgeId entries() const { return entries_; }
  /// Each edge once.
  [[nodiscard]] Weight edge_weight() const { return entry_weight_ / 2; }
  /// Whether any edge weighs other than 1.
  [[nodiscard]] bool has_weights() const { return std::ranges::any_of(pages_, &Page::has_weights); }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  struct Page {
    Bytes code;  ///< Empty if the page has no entries.
    RowCounts counts;
    Weight weight = 0;
    std::uint64_t revision = 0;
    bool has_weights = false;
  };

  void replace(Page& page, Page by) noexcept;

  Vector<Page> pages_;
  EdgeId entries_ = 0;
  Weight entry_weight_ = 0;
  std::size_t bytes_ = 0;
};

/// A code with the padding that reading it needs, and no spare room.
Bytes sealed(const Packer& packer);

}  // namespace sluice::live
