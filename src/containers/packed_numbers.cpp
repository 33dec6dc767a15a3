// A run is its widest width, the other three if it has them, the two-bit classes, and the bits.
#include "containers/packed_numbers.hpp"

#include <array>
#include <bit>
#include <cstring>

namespace sluice {
namespace {

constexpr std::size_t kClasses = 4;
constexpr unsigned kClassBits = 2;
constexpr std::size_t kClassesPerByte = 8 / kClassBits;
constexpr std::uint8_t kHasClasses = 0x80;
/// The widths are chosen from at most so many of a run's numbers.
constexpr std::size_t kSample = 96;

using Widths = std::array<unsigned, kClasses>;  ///< Ascending.

std::uint64_t mask_of(unsigned width) { return (std::uint64_t{1} << width) - 1; }

std::uint32_t unfolded(std::uint32_t gap) { return gap >> 1 ^ (0U - (gap & 1)); }

class BitWriter {
 public:
  explicit BitWriter(std::uint8_t* start) : next_(start) {}

  void put(std::uint64_t value, unsigned width) {
    word_ |= value << filled_;
    filled_ += width;
    const std::uint64_t stored = little_endian(word_);
    std::memcpy(next_, &stored, sizeof stored);
    next_ += filled_ / 8;
    word_ >>= filled_ & ~7U;
    filled_ %= 8;
  }
  [[nodiscard]] std::uint8_t* end() const { return next_ + (filled_ > 0 ? 1 : 0); }

 private:
  std::uint8_t* next_;
  std::uint64_t word_ = 0;
  unsigned filled_ = 0;
};

/// Adds the widths one at a time, each where it saves most. All four are the same if the saving
/// doesn't pay for the classes.
Widths choose_widths(std::span<const std::uint32_t> values) {
  std::uint32_t all = 0;
  for (const std::uint32_t value : values) all |= value;
  const auto widest = static_cast<unsigned>(std::bit_width(all));
  Widths widths{widest, widest, widest, widest};
  if (widest <= kClassBits) return widths;
  const std::size_t count = std::min(values.size(), kSample);
  std::array<unsigned, 33> counts{};
  // An irregular stride, since the rows of a grid repeat their pattern.
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t fraction = static_cast<std::uint32_t>(i * 0x9e3779b1U);
    ++counts[std::bit_width(values[count < kSample ? i : fraction * values.size() >> 32])];
  }
  std::size_t saved = 0;
  for (std::size_t added = 1; added < kClasses; ++added) {
    unsigned best = widest;
    unsigned best_saving = 0;
    const unsigned* above = widths.data();
    for (unsigned width = 0, covered = 0; width < widest; ++width) {
      covered += counts[width];
      for (; *above == width; ++above) covered = 0;
      if (covered * (*above - width) <= best_saving) continue;
      best_saving = covered * (*above - width);
      best = width;
    }
    widths[kClasses - 2] = best;
    std::ranges::sort(widths);
    saved += best_saving;
  }
  return saved > kClassBits * count ? widths : Widths{widest, widest, widest, widest};
}

/// Calls take(i, number) for each number of a run, and returns the run's end.
template <class Take>
[[gnu::always_inline]] inline const std::uint8_t* unpack(const std::uint8_t* code,
                                                         std::size_t count, Take take) {
  const unsigned widest = *code & ~kHasClasses;
  std::size_t position = 0;
  if ((*code++ & kHasClasses) == 0) {
    const std::uint64_t mask = mask_of(widest);
    for (std::size_t i = 0; i < count; ++i, position += widest) {
      take(i, static_cast<std::uint32_t>(bits_at(code, position) & mask));
    }
    return code + (position + 7) / 8;
  }
  const std::array<std::size_t, kClasses> widths{code[0], code[1], code[2], widest};
  const std::array masks{mask_of(code[0]), mask_of(code[1]), mask_of(code[2]), mask_of(widest)};
  const std::uint8_t* const classes = code + kClasses - 1;
  const std::uint8_t* const bits = classes + (count + kClassesPerByte - 1) / kClassesPerByte;
  const auto next = [&](std::size_t i, unsigned byte) __attribute__((always_inline)) {
    const std::size_t own = byte % kClasses;
    take(i, static_cast<std::uint32_t>(bits_at(bits, position) & masks[own]));
    position += widths[own];
  };
  std::size_t i = 0;
  for (; i + kClassesPerByte <= count; i += kClassesPerByte) {
    const unsigned byte = classes[i / kClassesPerByte];
#pragma GCC unroll 4
    for (std::size_t j = 0; j < kClassesPerByte; ++j) next(i + j, byte >> kClassBits * j);
  }
  for (; i < count; ++i) {
    next(i, classes[i / kClassesPerByte] >> kClassBits * (i % kClassesPerByte));
  }
  return bits + (position + 7) / 8;
}

}  // namespace

