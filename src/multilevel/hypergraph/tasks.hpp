// How the hypergraph engine cuts its loops into tasks and steps.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>

#include "core/random.hpp"
#include "graph/adjacency.hpp"

namespace sluice::multilevel::hyper {

/// The pins of a task that spends a few nanoseconds on each.
inline constexpr std::size_t kPinsPerTask = 2048;

/// The number of rows that hold so many entries, on average.
inline std::size_t rows_holding(const Adjacency& rows, std::size_t entries = kPinsPerTask) {
  return 1 + entries * rows.rows / (rows.entries() + rows.rows + 1);
}

/// Deals items out to a power of two of synchronous steps without sorting them: every step gets
/// one item, drawn at random, of each window of so many consecutive items.
struct SubRounds {
  [[nodiscard]] std::size_t windows(std::size_t items) const { return (items + steps - 1) / steps; }
  /// In the last window it may lie beyond the items.
  [[nodiscard]] std::size_t item(std::size_t step, std::size_t window) const {
    return window * steps + ((step ^ mix(seed + window)) & (steps - 1));
  }

  std::size_t steps;
  std::uint64_t seed;
};

/// A cell that the tasks of one loop share. The end of the loop orders their accesses.
template <class T>
T load_shared(T& cell) {
  return std::atomic_ref(cell).load(std::memory_order_relaxed);
}
template <class T>
void store_shared(T& cell, T value) {
  std::atomic_ref(cell).store(value, std::memory_order_relaxed);
}
template <class T>
void add_shared(T& cell, T change) {
  std::atomic_ref(cell).fetch_add(change, std::memory_order_relaxed);
}

}  // namespace sluice::multilevel::hyper
