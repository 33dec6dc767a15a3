#pragma once

#include <span>
#include <string>

#include "coordinates.hpp"

// The report's charts, as inline SVG whose size doesn't grow with the graph.
namespace sluice::cli {

/// How many consecutive blocks a chart of at most `most` marks shows as one.
inline int64_t blocks_per_mark(int64_t blocks, int64_t most) { return (blocks + most - 1) / most; }
inline constexpr int64_t kMostBars = 256;
inline constexpr int64_t kMostCells = 96;

/// 1234567 as "1,234,567".
std::string grouped(int64_t number);

/// A bar for each block, or for the fullest of each run of blocks, with its limit.
std::string weight_chart(std::span<const int64_t> weights, std::span<const int64_t> limits);

/// The cut between each two blocks, from CSR arrays.
std::string heat_map(std::span<const int64_t> offsets, std::span<const int64_t> neighbors,
                     std::span<const int64_t> cuts);

/// The nodes in their blocks' colours, seen along the axis of their least extent.
std::string partition_picture(std::span<const Point> points, std::span<const int32_t> blocks);

}  // namespace sluice::cli
