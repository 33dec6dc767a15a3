#include "multilevel/mapping/communication_cost.hpp"

namespace sluice::multilevel {
namespace {

/// Calls visit(distance, index) for the modules around a block, from the lowest. Levels of width 1
/// add no module, so the indices stay below the number of blocks.
template <class Visit>
void for_each_module(const Hierarchy& hierarchy, BlockId block, const Visit& visit) {
  std::size_t first = 0;
  BlockId modules = hierarchy.blocks();
  for (int level = 0; level < hierarchy.levels(); ++level) {
    const BlockId width = hierarchy.widths()[level];
    if (width == 1) continue;
    block /= width;
    modules /= width;
    visit(hierarchy.distances()[level], first + block);
    first += modules;
  }
}

}  // namespace

void CommunicationCost::sum_by_module() {
  module_sums_.resize(hierarchy_->blocks());
  for (const std::size_t index : touched_) module_sums_[index] = 0;
  touched_.clear();
  for (const Connection& connection : all_) {
    for_each_module(*hierarchy_, connection.block, [&](Weight, std::size_t index) {
      module_sums_[index] += connection.weight;
      touched_.push_back(index);
    });
  }
}

Weight CommunicationCost::cost_by_module(Connection connection) const {
  Weight cost = 0;
  Weight nearer = connection.weight;
  for_each_module(*hierarchy_, connection.block, [&](Weight distance, std::size_t index) {
    cost += (module_sums_[index] - nearer) * distance;
    nearer = module_sums_[index];
  });
  return cost;
}

}  // namespace sluice::multilevel
