// A code for runs of numbers that is decoded without a branch. Each run chooses four bit widths
// that suit it, and each number names one of them in two bits, much as in Stream VByte (Lemire,
// Kurz and Rupp). A run whose numbers are all alike has one width, and needs no such bits.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>

#include "containers/buffer.hpp"
#include "core/types.hpp"
#include "core/vector_width.hpp"

namespace sluice {

using Bytes = Buffer<std::uint8_t>;

/// So many bytes after the end of a code must be readable, whatever they hold.
inline constexpr std::size_t kCodePadding = 8;

inline std::uint64_t little_endian(std::uint64_t word) {
  return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
}

/// At least 57 bits from this position on.
inline std::uint64_t bits_at(const std::uint8_t* bits, std::size_t position) {
  std::uint64_t word = 0;
  std::memcpy(&word, bits + position / 8, sizeof word);
  return little_endian(word) >> (position % 8);
}

/// The step from one value to the next, with its sign in the lowest bit.
inline std::uint32_t folded_gap(std::uint32_t from, std::uint32_t to) {
  const std::uint32_t gap = to - from;
  return gap << 1 ^ (0U - (gap >> 31));
}

/// Appends runs to a code. A run's length is not stored.
class Packer {
 public:
  void numbers(std::span<const std::uint32_t> values);
  /// Stores the differences, so that values close to the one before take few bits.
  void gaps(std::span<const std::uint32_t> values);
  void weights(std::span<const Weight> values);
  /// The steps between ascending offsets, each below 2^32. They are one fewer than the offsets.
  void differences(std::span<const EdgeId> offsets);
  /// The bytes of a plain value.
  template <class Value>
  void plain(const Value& value) {
    append(code_, reinterpret_cast<const std::uint8_t*>(&value), sizeof value);
  }

  [[nodiscard]] std::span<const std::uint8_t> code() const { return code_; }
  void clear() { code_.clear(); }

 private:
  Bytes code_;
  Buffer<std::uint32_t> run_;
};

/// Reads the runs back, in the order and with the lengths that they were written with.
class Unpacker {
 public:
  explicit Unpacker(const std::uint8_t* code) : next_(code) {}

  void numbers(std::span<std::uint32_t> values);
  void gaps(std::span<std::uint32_t> values);
  void weights(std::span<Weight> values);
  /// Reads numbers as their running sums.
  void sums(std::span<EdgeId> values);
  template <class Value>
  Value plain() {
    Value value{};
    std::copy_n(next_, sizeof value, reinterpret_cast<std::uint8_t*>(&value));
    next_ += sizeof value;
    return value;
  }

 private:
  const std::uint8_t* next_;
};

/// A run of numbers, for reading from any place in it whose bits the caller has noted.
struct PackedRun {
  PackedRun() = default;
  PackedRun(const std::uint8_t* code, std::size_t count);

  /// Sets the position of each number's bits, and returns that of the end.
  [[nodiscard]] std::uint32_t list_positions(std::span<std::uint32_t> positions) const;
  /// The classes of at least 28 numbers, two bits for each.
  [[nodiscard]] std::uint64_t classes_from(std::size_t index) const {
    return bits_at(classes, index * class_bits);
  }

  const std::uint8_t* classes = nullptr;  ///< With one width, any bytes that can be read.
  const std::uint8_t* bits = nullptr;
  std::array<std::uint32_t, 4> widths{};
  std::array<std::uint32_t, 4> masks{};
  std::size_t class_bits = 0;  ///< For each number.
};

/// Some numbers of a run, which are folded gaps.
struct GapCursor {
  const PackedRun* run;
  std::size_t count;
  std::size_t index;
  std::size_t position;  ///< In bits.
  std::uint32_t last;    ///< The value that the first gap starts from.
};

/// A GapReader may write so many values, and read so many bytes, beyond those that it is asked for.
inline constexpr std::size_t kGapsAtOnce = 16;
inline constexpr std::size_t kGapPadding = 4 * kGapsAtOnce + kCodePadding;

/// Writes the values of all cursors, one after another. A cursor whose count is a multiple of
/// kGapsAtOnce is left at the number that follows.
using GapReader = void (*)(std::span<GapCursor> cursors, std::uint32_t* values);
GapReader gap_reader(VectorWidth width);
/// The reader without vectors.
void read_single_gaps(std::span<GapCursor> cursors, std::uint32_t* values);

}  // namespace sluice
