// Sets and sums that many threads build at once, and that don't depend on their order.
#pragma once

#include <array>
#include <atomic>
#include <functional>

#include "containers/parallel.hpp"

namespace sluice::signed_clustering {

/// Union-find without locks (Anderson and Woll), with path halving. The higher root is always hung
/// below the lower, so in the end each set's root is its first element.
class SharedSets {
 public:
  /// No element's parent is above it.
  explicit SharedSets(Buffer<NodeId> parents) : parents_(std::move(parents)) {}
  SharedSets(NodeId elements, Threads& threads)
      : SharedSets(tabulate(threads, elements, [](NodeId u) { return u; })) {}

  /// An element of the same set as u.
  [[nodiscard]] NodeId parent(NodeId u) { return cell(u).load(std::memory_order_relaxed); }

  NodeId find(NodeId u) {
    for (;;) {
      const NodeId above = parent(u);
      const NodeId next = parent(above);
      if (next == above) return above;
      cell(u).store(next, std::memory_order_relaxed);
      u = next;
    }
  }

  void join(NodeId u, NodeId v);
  /// Each element's root. Not while others join.
  Buffer<NodeId> roots(Threads& threads);

 private:
  std::atomic_ref<NodeId> cell(NodeId u) { return std::atomic_ref(parents_[u]); }

  Buffer<NodeId> parents_;
};

/// Sets a cell that threads share to `value`, if that comes before what it holds.
template <class T, class Order = std::less<>>
void keep_first(T& cell, T value, Order before = {}) {
  const std::atomic_ref shared(cell);
  T seen = shared.load(std::memory_order_relaxed);
  while (before(value, seen) &&
         !shared.compare_exchange_weak(seen, value, std::memory_order_relaxed))
    continue;
}

/// Adds to shared sums, for one task. It holds back the terms of the latest keys, since most terms
/// may go to the same few, and threads would queue for those.
class SharedSums {
 public:
  explicit SharedSums(std::span<Weight> sums) : sums_(sums) {}
  ~SharedSums() {
    for (const Held& held : held_) hand_in(held);
  }
  SharedSums(const SharedSums&) = delete;
  SharedSums& operator=(const SharedSums&) = delete;

  void add(NodeId key, Weight term) {
    Held& held = held_[key % held_.size()];
    if (held.key != key) hand_in(std::exchange(held, {key, 0}));
    held.sum += static_cast<std::uint64_t>(term);
  }

 private:
  struct Held {
    NodeId key = 0;
    std::uint64_t sum = 0;  ///< It may wrap on the way to a total that fits.
  };
  static constexpr std::size_t kHeldKeys = 64;

  void hand_in(Held held) {
    if (held.sum == 0) return;
    std::atomic_ref(sums_[held.key])
        .fetch_add(static_cast<Weight>(held.sum), std::memory_order_relaxed);
  }

  std::span<Weight> sums_;
  std::array<Held, kHeldKeys> held_{};
};

}  // namespace sluice::signed_clustering
