#pragma once

#include <cstdint>
#include <limits>
#include <type_traits>

#include "multilevel/common/connections.hpp"

namespace sluice::multilevel {

/// The edge cut, and the model of an objective for label propagation and FM. Another objective
/// derives from it and hides what differs. Each thread works on a copy of its own.
struct EdgeCut {
  using Gain = Weight;
  static constexpr bool kUniform = true;  ///< All blocks are equally far apart.
  static constexpr bool kSigned = false;  ///< If so, edges that sum to 0 still make a neighbour.

  /// Called with a node's connections, before any affinity of that node is asked for.
  void prepare(Connections /*all*/) {}

  /// How much u likes a block, which weighs load() without u. A move gains the difference.
  template <class Load>
  [[nodiscard]] Gain affinity(NodeId /*u*/, Connection connection, const Load& /*load*/) const {
    return connection.weight;
  }

  /// A block to try even if u has no edge into it, such as the lightest or an empty one.
  [[nodiscard]] BlockId extra_block(NodeId /*u*/) const { return kNoBlock; }

  [[nodiscard]] bool allows(NodeId /*u*/, BlockId /*block*/) const { return true; }

  /// What an edge of weight 1 between two blocks costs. Only Jet and the rebalancer ask.
  [[nodiscard]] Weight distance(BlockId a, BlockId b) const { return a == b ? 0 : 1; }
};

template <class Gain>
struct Move {
  BlockId to = kNoBlock;  ///< kNoBlock if there is no move.
  Gain gain = 0;
  Weight inside = 0;  ///< The node's connection to the block that it is in.
};

/// A random order of the blocks for each salt, to break ties by.
inline std::uint32_t tie_rank(std::uint32_t salt, BlockId block) {
  return (static_cast<std::uint32_t>(block) ^ salt) * 0x9e3779b1U;
}

/// The conditional operator, in a form that compilers don't turn into a branch.
template <class Value>
[[gnu::always_inline]] inline Value select(bool first, Value a, Value b) {
  if constexpr (std::is_integral_v<Value>) {
    return b ^ ((a ^ b) & -static_cast<Value>(first));
  } else {
    return first ? a : b;
  }
}

/// The best move of u into a block with fits(block), even if it loses. load(block) is the block's
/// weight without u. The order of the connections doesn't matter.
template <class Objective, class Load, class Fits>
[[gnu::always_inline]] inline Move<typename Objective::Gain> best_move(
    Objective& objective, NodeId u, BlockId from, Connections connections, std::uint32_t salt,
    const Load& load, const Fits& fits) {
  using Gain = typename Objective::Gain;
  objective.prepare(connections);
  const auto affinity = [&](Connection connection) {
    return objective.affinity(u, connection, [&] { return load(connection.block); });
  };
  const auto is_present = [](Connection connection) {
    return Objective::kSigned || connection.weight != 0;
  };
  Move<Gain> best{.gain = std::numeric_limits<Gain>::lowest()};
  const auto consider = [&](Connection connection) __attribute__((always_inline)) {
    const Gain value = affinity(connection);
    if (value < best.gain) return;
    if (value == best.gain && tie_rank(salt, connection.block) < tie_rank(salt, best.to)) return;
    if (!objective.allows(u, connection.block) || !fits(connection.block)) return;
    best.to = connection.block;
    best.gain = value;
  };
  BlockId extra = objective.extra_block(u);
  if (std::is_integral_v<Gain> && connections.size() <= 16) {
    // Among few blocks the leader changes often, and testing them all beats a mispredicted branch.
    std::uint32_t best_rank = 0;
    for (const Connection& connection : connections) {
      const BlockId block = connection.block;
      const Gain value = affinity(connection);
      const std::uint32_t rank = tie_rank(salt, block);
      const bool present = is_present(connection);
      const bool allowed = objective.allows(u, block);
      const bool fitting = fits(block);
      const bool better = (value > best.gain) | ((value == best.gain) & (rank >= best_rank));
      const bool leads = better & present & allowed & fitting & (block != from);
      best.to = select(leads, block, best.to);
      best.gain = select(leads, value, best.gain);
      best_rank = select(leads, rank, best_rank);
      best.inside = select(block == from, connection.weight, best.inside);
      extra = select(present & (block == extra), kNoBlock, extra);
    }
  } else {
    for (const Connection& connection : connections) {
      if (connection.block == from) {
        best.inside = connection.weight;
      } else if (is_present(connection)) {
        if (connection.block == extra) extra = kNoBlock;
        consider(connection);
      }
    }
  }
  if (extra != kNoBlock && extra != from) consider({extra, 0});
  best.gain = best.to == kNoBlock ? 0 : best.gain - affinity({from, best.inside});
  return best;
}

/// What moving u into a given block gains.
template <class Objective, class Load>
typename Objective::Gain gain_of(Objective& objective, NodeId u, BlockId from, BlockId to,
                                 Connections connections, const Load& load) {
  objective.prepare(connections);
  const auto affinity = [&](BlockId block) {
    Connection found{block, 0};
    for (const Connection& connection : connections) {
      if (connection.block == block) found = connection;
    }
    return objective.affinity(u, found, [&] { return load(block); });
  };
  return affinity(to) - affinity(from);
}

}  // namespace sluice::multilevel
