#pragma once

#include <span>

#include "core/types.hpp"

namespace sluice::multilevel {

/// A further weight for each node, with its own limit for each block.
struct Constraint {
  std::span<const Weight> weights;
  std::span<const Weight> limits;
};

}  // namespace sluice::multilevel
