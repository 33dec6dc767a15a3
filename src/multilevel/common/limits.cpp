#include "multilevel/common/limits.hpp"

#include <algorithm>
#include <cmath>

namespace sluice::multilevel {
namespace {

double capacity(const Level& level, std::span<const Weight> limits, std::size_t constraint,
                BlockId begin, BlockId end) {
  double sum = 0;
  for (BlockId b = begin; b < end; ++b) {
    sum += static_cast<double>(limits[b * level.constraints + constraint]);
  }
  return sum;
}

Weight rounded_up(double weight) {
  return weight >= 0x1p62 ? kMaxWeightSum : static_cast<Weight>(std::ceil(weight - 1e-6));
}

}  // namespace

Vector<Weight> coarse_limits(const Level& level, std::span<const Weight> limits, double nodes) {
  Vector<Weight> relaxed(limits.begin(), limits.end());
  for (std::size_t c = 0; c < level.constraints; ++c) {
    const auto total = static_cast<double>(level.total_weight(c));
    const double fill =
        total / std::max(1.0, capacity(level, limits, c, 0, level.blocks_of(limits)));
    const double slack = nodes * total / level.nodes();
    for (std::size_t i = c; i < limits.size(); i += level.constraints) {
      relaxed[i] = std::max(limits[i], rounded_up(static_cast<double>(limits[i]) * fill + slack));
    }
  }
  return relaxed;
}

Vector<Weight> group_limits(const Level& level, std::span<const Weight> limits,
                            std::span<const BlockId> starts, double slack) {
  const std::size_t groups = starts.size() - 1;
  const BlockId blocks = starts.back();
  const auto heaviest = static_cast<double>(level.graph.max_node_weight());
  Vector<Weight> result(groups * level.constraints);
  for (std::size_t c = 0; c < level.constraints; ++c) {
    const Weight total = level.total_weight(c);
    const double all = std::max(1.0, capacity(level, limits, c, 0, blocks));
    for (std::size_t g = 0; g < groups; ++g) {
      const BlockId size = starts[g + 1] - starts[g];
      const double most = capacity(level, limits, c, starts[g], starts[g + 1]);
      const double share = static_cast<double>(total) * most / all;
      Weight limit = rounded_up(share + std::max(0.0, most - share) * (size == 1 ? 1 : slack));
      if (size == 1 && most >= share) limit = limits[starts[g] * level.constraints + c];
      if (c == 0 && level.least_fill > 0) {
        const double spared = (1 - level.least_fill) * (static_cast<double>(total) - share);
        limit = std::min(limit, rounded_up(share + std::max(spared * slack, heaviest)));
      }
      // Every other block needs a node too.
      if (c == 0 && level.graph.max_node_weight() == 1 && total >= blocks) {
        limit = std::min(limit, std::max(rounded_up(share), total - (blocks - size)));
      }
      result[g * level.constraints + c] = limit;
    }
  }
  return result;
}

}  // namespace sluice::multilevel
