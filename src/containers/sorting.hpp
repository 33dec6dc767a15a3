// The standard sorts with a heartbeat, for ranges that grow with the input.
#pragma once

#include <algorithm>
#include <functional>
#include <iterator>

#include "containers/vector.hpp"
#include "core/heartbeat.hpp"

namespace sluice {

/// Calls sort(order), where `order` compares the keys of two elements.
template <class Sort, class Less, class Key>
void with_heartbeats(const Sort& sort, const Less& less, const Key& key) {
  constexpr unsigned kComparisonsPerBeat = 1 << 14;
  unsigned comparisons = 0;
  sort([&](const auto& a, const auto& b) __attribute__((always_inline)) {
    if (++comparisons % kComparisonsPerBeat == 0) [[unlikely]] {
      rare_heartbeat();
    }
    return less(std::invoke(key, a), std::invoke(key, b));
  });
}

template <class Range, class Less = std::less<>, class Key = std::identity>
void long_sort(Range&& range, const Less& less = {}, const Key& key = {}) {
  with_heartbeats([&](const auto& order) { std::sort(range.begin(), range.end(), order); }, less,
                  key);
}

/// std::stable_sort takes memory that no budget sees, so it gets only short pieces.
template <class Iterator, class Order>
void merge_sort(Iterator begin, Iterator end, const Order& order,
                Vector<std::iter_value_t<Iterator>>& left) {
  constexpr std::ptrdiff_t kShortPiece = 512;
  if (end - begin <= kShortPiece) return std::stable_sort(begin, end, order);
  Iterator right = begin + (end - begin) / 2;
  left.reserve(right - begin);
  merge_sort(begin, right, order, left);
  merge_sort(right, end, order, left);
  left.assign(std::make_move_iterator(begin), std::make_move_iterator(right));
  for (auto next = left.begin(); next != left.end();) {
    *begin++ = std::move(right != end && order(*right, *next) ? *right++ : *next++);
  }
}

template <class Range, class Less = std::less<>, class Key = std::identity>
void long_stable_sort(Range&& range, const Less& less = {}, const Key& key = {}) {
  Vector<std::iter_value_t<decltype(range.begin())>> left;
  with_heartbeats([&](const auto& order) { merge_sort(range.begin(), range.end(), order, left); },
                  less, key);
}

}  // namespace sluice
