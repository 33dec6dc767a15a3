// Parallel loops over arrays, with the results of their serial versions. An array that is as long
// as the input should be made by one of them: even filling it is too long a step for one thread.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "containers/buffer.hpp"
#include "core/threads.hpp"

namespace sluice {

/// The length of a task whose steps take a nanosecond or two each.
inline constexpr std::size_t kLightGrain = 1 << 13;

/// A loop with so many tasks keeps any number of threads busy, and longer ones cost less upkeep.
inline constexpr std::size_t kEnoughTasks = 256;

/// Runs step(i) for each i below `size`.
template <class Index, class Step>
void parallel_for(Threads& threads, Index size, const Step& step, std::size_t grain = kLightGrain) {
  threads.for_ranges(size, grain, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) step(i);
  });
}

/// The array of value_of(i), for each i below `size`.
template <class Index, class ValueOf>
auto tabulate(Threads& threads, Index size, const ValueOf& value_of,
              std::size_t grain = kLightGrain) {
  Buffer<decltype(value_of(size))> values(size);
  parallel_for(
      threads, size, [&, out = values.data()](Index i) { out[i] = value_of(i); }, grain);
  return values;
}

template <class T>
Buffer<T> filled(Threads& threads, std::size_t size, T value) {
  Buffer<T> values(size);
  threads.for_ranges(size, 4 * kLightGrain / sizeof(T), [&](std::size_t begin, std::size_t end) {
    std::fill(values.data() + begin, values.data() + end, value);
  });
  return values;
}

/// Adds up sum_of(begin, end) over the pieces of a range, in their order.
template <class Index, class SumOf>
auto parallel_sum(Threads& threads, Index size, std::size_t grain, const SumOf& sum_of) {
  using Sum = decltype(sum_of(size, size));
  if (static_cast<std::size_t>(size) <= grain) return sum_of(Index{0}, size);
  Vector<Sum> sums((size + grain - 1) / grain);
  threads.for_ranges(size, grain,
                     [&](Index begin, Index end) { sums[begin / grain] = sum_of(begin, end); });
  return std::accumulate(sums.begin(), sums.end(), Sum{});
}

/// Replaces each value by the sum of those before it, and returns the sum of all.
template <class T>
T exclusive_sums(Threads& threads, std::span<T> values) {
  Buffer<T> starts(values.size() / kLightGrain + 2, 0);
  const auto piece = [&](std::size_t begin, std::size_t end) {
    return values.subspan(begin, end - begin);
  };
  threads.for_ranges(values.size(), kLightGrain, [&](std::size_t begin, std::size_t end) {
    for (const T value : piece(begin, end)) starts[begin / kLightGrain + 1] += value;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  threads.for_ranges(values.size(), kLightGrain, [&](std::size_t begin, std::size_t end) {
    T sum = starts[begin / kLightGrain];
    for (T& value : piece(begin, end)) sum += std::exchange(value, sum);
  });
  return starts.back();
}

/// Replaces `all` by the parts, one after another.
template <class Parts, class T>
void concatenate(Threads& threads, const Parts& parts, Buffer<T>& all) {
  Buffer<std::size_t> starts(parts.size() + 1, 0);
  for (std::size_t i = 0; i < parts.size(); ++i) starts[i + 1] = starts[i] + parts[i].size();
  all.clear();
  all.resize(starts.back());
  const std::size_t grain = 1 + kLightGrain * parts.size() / (all.size() + 1);
  parallel_for(
      threads, parts.size(),
      [&](std::size_t i) { std::copy(parts[i].begin(), parts[i].end(), all.data() + starts[i]); },
      grain);
}

/// What produce(begin, end, part) appends to `part` for each piece of a range, in their order.
template <class T, class Index, class Produce>
Buffer<T> parallel_collect(Threads& threads, Index size, std::size_t grain,
                           const Produce& produce) {
  Vector<Buffer<T>> parts((size + grain - 1) / grain);
  threads.for_ranges(size, grain, [&](Index begin, Index end) {
    Buffer<T> part;
    produce(begin, end, part);
    parts[begin / grain] = std::move(part);
  });
  if (parts.size() == 1) return std::move(parts[0]);
  Buffer<T> all;
  concatenate(threads, parts, all);
  return all;
}

/// The numbers below some size, grouped by a key and ascending within each group.
struct Grouping {
  [[nodiscard]] std::span<const NodeId> of(NodeId key) const {
    return {items.data() + starts[key], items.data() + starts[key + 1]};
  }

  Buffer<NodeId> starts;  ///< One more than there are keys.
  Buffer<NodeId> items;
};

/// A stable counting sort of the positions in `key_of`, whose values lie below `keys`. Its span is
/// short for any number of keys, unless nearly all positions have the same few.
Grouping group_by(Threads& threads, std::span<const NodeId> key_of, NodeId keys);

}  // namespace sluice
