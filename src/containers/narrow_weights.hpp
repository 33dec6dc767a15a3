// Edge weights in as few bytes as the largest needs. One loop reads all widths, at the price of a
// mask, so that no algorithm is compiled once for each.
#pragma once

#include <bit>
#include <cstring>
#include <span>

#include "containers/buffer.hpp"
#include "core/threads.hpp"

namespace sluice {

/// Weights of `width` bytes each. With a width of 0, all are 1.
class WeightView {
 public:
  WeightView() = default;
  /// Null means all ones.
  explicit WeightView(const Weight* plain) {
    if (plain != nullptr) *this = {reinterpret_cast<const std::uint8_t*>(plain), sizeof(Weight)};
  }
  /// A whole Weight must be readable at each place.
  WeightView(const std::uint8_t* bytes, std::size_t width)
      : bytes_(bytes), width_(width), mask_(~std::uint64_t{0} >> (64 - 8 * width)) {}

  [[nodiscard]] std::size_t width() const { return width_; }

  [[nodiscard, gnu::always_inline]] Weight front() const {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes_, sizeof word);
    if constexpr (std::endian::native == std::endian::big) word >>= std::countl_zero(mask_);
    return static_cast<Weight>(word & mask_);
  }
  /// Drops the first weights.
  void skip(EdgeId count = 1) { bytes_ += count * width_; }
  void prefetch(EdgeId entry) const { __builtin_prefetch(bytes_ + entry * width_); }

 private:
  static constexpr Weight kOne = 1;

  const std::uint8_t* bytes_ = reinterpret_cast<const std::uint8_t*>(&kOne);
  std::size_t width_ = 0;
  std::uint64_t mask_ = ~std::uint64_t{0};
};

class NarrowWeights {
 public:
  /// All of a weight's bits, for `grow`.
  static std::uint64_t bits_of(std::span<const Weight> weights);

  /// Makes room for `size` weights in all, of which the new ones have no bits but `bits`, and are
  /// yet to be stored. With no bits they are all 1, unless earlier ones aren't.
  void grow(EdgeId size, std::uint64_t bits, Threads& threads);
  /// Threads may store different ranges at the same time.
  void store(EdgeId first, std::span<const Weight> weights);
  void shrink_to_fit() { bytes_.shrink_to_fit(); }

  /// It lasts until the array grows or shrinks.
  [[nodiscard]] WeightView view() const {
    return width_ == 0 ? WeightView() : WeightView(bytes_.data(), width_);
  }

 private:
  Buffer<std::uint8_t> bytes_;
  EdgeId size_ = 0;
  std::size_t width_ = 0;
};

}  // namespace sluice
