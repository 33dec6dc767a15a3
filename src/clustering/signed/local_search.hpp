#pragma once

#include "clustering/signed/node_mover.hpp"

namespace sluice::signed_clustering {

/// Moves nodes that gain, and with probability one half those that lose nothing, until a round
/// brings no gain.
void propagate_labels(NodeMover& mover, int max_rounds, Random& random);

/// Localised searches after Fiduccia and Mattheyses, from the nodes that lose at most `reach`:
/// each takes the least losing move near its earlier ones, and rolls back to its best cut. A
/// search stays within its chunk.
void search_with_rollback(NodeMover& mover, Weight reach, Random& random);

/// Simulated annealing, which may well raise the cut. In each sweep a node takes its best move if
/// that loses less than an exponential variate, whose mean falls from `hot` to `cold`.
void anneal(NodeMover& mover, double hot, double cold, int sweeps, Random& random);

}  // namespace sluice::signed_clustering
