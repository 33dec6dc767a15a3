#pragma once

#include "core/context.hpp"
#include "graph/hierarchy.hpp"
#include "io/store/tape.hpp"
#include "streaming/sketch/stored/plan.hpp"

namespace sluice::sketch {

/// What stays the same on every stored level. All of it is borrowed.
struct StoredJob {
  std::span<const Weight> limits;  ///< Laid out as multilevel::Level describes.
  const Hierarchy* hierarchy;
  const StoredPlan& plan;
  Storage& storage;
  Context& context;
  /// For a caller who waits, and will ask again: less refinement, for a cut that is a few per cent
  /// larger.
  bool is_hurried = false;
  /// Empty, or the exact floors. A graph needs only those that bind, since its levels have a
  /// least_fill.
  std::span<const Weight> floors{};
};

}  // namespace sluice::sketch
