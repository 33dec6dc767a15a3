#include "multilevel/graph/constraints.hpp"

#include <numeric>

#include "core/error.hpp"
#include "graph/verdict.hpp"

namespace sluice::multilevel {

Constraints::Constraints(std::span<const Buffer<Weight>> weights, const Goal& goal, NodeId nodes)
    : limits_(weights.size()) {
  for (std::size_t c = 0; c < weights.size(); ++c) {
    if (weights[c].size() != nodes) {
      fail(Fault::kInput, "constraint {} has {} weights, but there are {} nodes", c + 2,
           weights[c].size(), nodes);
    }
    const Weight total = std::reduce(weights[c].begin(), weights[c].end());
    require_capacity_for(goal.further_balance(c), total, c + 1);
    limits_[c] = goal.further_balance(c).limits(total);
    all_.push_back({weights[c], limits_[c]});
  }
}

}  // namespace sluice::multilevel
