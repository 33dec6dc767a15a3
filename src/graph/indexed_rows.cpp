#include "graph/indexed_rows.hpp"

#include "graph/compact_rows.hpp"

namespace sluice {
namespace {

/// Few groups hold the start of a page, so finding a row's page seldom takes a branch.
constexpr NodeId kRowsPerGroup = 32;

void prefetch_gaps(const GapCursor& cursor) {
  __builtin_prefetch(cursor.run->classes + cursor.index * cursor.run->class_bits / 8);
  __builtin_prefetch(cursor.run->bits + cursor.position / 8);
}

}  // namespace

void RowPiece::read_next() {
  size = std::min<EdgeId>(left, kSize);
  left -= size;
  heartbeat_at_row(static_cast<NodeId>(next.position), size);
  next.count = size;
  reader({&next, 1}, decoded.data());
}

void IndexedRows::pack_page(const Adjacency& rows, NodeId first, Packer& packer) {
  // No row starts further into its page than kPageSize entries, of at most 32 bits each.
  static_assert(kPageSize <= kEntryMask + 1 && (kPageSize * 32 << kEntryBits) <= kEndsPage);
  const EdgeId base = rows.offsets[0];
  const NodeId* const targets = rows.targets + base;
  Buffer<std::uint32_t> gaps(rows.entries());
  for (std::size_t e = 1; e < gaps.size(); ++e) gaps[e] = folded_gap(targets[e - 1], targets[e]);
  if (!gaps.empty()) gaps[0] = 0;
  packer.numbers(gaps);
  // The gaps have served, and make way for the places of their bits.
  const std::uint32_t bits = PackedRun(packer.code().data(), gaps.size()).list_positions(gaps);
  for (NodeId row = 0; row < rows.rows; ++row) {
    const auto e = static_cast<std::uint32_t>(rows.offsets[row] - base);
    starts_[first + row] = {(e < gaps.size() ? gaps[e] : bits) << kEntryBits | e,
                            gaps.empty() ? 0 : targets[std::max(e, 1U) - 1]};
  }
  starts_[first + rows.rows - 1].place |= kEndsPage;
}

void IndexedRows::append(const Adjacency& more, Threads& threads) {
  const NodeId before = rows();
  Buffer<NodeId> bounds{0};
  while (bounds.back() < more.rows) bounds.push_back(page_end(more, bounds.back()));
  starts_.resize(std::size_t{before} + more.rows);
  Vector<Packer> packers(bounds.size() - 1);
  threads.for_each(packers.size(), [&](std::size_t i) {
    pack_page(more.slice(bounds[i], bounds[i + 1]), before + bounds[i], packers[i]);
  });
  for (std::size_t i = 0; i < packers.size(); ++i) {
    pages_.push_back({before + bounds[i], entries_, code_.size()});
    entries_ += more.offsets[bounds[i + 1]] - more.offsets[bounds[i]];
    sluice::append(code_, packers[i].code().data(), packers[i].code().size());
  }
}

void IndexedRows::seal(VectorWidth width) {
  reader_ = gap_reader(width);
  pages_.push_back({rows(), entries_, code_.size()});
  code_.resize(code_.size() + kGapPadding, 0);
  code_.shrink_to_fit();
  starts_.shrink_to_fit();
  page_of_group_.reserve(rows() / kRowsPerGroup + 1);
  for (std::uint32_t i = 0; i + 1 < pages_.size(); ++i) {
    heartbeat_at(i);
    Page& page = pages_[i];
    page.run = PackedRun(code_.data() + page.code, pages_[i + 1].first_entry - page.first_entry);
    page_of_group_.resize((std::size_t{pages_[i + 1].first} + kRowsPerGroup - 1) / kRowsPerGroup,
                          i);
  }
}

inline const IndexedRows::Page& IndexedRows::page_of(NodeId u) const {
  const Page* page = &pages_[page_of_group_[u / kRowsPerGroup]];
  while (page[1].first <= u) ++page;
  return *page;
}

inline GapCursor IndexedRows::cursor_of(const Page& page, NodeId u) const {
  const auto [place, last] = starts_[u];
  return {&page.run, degree(u), place & kEntryMask, (place & ~kEndsPage) >> kEntryBits, last};
}

EdgeId IndexedRows::first_entry(NodeId u) const {
  return u == rows() ? entries_ : page_of(u).first_entry + (starts_[u].place & kEntryMask);
}

EdgeId IndexedRows::open(NodeId u, RowPiece& piece) const {
  const Page& page = page_of(u);
  piece.next = cursor_of(page, u);
  piece.left = piece.next.count;
  piece.reader = reader_;
  const EdgeId first = page.first_entry + piece.next.index;
  piece.read_next();
  return first;
}

void IndexedRows::gather(std::span<const NodeId> nodes, AdjacencyArrays& rows) const {
  // So many cursors' cache misses overlap.
  std::array<GapCursor, 32> cursors;  // NOLINT(*-member-init)
  EdgeId* const ends = rows.offsets.data() + 1;
  EdgeId size = 0;
  for (std::size_t i = 0; i < nodes.size();) {
    const EdgeId before = size;
    std::size_t count = 0;
    for (; count < cursors.size() && i < nodes.size(); ++count) {
      NodeId u = nodes[i];
      GapCursor& cursor = cursors[count] = cursor_of(page_of(u), u);
      prefetch_gaps(cursor);
      const EdgeId first = size;
      ends[i++] = size += cursor.count;
      // The rows that follow in the page need no cursor of their own.
      while (i < nodes.size() && nodes[i] == u + 1 && (starts_[u].place & kEndsPage) == 0) {
        ends[i++] = size += degree(++u);
      }
      cursor.count = size - first;
    }
    rows.targets.resize(size + kGapsAtOnce);
    reader_({cursors.data(), count}, rows.targets.data() + before);
  }
  rows.targets.resize(size);
}

void IndexedRows::prefetch(NodeId u) const { prefetch_gaps(cursor_of(page_of(u), u)); }

}  // namespace sluice
