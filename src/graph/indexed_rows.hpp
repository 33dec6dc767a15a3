// Compact rows that can be read in any order, and are decoded on the fly as in TeraPart (Salwasser,
// Seemaier, Gottesbüren and Sanders). The targets have the pages and the code of compact_rows.hpp,
// and an index of eight bytes a row takes the place of the degrees.
#pragma once

#include <array>

#include "containers/packed_numbers.hpp"
#include "core/threads.hpp"
#include "graph/adjacency.hpp"

namespace sluice {

/// The part of a row that has been decoded last.
struct RowPiece {  // NOLINT(*-member-init): it is made for every row, and written only if used.
  static constexpr std::size_t kSize = 8 * kGapsAtOnce;

  [[nodiscard]] std::span<const NodeId> ids() const { return {decoded.data(), size}; }
  /// Replaces it by the next, if some entries are left.
  void read_next();

  EdgeId left = 0;
  std::size_t size;
  GapReader reader;
  GapCursor next;
  std::array<NodeId, kSize + kGapsAtOnce> decoded;
};

/// The targets of a graph's rows, without any weights.
class IndexedRows {
 public:
  /// Adds the rows that come next.
  void append(const Adjacency& more, Threads& threads);
  /// Ends the appending, and starts the reading.
  void seal(VectorWidth width = widest_vectors());

  [[nodiscard]] NodeId rows() const { return static_cast<NodeId>(starts_.size()); }
  [[nodiscard]] EdgeId entries() const { return entries_; }
  /// The entries of all rows before u, which may be rows().
  [[nodiscard, gnu::pure]] EdgeId first_entry(NodeId u) const;
  [[nodiscard]] EdgeId degree(NodeId u) const {
    if ((starts_[u].place & kEndsPage) != 0) [[unlikely]] {
      return first_entry(u + 1) - first_entry(u);
    }
    return (starts_[u + 1].place - starts_[u].place) & kEntryMask;
  }
  /// Reads u's first piece, and returns its first_entry.
  EdgeId open(NodeId u, RowPiece& piece) const;
  /// Sets the offsets and the targets of some rows. It is much quicker than opening each.
  void gather(std::span<const NodeId> nodes, AdjacencyArrays& rows) const;
  void prefetch(NodeId u) const;

 private:
  /// A row's place is its first entry and, above that, its first bit, both within its page.
  static constexpr int kEntryBits = 13;
  static constexpr std::uint32_t kEntryMask = (1U << kEntryBits) - 1;
  static constexpr std::uint32_t kEndsPage = 1U << 31;

  struct Start {
    std::uint32_t place;
    NodeId last;  ///< The target before the row's first.
  };
  struct Page {
    NodeId first;
    EdgeId first_entry;
    std::size_t code;  ///< Where it starts.
    PackedRun run{};
  };

  [[nodiscard]] const Page& page_of(NodeId u) const;
  [[nodiscard]] GapCursor cursor_of(const Page& page, NodeId u) const;
  void pack_page(const Adjacency& rows, NodeId first, Packer& packer);

  Bytes code_;
  Buffer<Start> starts_;
  Buffer<Page> pages_;                   ///< Once sealed, with an empty one at the end.
  Buffer<std::uint32_t> page_of_group_;  ///< The page that holds the first of each group of rows.
  EdgeId entries_ = 0;
  GapReader reader_ = nullptr;
};

}  // namespace sluice
