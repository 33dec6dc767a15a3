#include "containers/narrow_weights.hpp"

#include "containers/parallel.hpp"

namespace sluice {
namespace {

template <class Narrow>
void store_as(std::uint8_t* bytes, std::span<const Weight> weights) {
  for (const Weight weight : weights) {
    const auto narrow = static_cast<Narrow>(weight);
    std::memcpy(bytes, &narrow, sizeof narrow);
    bytes += sizeof narrow;
  }
}

}  // namespace

std::uint64_t NarrowWeights::bits_of(std::span<const Weight> weights) {
  std::uint64_t bits = 0;
  for (const Weight weight : weights) bits |= static_cast<std::uint64_t>(weight);
  return bits;
}

void NarrowWeights::grow(EdgeId size, std::uint64_t bits, Threads& threads) {
  const std::size_t needed = bits == 0 ? 0 : std::bit_ceil((std::bit_width(bits) + 7U) / 8U);
  if (needed > width_) {
    NarrowWeights wider;
    wider.width_ = needed;
    wider.bytes_.resize(size * needed + sizeof(Weight));
    threads.for_ranges(size_, kLightGrain, [&](EdgeId begin, EdgeId end) {
      WeightView old = view();
      old.skip(begin);
      Buffer<Weight> piece(end - begin);
      for (Weight& weight : piece) {
        weight = old.front();
        old.skip();
      }
      wider.store(begin, piece);
    });
    *this = std::move(wider);
  }
  size_ = size;
  if (width_ == 0) return;
  bytes_.resize(size * width_ + sizeof(Weight));
  std::fill(bytes_.end() - sizeof(Weight), bytes_.end(), 0);
}

void NarrowWeights::store(EdgeId first, std::span<const Weight> weights) {
  std::uint8_t* const bytes = bytes_.data() + first * width_;
  switch (width_) {
    case 0:
      return;
    case sizeof(std::uint8_t):
      return store_as<std::uint8_t>(bytes, weights);
    case sizeof(std::uint16_t):
      return store_as<std::uint16_t>(bytes, weights);
    case sizeof(std::uint32_t):
      return store_as<std::uint32_t>(bytes, weights);
    default:
      return store_as<Weight>(bytes, weights);
  }
}

}  // namespace sluice
