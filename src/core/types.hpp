#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

namespace sluice {

using NodeId = std::uint32_t;  ///< Also the id of a net or a cluster.
using EdgeId = std::uint64_t;  ///< A position in an adjacency array.
using BlockId = std::int32_t;
using Weight = std::int64_t;

/// For exact products of two weights.
__extension__ using WideWeight = __int128;

inline constexpr NodeId kNoNode = std::numeric_limits<NodeId>::max();
inline constexpr BlockId kNoBlock = -1;
inline constexpr std::int64_t kUnknown = -1;

inline constexpr std::int64_t kMaxNodes = std::int64_t{kNoNode} - 1;
inline constexpr BlockId kMaxBlocks = BlockId{1} << 26;

/// No sum of node weights, or of edge weights, may pass this. Adding two sums can't overflow.
inline constexpr Weight kMaxWeightSum = (Weight{1} << 62) - 1;

}  // namespace sluice
