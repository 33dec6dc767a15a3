#pragma once

#include "containers/vector.hpp"
#include "graph/goal.hpp"
#include "graph/result.hpp"
#include "ingest/load.hpp"

namespace sluice {

/// `blocks` is 0-based, and unchecked. A graph is streamed, with 9 bytes or so for each node.
/// `sizes`, unless empty, replace those of the source.
Result evaluate(Source& source, const LoadRules& rules, Context& context, const Goal& goal,
                const Vector<BlockId>& blocks, std::span<const Weight> sizes);

}  // namespace sluice
