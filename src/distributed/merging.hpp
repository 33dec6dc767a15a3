#pragma once

#include "distributed/spread_graph.hpp"

namespace sluice::distributed {

struct MergeRules {
  /// A cluster stops growing at this weight, or at this many members, as far as a rank can see.
  Weight wanted_weight = 0;
  NodeId wanted_members = 0;
  Weight max_weight = 0;  ///< No cluster of several nodes weighs more.
  int rounds = 2;
  bool two_hop = false;  ///< Whether lone nodes merge if they favour the same cluster.
};

/// Collective: size-capped label propagation whose clusters may span ranks.
Grouping merge_across_ranks(Communicator& comm, const SpreadGraph& graph, const MergeRules& rules);

}  // namespace sluice::distributed
