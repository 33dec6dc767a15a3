#pragma once

#include <span>

#include "core/buffer.hpp"
#include "core/types.hpp"

namespace sluice {

/// Real weights as whole multiples of `unit`, so that sums are exact and the same in any order.
struct FixedPoint {
  Buffer<Weight> weights;
  double unit = 1;
};

/// The values must be finite. The unit is the largest of 1, 0.1, ... 10^-9 that holds them all;
/// otherwise a power of two, about 2^-52 of their absolute sum.
FixedPoint to_fixed_point(std::span<const double> values);

}  // namespace sluice
