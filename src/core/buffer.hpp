#pragma once

#include <memory>
#include <new>
#include <utility>
#include <vector>

namespace sluice {

template <class T>
struct UninitializedAllocator : std::allocator<T> {
  template <class U>
  struct rebind {
    using other = UninitializedAllocator<U>;
  };
  template <class U>
  void construct(U* place) noexcept {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    ::new (static_cast<void*>(place)) U(std::forward<Arguments>(arguments)...);
  }
};

/// A vector that leaves new elements uninitialised unless given a value, so that pages which are
/// never written cost neither time nor memory.
template <class T>
using Buffer = std::vector<T, UninitializedAllocator<T>>;

/// Gives a container's memory back, which `clear` does not.
template <class Container>
void release(Container& container) {
  Container().swap(container);
}

}  // namespace sluice
