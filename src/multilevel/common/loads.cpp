#include "multilevel/common/loads.hpp"

#include <algorithm>

namespace sluice::multilevel {

Loads::Loads(const Level& level, std::span<const BlockId> blocks, std::span<const Weight> limits)
    : Loads(level, limits) {
  for (NodeId u = 0; u < level.nodes(); ++u) {
    loads_[at(blocks[u])] += level.graph.weight(u);
    ++sizes_[blocks[u]];
  }
  for (std::size_t c = 1; c < constraints_; ++c) {
    for (NodeId u = 0; u < level.nodes(); ++u) loads_[at(blocks[u]) + c] += level.weight(u, c);
  }
}

Loads::Loads(const Level& level, std::span<const Weight> limits)
    : level_(&level),
      constraints_(level.constraints),
      limits_(limits),
      loads_(limits.size(), 0),
      sizes_(level.blocks_of(limits), 0) {
  const auto total = [&](std::size_t c) {
    return static_cast<double>(std::max<Weight>(1, level.total_weight(c)));
  };
  for (std::size_t c = 1; c < constraints_; ++c) scales_.push_back(total(0) / total(c));
  if (level.least_fill <= 0) return;
  double capacity = 0;
  for (BlockId b = 0; b < blocks(); ++b) capacity += static_cast<double>(limit(b));
  const double rate = level.least_fill * total(0) / std::max(capacity, 1.0);
  for (BlockId b = 0; b < blocks(); ++b) {
    floors_.push_back(static_cast<Weight>(rate * static_cast<double>(limit(b))));
  }
}

Loads::Loads(const Level& level, std::span<const BlockId> blocks, std::size_t count, Weight limit)
    : level_(&level), shared_limit_(limit), loads_(count, 0) {
  for (NodeId u = 0; u < level.nodes(); ++u) loads_[at(blocks[u])] += level.graph.weight(u);
}

double Loads::overload() const {
  double sum = 0;
  for (BlockId b = 0, end = blocks(); b < end; ++b) {
    for (std::size_t c = 0; c < constraints_; ++c) {
      if (room(b, c) < 0) sum -= scale(c) * static_cast<double>(room(b, c));
    }
  }
  return sum;
}

Weight Loads::shortfall() const { return multilevel::shortfall(*this, floors_); }

Weight shortfall(const Loads& loads, std::span<const Weight> floors) {
  Weight sum = 0;
  for (BlockId b = 0; b < std::ssize(floors); ++b) {
    sum += std::clamp<Weight>(floors[b] - loads.load(b), 0, kMaxWeightSum - sum);
  }
  return sum;
}

double Loads::overload_change(NodeId u, BlockId b, int sign) const {
  double sum = 0;
  for (std::size_t c = 0; c < constraints_; ++c) {
    const Weight before = std::max<Weight>(0, -room(b, c));
    const Weight after = std::max<Weight>(0, sign * level_->weight(u, c) - room(b, c));
    sum += scale(c) * static_cast<double>(after - before);
  }
  return sum;
}

}  // namespace sluice::multilevel
