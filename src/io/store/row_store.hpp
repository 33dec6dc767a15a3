// A graph's rows as compact pages on a tape, and the ways to pass over them.
#pragma once

#include <numeric>

#include "core/random.hpp"
#include "core/threads.hpp"
#include "graph/compact_rows.hpp"
#include "io/store/tape.hpp"

namespace sluice {

struct RowCounts {
  RowCounts() = default;
  explicit RowCounts(const Adjacency& page) : rows(page.rows), entries(page.entries()) {
    EdgeId sum = 0;
    for (NodeId row = 0; row < rows; ++row) {
      sum += page.degree(row) * page.degree(row);
      longest_row = std::max(longest_row, page.degree(row));
    }
    squared_degrees = static_cast<double>(sum);
    weight = static_cast<double>(entries);
    if (page.target_weights == nullptr || rows == 0) return;
    const Weight* const first = page.target_weights + page.offsets[0];
    weight = static_cast<double>(std::reduce(first, first + entries, WideWeight{0}));
  }

  NodeId rows = 0;
  EdgeId entries = 0;
  EdgeId longest_row = 0;
  double squared_degrees = 0;
  double weight = 0;  ///< Of the entries.
};

class RowStore {
 public:
  struct Page {
    NodeId first;  ///< The rows before it. If the rows came in order, this is the first one's id.
    NodeId rows;
    Tape::Place place;
    const std::uint8_t* borrowed = nullptr;  ///< If the code is not on the tape.
  };

  /// What a thread reads pages with.
  class Reader {
   public:
    /// The page lasts until the next call, and may be changed.
    RowPage& read(const RowStore& store, std::size_t page) {
      const Page& wanted = store.pages_[page];
      page_.unpack(wanted.borrowed != nullptr ? wanted.borrowed
                                              : store.tape_.get(wanted.place, code_));
      return page_;
    }

   private:
    Bytes code_;
    RowPage page_;
  };

  explicit RowStore(Storage& storage) : tape_(storage) {}

  /// `code` is what pack_rows made of the rows that were counted.
  void add_page(std::span<const std::uint8_t> code, const RowCounts& counts) {
    add({totals_.rows, counts.rows, tape_.put(code)}, counts);
  }
  /// The same for a code that outlives the store, and is followed by kCodePadding bytes.
  void borrow_page(const std::uint8_t* code, const RowCounts& counts) {
    add({totals_.rows, counts.rows, {}, code}, counts);
  }
  void seal() { tape_.seal(); }
  void spill_excess() { tape_.spill_excess(); }
  /// For a last pass, which frees the pages behind it.
  void forget_before(std::size_t page) { tape_.forget_before(pages_[page].place); }

  [[nodiscard]] std::span<const Page> pages() const { return pages_; }
  [[nodiscard]] NodeId rows() const { return totals_.rows; }
  [[nodiscard]] EdgeId entries() const { return totals_.entries; }
  [[nodiscard]] EdgeId longest_row() const { return totals_.longest_row; }
  [[nodiscard]] double mean_row_weight() const { return totals_.weight / std::max(rows(), 1U); }
  /// Whether the degrees' deviation exceeds their mean, as in a social network and not in a mesh.
  [[nodiscard]] bool is_skewed() const {
    const auto sum = static_cast<double>(totals_.entries);
    return totals_.squared_degrees * totals_.rows > 2 * sum * sum;
  }
  [[nodiscard]] double bytes() const { return tape_.bytes(); }

 private:
  void add(const Page& page, const RowCounts& counts) {
    pages_.push_back(page);
    totals_.rows += counts.rows;
    totals_.entries += counts.entries;
    totals_.longest_row = std::max(totals_.longest_row, counts.longest_row);
    totals_.weight += counts.weight;
    totals_.squared_degrees += counts.squared_degrees;
  }

  Tape tape_;
  Vector<Page> pages_;
  RowCounts totals_;
};

/// Runs work(i, output) for i from 0 to count - 1 in parallel, and take(output) for each in order
/// on the calling thread. The outputs are reused.
template <class Output, class Work, class Take>
void map_in_order(std::size_t count, Threads& threads, const Work& work, const Take& take) {
  struct alignas(64) Slot {
    std::size_t index = 0;
    Output output{};
  };
  Vector<Slot> slots(threads.count() == 1 ? 1 : 2 * threads.count());
  std::size_t next = 0;
  threads.pipeline(
      slots.size(), [&](std::size_t slot) { return (slots[slot].index = next++) < count; },
      [&](std::size_t slot) { work(slots[slot].index, slots[slot].output); },
      [&](std::size_t slot) { take(slots[slot].output); });
}

/// The same for work that reads what `take` changes. The range is cut into a few stripes, and a
/// wave takes the next index of each. All work of a wave is done before any is taken, so the result
/// doesn't depend on the threads, and neighbouring indices still see each other's changes. Each
/// stripe starts at a random place: in an order by colour, equal places hold neighbours.
template <class Output, class Work, class Take>
void map_in_waves(std::size_t count, std::uint64_t seed, Threads& threads, const Work& work,
                  const Take& take) {
  // More stripes serve more threads, and leave more of the work unaware of the rest of its wave.
  constexpr std::size_t kShortestStripe = 16;
  constexpr std::size_t kMostStripes = 32;
  const std::size_t stripes = std::clamp<std::size_t>(count / kShortestStripe, 1, kMostStripes);
  const std::size_t length = (count + stripes - 1) / stripes;
  struct alignas(64) Slot {
    Output output{};
  };
  Vector<Slot> slots(stripes);
  for (std::size_t step = 0; step < length; ++step) {
    const std::size_t width = (count - step + length - 1) / length;
    threads.for_each(width, [&](std::size_t i) {
      const std::size_t size = std::min(length, count - i * length);
      work(i * length + (scale_down(mix(seed, i), size) + step) % size, slots[i].output);
    });
    for (std::size_t i = 0; i < width; ++i) take(slots[i].output);
  }
}

}  // namespace sluice
