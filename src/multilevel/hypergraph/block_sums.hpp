#pragma once

#include <algorithm>
#include <span>

#include "containers/buffer.hpp"
#include "core/types.hpp"

namespace sluice::multilevel::hyper {

/// For each row, a sum for each of the few blocks that it has one for, ordered by block. Memory
/// follows the entries, not rows times k: a full row moves to a larger place.
template <class Sum>
class BlockSums {
 public:
  // Padding would take a quarter of the memory.
#pragma pack(push, 4)
  struct Entry {
    BlockId block;
    Sum sum;
  };
#pragma pack(pop)

  /// No row will have more than `longest` entries.
  explicit BlockSums(std::uint32_t longest = kMaxBlocks) : longest_(longest) {}

  /// New rows are empty.
  void grow(std::size_t rows) {
    if (rows > rows_.size()) rows_.resize(rows);
  }

  /// Valid until the next change to any row.
  [[nodiscard]] std::span<const Entry> operator[](NodeId row) const {
    return {entries_.data() + rows_[row].start, rows_[row].size};
  }

  /// 0 if there is none.
  [[nodiscard]] Sum sum(NodeId row, BlockId block) const {
    const std::span<const Entry> entries = (*this)[row];
    if (entries.size() > kShortRow) {
      const auto place = std::ranges::lower_bound(entries, block, {}, &Entry::block);
      return place != entries.end() && place->block == block ? place->sum : 0;
    }
    Sum found = 0;
    for (const Entry& entry : entries) found += entry.block == block ? entry.sum : 0;
    return found;
  }

  /// The entries must be in order.
  void assign(NodeId row, std::span<const Entry> entries) {
    Row& place = rows_[row];
    const auto size = static_cast<std::uint32_t>(entries.size());
    place.size = 0;
    if (size > place.capacity) enlarge(place, size + size / kSpareShare + 1);
    for (const Entry& entry : entries) entries_[place.start + place.size++] = entry;
  }

  /// Returns the sum before. An entry that reaches 0 goes, unless `keep_zero`.
  [[gnu::always_inline]] Sum add(NodeId row, BlockId block, Sum change, bool keep_zero = false) {
    Row& place = rows_[row];
    Entry* entry = entries_.data() + place.start;
    Entry* const end = entry + place.size;
    if (place.size > kShortRow)
      entry = std::ranges::lower_bound(entry, end, block, {}, &Entry::block);
    while (entry != end && entry->block < block) ++entry;
    if (entry == end || entry->block != block) {
      insert(place, static_cast<std::size_t>(end - entry), {block, change});
      return 0;
    }
    const Sum before = entry->sum;
    entry->sum += change;
    if (entry->sum == 0 && !keep_zero) {
      for (--place.size; entry + 1 != end; ++entry) entry[0] = entry[1];
    }
    return before;
  }

 private:
  /// A scan of so many entries is quicker than a binary search.
  static constexpr std::size_t kShortRow = 32;
  /// A new row, and a small store, leave this share of their size free.
  static constexpr std::uint32_t kSpareShare = 4;
  static constexpr std::size_t kSmallStore = 1 << 15;

  struct Row {
    std::size_t start = 0;
    std::uint32_t size = 0;
    std::uint32_t capacity = 0;
  };

  void insert(Row& row, std::size_t followers, Entry entry) {
    if (row.size == row.capacity) enlarge(row, 2);
    Entry* place = entries_.data() + row.start + row.size++;
    for (; followers > 0; --followers, --place) place[0] = place[-1];
    *place = entry;
  }

  [[gnu::noinline]] void enlarge(Row& row, std::uint32_t least) {
    const std::size_t old = row.start;
    if (old + row.capacity != entries_.size()) row.start = entries_.size();
    row.capacity = std::min(longest_, std::max(least, row.capacity + (row.capacity + 1) / 2));
    // A small buffer would double by itself, and there may be hundreds.
    const std::size_t size = row.start + row.capacity;
    if (size > entries_.capacity() && size < kSmallStore)
      entries_.reserve(size + size / kSpareShare);
    entries_.resize(size);
    if (row.start != old) std::copy_n(entries_.data() + old, row.size, entries_.data() + row.start);
  }

  std::uint32_t longest_;
  Vector<Row> rows_;
  Buffer<Entry> entries_;
};

}  // namespace sluice::multilevel::hyper