void Packer::numbers(std::span<const std::uint32_t> values) {
  const Widths widths = choose_widths(values);
  const unsigned widest = widths.back();
  const std::size_t count = values.size();
  const std::size_t start = code_.size();
  code_.resize(start + kClasses + count * (widest + kClassBits) / 8 + 2 + kCodePadding);
  std::uint8_t* next = code_.data() + start;
  if (widths.front() == widest) {
    *next++ = static_cast<std::uint8_t>(widest);
    BitWriter bits(next);
    for (std::size_t i = 0; i < count && widest > 0; ++i) bits.put(values[i], widest);
    return code_.resize(bits.end() - code_.data());
  }
  *next++ = static_cast<std::uint8_t>(widest | kHasClasses);
  std::array<std::uint8_t, 33> class_of_width{};
  for (std::size_t c = 0; c + 1 < kClasses; ++c) {
    *next++ = static_cast<std::uint8_t>(widths[c]);
    for (unsigned width = widths[c] + 1; width <= widest; ++width) ++class_of_width[width];
  }
  BitWriter bits(next + (count + kClassesPerByte - 1) / kClassesPerByte);
  const auto put = [&](std::uint64_t value) __attribute__((always_inline)) {
    // The doubled value has its highest bit at the value's width, even if that is 0.
    const unsigned own = class_of_width[63 - std::countl_zero(2 * value + 1)];
    bits.put(value, widths[own]);
    return own;
  };
  std::size_t i = 0;
  for (; i + kClassesPerByte <= count; i += kClassesPerByte) {
    unsigned byte = 0;
#pragma GCC unroll 4
    for (std::size_t j = 0; j < kClassesPerByte; ++j) byte |= put(values[i + j]) << kClassBits * j;
    *next++ = static_cast<std::uint8_t>(byte);
  }
  unsigned byte = 0;
  for (std::size_t j = 0; i + j < count; ++j) byte |= put(values[i + j]) << kClassBits * j;
  if (i < count) *next = static_cast<std::uint8_t>(byte);
  code_.resize(bits.end() - code_.data());
}

void Packer::gaps(std::span<const std::uint32_t> values) {
  if (values.empty()) return;
  plain(values[0]);
  run_.resize(values.size() - 1);
  std::uint32_t* const run = run_.data();
  const std::size_t count = run_.size();
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) run[i] = folded_gap(values[i], values[i + 1]);
  numbers(run_);
}

void Packer::weights(std::span<const Weight> values) {
  run_.resize(values.size());
  std::uint64_t all = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    run_[i] = static_cast<std::uint32_t>(values[i]);
    all |= static_cast<std::uint64_t>(values[i]);
  }
  numbers(run_);
  const bool is_wide = all >> 32 != 0;
  plain(is_wide);
  if (!is_wide) return;
  for (std::size_t i = 0; i < values.size(); ++i) {
    run_[i] = static_cast<std::uint32_t>(values[i] >> 32);
  }
  numbers(run_);
}

void Packer::differences(std::span<const EdgeId> offsets) {
  run_.resize(offsets.size() - 1);
  for (std::size_t i = 0; i < run_.size(); ++i) {
    run_[i] = static_cast<std::uint32_t>(offsets[i + 1] - offsets[i]);
  }
  numbers(run_);
}

void Unpacker::numbers(std::span<std::uint32_t> values) {
  next_ = unpack(next_, values.size(),
                 [out = values.data()](std::size_t i, std::uint32_t number) { out[i] = number; });
}

void Unpacker::gaps(std::span<std::uint32_t> values) {
  if (values.empty()) return;
  values[0] = plain<std::uint32_t>();
  next_ = unpack(
      next_, values.size() - 1,
      [out = values.data() + 1, last = values[0]](std::size_t i, std::uint32_t number) mutable {
        out[i] = last += unfolded(number);
      });
}

void Unpacker::weights(std::span<Weight> values) {
  Weight* const out = values.data();
  next_ = unpack(next_, values.size(), [=](std::size_t i, std::uint32_t low) { out[i] = low; });
  if (!plain<bool>()) return;
  next_ = unpack(next_, values.size(), [=](std::size_t i, std::uint32_t high) {
    out[i] |= static_cast<Weight>(std::uint64_t{high} << 32);
  });
}

void Unpacker::sums(std::span<EdgeId> values) {
  next_ = unpack(next_, values.size(),
                 [out = values.data(), sum = EdgeId{0}](
                     std::size_t i, std::uint32_t number) mutable { out[i] = sum += number; });
}

PackedRun::PackedRun(const std::uint8_t* code, std::size_t count) : classes(code), bits(code + 1) {
  widths.fill(*code & ~kHasClasses);
  if ((*code & kHasClasses) != 0) {
    std::copy_n(code + 1, kClasses - 1, widths.begin());
    classes = code + kClasses;
    bits = classes + (count + kClassesPerByte - 1) / kClassesPerByte;
    class_bits = kClassBits;
  }
  for (std::size_t c = 0; c < kClasses; ++c) {
    masks[c] = static_cast<std::uint32_t>(mask_of(widths[c]));
  }
}

std::uint32_t PackedRun::list_positions(std::span<std::uint32_t> positions) const {
  std::uint32_t position = 0;
  for (std::size_t i = 0; i < positions.size(); i += kClassesPerByte) {
    unsigned byte = classes[i * class_bits / 8];
    for (std::size_t j = i; j < std::min(positions.size(), i + kClassesPerByte); ++j) {
      positions[j] = position;
      position += widths[byte % kClasses];
      byte >>= kClassBits;
    }
  }
  return position;
}

void read_single_gaps(std::span<GapCursor> cursors, std::uint32_t* values) {
  for (GapCursor& cursor : cursors) {
    auto [run, count, index, position, last] = cursor;
    for (std::uint32_t* const end = values + count; values != end;) {
      std::uint64_t classes = run->classes_from(index);
      const std::size_t some = std::min<std::size_t>(end - values, kGapsAtOnce);
      index += some;
      for (const std::uint32_t* const stop = values + some; values != stop;
           classes >>= kClassBits) {
        const std::size_t own = classes % kClasses;
        last +=
            unfolded(static_cast<std::uint32_t>(bits_at(run->bits, position)) & run->masks[own]);
        position += run->widths[own];
        *values++ = last;
      }
    }
    cursor = {run, 0, index, position, last};
  }
}

}  // namespace sluice
