#pragma once

#include "core/options.hpp"
#include "graph/result.hpp"

namespace sluice {

/// Partitions, or with a hierarchy maps, all that `source` holds.
Result partition(Source& source, const Options& options);

}  // namespace sluice
