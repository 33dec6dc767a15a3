#include "graph/fixed_point.hpp"

#include <algorithm>
#include <cmath>

namespace sluice {

FixedPoint to_fixed_point(std::span<const double> values) {
  // Scaled down, so that the sum of any finite values is finite.
  long double sum = 0;
  for (const double value : values) sum += std::abs(static_cast<long double>(value)) * 0x1p-64L;

  FixedPoint result;
  result.weights.reserve(values.size());
  double scale = 1;
  for (int decimals = 0; decimals <= 9 && sum * scale < 0x1p-4L; ++decimals, scale *= 10) {
    if (std::all_of(values.begin(), values.end(),
                    [&](double value) { return std::round(value * scale) / scale == value; })) {
      for (const double value : values) result.weights.push_back(std::llround(value * scale));
      result.unit = 1 / scale;
      return result;
    }
  }
  const int exponent = std::max(std::ilogb(sum), -1080) + 64 - 52;
  for (const double value : values) {
    result.weights.push_back(std::llround(std::ldexp(value, -exponent)));
  }
  result.unit = std::ldexp(1.0, exponent);
  return result;
}

}  // namespace sluice
