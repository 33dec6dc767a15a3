#pragma once

#include <compare>

#include "core/types.hpp"

namespace sluice::multilevel {

/// How well a partition solves a whole problem. Lower is better, and the fields count in order.
struct Rating {
  double overload = 0;   ///< The weight above the limits.
  Weight shortfall = 0;  ///< The weight that is missing below the floors.
  NodeId pieces = 0;     ///< Of the blocks, if they are to be connected.
  NodeId neighbors = 0;  ///< The most that a block has, if they are to be few.
  Weight cost = 0;       ///< The objective.
  auto operator<=>(const Rating&) const = default;  // NOLINT(modernize-use-nullptr)
};

}  // namespace sluice::multilevel
