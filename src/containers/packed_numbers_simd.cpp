#include "containers/packed_numbers.hpp"

// clang-format off
#include "core/simd_dispatch.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "containers/packed_numbers_simd.cpp"

#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace sluice::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3

template <class Tag>
HWY_INLINE hn::Vec<Tag> pick(Tag d, hn::Vec<Tag> values, hn::Vec<Tag> lanes) {
  return hn::TableLookupLanes(values, hn::IndicesFromVec(d, lanes));
}

template <class Tag>
HWY_INLINE hn::Vec<Tag> running_sums(Tag d, hn::Vec<Tag> values) {
  const auto last_lane = hn::Set(d, static_cast<std::uint32_t>(hn::Lanes(d) - 1));
#pragma GCC unroll 4
  for (std::uint32_t step = 1; step < hn::Lanes(d); step *= 2) {
    const auto earlier = pick(d, values, hn::And(hn::Iota(d, 0U - step), last_lane));
    values = hn::Add(values, hn::IfThenElseZero(hn::Not(hn::FirstN(d, step)), earlier));
  }
  return values;
}

/// A vector of numbers takes at most as many bits as it has, so two loads and shuffles find them.
void read_vectors_of_gaps(std::span<GapCursor> cursors, std::uint32_t* out) {
  const hn::ScalableTag<std::uint32_t> d;
  const hn::Repartition<std::uint8_t, decltype(d)> bytes;
  const std::size_t lanes = hn::Lanes(d);
  const auto last_lane = hn::Set(d, static_cast<std::uint32_t>(lanes - 1));
  const auto class_shifts = hn::Add(hn::Iota(d, 0), hn::Iota(d, 0));
  const auto one = hn::Set(d, 1);
  const auto low_five = hn::Set(d, 31);
  for (GapCursor& cursor : cursors) {
    const PackedRun& run = *cursor.run;
    const auto widths = hn::LoadDup128(d, run.widths.data());
    const auto masks = hn::LoadDup128(d, run.masks.data());
    auto last = hn::Set(d, cursor.last);
    std::size_t index = cursor.index;
    std::size_t position = cursor.position;
    std::uint32_t* const end = out + cursor.count;
    for (;; index += lanes) {
      const auto word = static_cast<std::uint32_t>(run.classes_from(index));
      const auto classes = hn::And(hn::Shr(hn::Set(d, word), class_shifts), hn::Set(d, 3));
      const auto width = pick(d, widths, classes);
      const auto ends = running_sums(d, width);
      const auto starts = hn::Add(hn::Sub(ends, width), hn::Set(d, position % 8));
      const auto words = hn::ShiftRight<5>(starts);
      const auto shifts = hn::And(starts, low_five);
      const std::uint8_t* const bits = run.bits + position / 8;
      const auto low = pick(d, hn::BitCast(d, hn::LoadU(bytes, bits)), words);
      const auto high = pick(d, hn::BitCast(d, hn::LoadU(bytes, bits + 4)), words);
      const auto folded = hn::And(
          hn::Or(hn::Shr(low, shifts), hn::Shl(hn::Add(high, high), hn::Xor(shifts, low_five))),
          pick(d, masks, classes));
      const auto gaps =
          hn::Xor(hn::ShiftRight<1>(folded), hn::Sub(hn::Zero(d), hn::And(folded, one)));
      const auto values = hn::Add(running_sums(d, gaps), last);
      hn::StoreU(values, d, out);
      if (static_cast<std::size_t>(end - out) < lanes) break;
      position += hn::GetLane(pick(d, ends, last_lane));
      last = pick(d, values, last_lane);
      out += lanes;
      if (out != end) continue;
      cursor = {&run, 0, index + lanes, position, hn::GetLane(last)};
      break;
    }
    out = end;
  }
}

#else

void read_vectors_of_gaps(std::span<GapCursor> cursors, std::uint32_t* out) {
  read_single_gaps(cursors, out);
}

#endif

}  // namespace sluice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sluice {

GapReader gap_reader(VectorWidth width) { return SLUICE_DISPATCH(width, read_vectors_of_gaps); }

}  // namespace sluice
#endif
