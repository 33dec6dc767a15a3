#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>

#include "core/types.hpp"

namespace sluice {

/// The finaliser of SplitMix64 (Steele, Lea and Flood): a bijection that mixes every bit.
constexpr std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 31);
}

/// Derives an independent seed, or a hash, from a seed and a number.
constexpr std::uint64_t mix(std::uint64_t seed, std::uint64_t value) {
  return mix(seed * 0xd1342543de82ef95ULL + (value + 1) * 0x9e3779b97f4a7c15ULL);
}

/// Maps 64 random bits evenly onto [0, bound).
constexpr std::uint64_t scale_down(std::uint64_t bits, std::uint64_t bound) {
  return static_cast<std::uint64_t>((static_cast<WideWeight>(bits >> 1) * bound) >> 63);
}

/// Unlike the standard distributions, this gives the same numbers with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mix(seed)) {}

  std::uint64_t next() { return mix(state_ += 0x9e3779b97f4a7c15ULL); }
  bool coin() { return (next() >> 63) != 0; }
  /// Uniform in [0, 1).
  double real() { return static_cast<double>(next() >> 11) * 0x1p-53; }

  /// Uniform in [0, bound).
  template <class Integer>
  Integer below(Integer bound) {
    return static_cast<Integer>(scale_down(next(), static_cast<std::uint64_t>(bound)));
  }

  template <class Range>
  void shuffle(Range&& range) {
    for (std::size_t i = std::size(range); i > 1; --i) std::swap(range[i - 1], range[below(i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace sluice
