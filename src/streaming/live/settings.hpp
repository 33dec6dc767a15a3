#pragma once

#include <optional>

#include "containers/vector.hpp"
#include "io/store/spill_rule.hpp"

namespace sluice::live {

/// What decides the blocks, and so is saved with a stream.
struct Terms {
  BlockId blocks = 1;
  double imbalance = 0;
  Vector<double> targets{};
  std::uint64_t seed = 0;
  double move_price = 0;  ///< Moving every node counts as this many times the cut.
  std::optional<std::int64_t> most_moves{};  ///< In one repair.
  /// A repair is due once the changes number this many times the nodes that the last one saw. With
  /// 0, it waits for a flush.
  double repair_after = 0;
  std::int64_t declared_nodes = kUnknown;
  Weight declared_weight = kUnknown;
};

/// What a stream may use of its host.
struct Resources {
  SpillRule spill;
  double room = 0;
};

}  // namespace sluice::live
