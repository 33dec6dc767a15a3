#pragma once

#include <sluice/sluice.h>

#include <concepts>
#include <cstdint>
#include <exception>
#include <initializer_list>
#include <memory>
#include <ranges>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The inline namespace keeps these names apart from the library's own in a static link.
namespace sluice {
inline namespace api {

inline constexpr std::int64_t unknown = SLUICE_UNKNOWN;
inline constexpr std::int32_t pending = SLUICE_PENDING;

inline std::string_view version() { return sluice_version(); }
inline std::int32_t version_number() { return sluice_version_number(); }

/// what() is the library's message, and status() one of the SLUICE_ERROR constants.
class Error : public std::runtime_error {
 public:
  Error(sluice_status status, const std::string& message)
      : std::runtime_error(message), status_(status) {}
  [[nodiscard]] sluice_status status() const noexcept { return status_; }
  /// For C libraries built on this wrapper: leaves the message for sluice_last_error.
  [[nodiscard]] sluice_status report() const noexcept {
    return sluice_set_last_error(status_, what());
  }

 private:
  sluice_status status_;
};

template <class T>
concept Index = std::same_as<T, std::int32_t> || std::same_as<T, std::int64_t>;

/// Compressed rows: row i is entries[offsets[i]] up to entries[offsets[i + 1]]. Empty weights mean
/// all ones. `Csr{offsets, neighbors}` deduces the width from any contiguous range.
template <Index Int>
struct Csr {
  std::span<const Int> offsets;
  std::span<const Int> entries;
  std::span<const Int> node_weights = {};
  /// One for each entry of a graph or a push, and one for each net of a hypergraph input.
  std::span<const Int> edge_weights = {};
};

template <class Range, class... Rest>
Csr(Range&&, Rest&&...) -> Csr<std::ranges::range_value_t<Range>>;

namespace detail {

template <auto destroy>
struct Destroyer {
  template <class T>
  void operator()(T* handle) const noexcept {
    destroy(handle);
  }
};

template <class T, auto destroy>
using Handle = std::unique_ptr<T, Destroyer<destroy>>;

/// Callbacks run on the calling thread, so their exception waits here until the C call returns.
inline thread_local std::exception_ptr callback_exception;

/// Runs a callback's body, which says whether to go on, and keeps its exception out of C.
template <class Body>
std::int32_t shielded(const Body& body) noexcept {
  try {
    return !callback_exception && body() ? 0 : 1;
  } catch (...) {
    callback_exception = std::current_exception();
    return 1;
  }
}

/// Throws a callback's exception or the error. False means SLUICE_UNBALANCED.
inline bool check(sluice_status status) {
  if (callback_exception) std::rethrow_exception(std::exchange(callback_exception, nullptr));
  if (status < 0) throw Error(status, sluice_last_error());
  return status == SLUICE_OK;
}

/// Calls make(args..., &out). The handle has its owner before anything is thrown.
template <class Owner, class Make, class... Args>
Owner create(Make make, Args... args) {
  typename Owner::pointer out = nullptr;
  const sluice_status status = make(args..., &out);
  Owner owner(out);
  check(status);
  return owner;
}

template <Index Int, class Narrow, class Wide>
constexpr auto by_width(Narrow narrow, Wide wide) {
  if constexpr (sizeof(Int) == 4) {
    return narrow;
  } else {
    return wide;
  }
}

/// The array must have `count` values.
template <class T>
T* required_array(std::span<T> array, std::int64_t count, const char* name) {
  if (std::ssize(array) != count) {
    throw Error(SLUICE_ERROR_ARGUMENT, std::string(name) + " has " + std::to_string(array.size()) +
                                           " values, but needs " + std::to_string(count));
  }
  return array.data();
}

/// Null if the array is left out; otherwise it must have `count` values.
template <class T>
T* optional_array(std::span<T> array, std::int64_t count, const char* name) {
  return array.empty() ? nullptr : required_array(array, count, name);
}

/// A parameter for the C functions that take only 64 bits. It accepts a list in braces or a
/// contiguous range of either width, and views a 64-bit range in place.
class Integers {
 public:
  Integers() = default;
  Integers(std::initializer_list<std::int64_t> list) : copy_(list), view_(copy_) {}
  template <std::ranges::contiguous_range Range>
  requires Index<std::ranges::range_value_t<Range>> Integers(const Range& range) {
    if constexpr (std::same_as<std::ranges::range_value_t<Range>, std::int64_t>) {
      view_ = range;
    } else {
      copy_.assign(std::ranges::begin(range), std::ranges::end(range));
      view_ = copy_;
    }
  }
  Integers(const Integers&) = delete;
  Integers& operator=(const Integers&) = delete;

  [[nodiscard]] std::span<const std::int64_t> view() const { return view_; }
  [[nodiscard]] const std::int64_t* data() const { return view_.data(); }
  [[nodiscard]] std::int64_t count() const { return std::ssize(view_); }

 private:
  std::vector<std::int64_t> copy_;
  std::span<const std::int64_t> view_;
};

/// The number of rows. The library checks that offsets ascend, so only the last is checked here.
template <class Int>
std::int64_t rows_of(const Csr<Int>& csr) {
  if (csr.offsets.empty()) return 0;
  if (csr.offsets.back() > std::ssize(csr.entries)) {
    throw Error(SLUICE_ERROR_ARGUMENT, "the offsets end at " + std::to_string(csr.offsets.back()) +
                                           ", but there are only " +
                                           std::to_string(csr.entries.size()) + " entries");
  }
  return std::ssize(csr.offsets) - 1;
}

}  // namespace detail
}  // namespace api
}  // namespace sluice
