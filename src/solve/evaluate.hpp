#pragma once

#include <vector>

#include "core/options.hpp"
#include "graph/result.hpp"

namespace sluice {

/// `blocks` is 0-based, and unchecked.
Result evaluate(Source& source, const Options& options, const std::vector<BlockId>& blocks);

Result check(Source& source, const Options& options);

}  // namespace sluice
