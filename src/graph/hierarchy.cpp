#include "graph/hierarchy.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace sluice {
namespace {

std::int64_t checked_block_count(std::span<const std::int64_t> widths,
                                 std::span<const std::int64_t> distances) {
  if (widths.empty() || widths.size() != distances.size()) {
    fail(Fault::kOption,
         "the hierarchy has {} levels but there are {} distances; give one distance for each "
         "level, as in hierarchy=4:16:3 and distances=1:10:100",
         widths.size(), distances.size());
  }
  std::int64_t blocks = 1;
  for (std::size_t level = 0; level < widths.size(); ++level) {
    if (widths[level] < 1) {
      fail(Fault::kOption, "level {} of the hierarchy has width {}; every width must be at least 1",
           level + 1, widths[level]);
    }
    if (distances[level] < 0) {
      fail(Fault::kOption, "distance {} of level {} is negative", distances[level], level + 1);
    }
    if (widths[level] > kMaxBlocks / blocks) {
      fail(Fault::kOption, "the hierarchy has more than {} processing elements", kMaxBlocks);
    }
    blocks *= widths[level];
  }
  return blocks;
}

}  // namespace

Hierarchy::Hierarchy(std::span<const std::int64_t> widths, std::span<const std::int64_t> distances)
    : distances_(distances.begin(), distances.end()) {
  codes_.reserve(checked_block_count(widths, distances));
  codes_.push_back(0);
  level_at_bit_[0] = -1;
  // A field wastes less than one bit per doubling, so 2^26 elements need at most 52 bits.
  int shift = 0;
  for (std::size_t level = 0; level < widths.size(); ++level) {
    const auto width = static_cast<std::uint64_t>(widths[level]);
    widths_.push_back(static_cast<BlockId>(width));
    const std::size_t below = codes_.size();
    for (std::uint64_t digit = 1; digit < width; ++digit) {
      for (std::size_t i = 0; i < below; ++i) codes_.push_back(codes_[i] | digit << shift);
    }
    for (auto bits = std::bit_width(width - 1); bits > 0; --bits) {
      distance_at_bit_[++shift] = distances[level];
      level_at_bit_[shift] = static_cast<int>(level);
    }
  }
}

Weight Hierarchy::max_distance() const {
  return *std::max_element(distances_.begin(), distances_.end());
}

}  // namespace sluice
