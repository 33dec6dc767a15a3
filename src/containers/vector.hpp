#pragma once

#include <cstddef>
#include <iterator>
#include <limits>
#include <type_traits>
#include <vector>

#include "core/allocation.hpp"

namespace sluice {

/// Stands for an element that is to be left as the memory has it.
struct Unset {};

/// Charges a container to the run's budget.
template <class T>
struct Allocator {
  using value_type = T;

  Allocator() = default;
  template <class U>
  Allocator(const Allocator<U>& /*other*/) noexcept {}  // NOLINT(*-explicit-*): as std::allocator.
  friend bool operator==(const Allocator&, const Allocator&) { return true; }

  T* allocate(std::size_t count) {
    void* const block = allocate_bytes(checked_bytes(count, size()) + slack());
    if constexpr (slack() == 0) return static_cast<T*>(block);
    // The byte before the elements says how far into the block they start.
    const std::size_t lead = slack() - reinterpret_cast<std::size_t>(block) % alignof(T);
    unsigned char* const elements = static_cast<unsigned char*>(block) + lead;
    elements[-1] = static_cast<unsigned char>(lead);
    return reinterpret_cast<T*>(elements);
  }

  void construct(T* /*element*/, Unset /*tag*/) noexcept {}

  void deallocate(T* elements, std::size_t count) noexcept {
    auto* block = reinterpret_cast<unsigned char*>(elements);
    if constexpr (slack() != 0) block -= block[-1];
    release_bytes(block, count * size() + slack());
  }

 private:
  // Functions, so that T may be incomplete where the container is declared.
  static constexpr std::size_t size() { return sizeof(T); }  // NOLINT(bugprone-sizeof-expression)
  static constexpr std::size_t slack() {
    static_assert(alignof(T) <= std::numeric_limits<unsigned char>::max());
    return alignof(T) > __STDCPP_DEFAULT_NEW_ALIGNMENT__ ? alignof(T) : 0;
  }
};

/// The vector for everything in the library, so that nothing that grows goes uncounted.
template <class T>
using Vector = std::vector<T, Allocator<T>>;

/// As much of an iterator as a vector's constructor needs.
struct UnsetIterator {
  using iterator_category = std::random_access_iterator_tag;
  using value_type = Unset;
  using difference_type = std::ptrdiff_t;
  using pointer = const Unset*;
  using reference = Unset;

  Unset operator*() const { return {}; }
  UnsetIterator& operator+=(difference_type more) {
    place += more;
    return *this;
  }
  UnsetIterator& operator++() { return *this += 1; }
  UnsetIterator& operator--() { return *this += -1; }
  difference_type operator-(const UnsetIterator& other) const { return place - other.place; }
  bool operator==(const UnsetIterator&) const = default;

  difference_type place;
};

/// A vector whose elements are yet to be written, so that several threads can be the first to.
template <class T>
Vector<T> unset_vector(std::size_t size) {
  static_assert(std::is_trivial_v<T>);
  return Vector<T>(UnsetIterator{0}, UnsetIterator{static_cast<std::ptrdiff_t>(size)});
}

}  // namespace sluice
