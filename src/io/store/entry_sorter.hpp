// Sorts entries that come in any order into compact rows, in bounded memory. It is a distribution
// sort: the entries are dealt out to ranges of rows, which wait on a tape, and a range that is
// still too large is dealt out again.
#pragma once

#include "io/store/repeats.hpp"
#include "io/store/row_store.hpp"

namespace sluice {

struct RowEntry {
  NodeId row;
  NodeId target;
  Weight weight;
};

inline constexpr double kLeastSortBytes = 384 << 10;

/// The memory that suits a sorter of so many entries, where `room` is spare.
double sort_bytes_for(double entries, double room);

class EntrySorter {
 public:
  /// For about `expected` entries in the rows from `first` up to `end`. It takes about `bytes` of
  /// memory, and that again for each further thread, unless a single row needs more.
  EntrySorter(Storage& storage, NodeId first, NodeId end, EdgeId expected, double bytes);

  void add(const RowEntry& entry) {
    const std::size_t index = std::uint64_t{entry.row - first_} >> shift_;
    Bucket& bucket = buckets_[index];
    const std::size_t place = index * piece_size_ + bucket.waiting;
    rows_[place] = entry.row;
    targets_[place] = entry.target;
    if (entry.weight != 1 && weights_.empty()) [[unlikely]] {
      weights_.assign(rows_.size(), 1);
    }
    if (!weights_.empty()) weights_[place] = entry.weight;
    if (++bucket.waiting == piece_size_) [[unlikely]] {
      flush(index);
    }
  }

  /// Appends every row of the range. Throws StorageFull.
  void drain(const RowRules& rules, Threads& threads, RowStore& into);

 private:
  struct Bucket {
    std::size_t waiting = 0;
    EdgeId entries = 0;  ///< On the tape.
    Tape::Place last{};  ///< Each piece names the one before it.
  };
  struct Piece;
  struct Worker;
  struct SortedPages;

  void flush(std::size_t index);
  [[nodiscard]] NodeId first_of(std::size_t index) const;
  [[nodiscard]] bool is_too_large(std::size_t index) const;
  /// Returns the place of the piece before. Without `whole`, it reads only the rows.
  Tape::Place read_piece(Tape::Place place, bool whole, Piece& piece) const;
  void gather(std::size_t index, Worker& worker) const;
  void deal_again(std::size_t index, const RowRules& rules, RowStore& into) const;

  Storage& storage_;
  NodeId first_;
  NodeId end_;
  double bytes_;
  int shift_ = 0;
  std::size_t piece_size_;
  Vector<Bucket> buckets_;
  Buffer<NodeId> rows_;
  Buffer<NodeId> targets_;
  Buffer<Weight> weights_;  ///< Empty while all have been 1.
  bool weighted_ = false;
  Packer packer_;
  Tape tape_;
};

}  // namespace sluice
