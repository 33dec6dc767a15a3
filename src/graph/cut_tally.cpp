#include "graph/cut_tally.hpp"

#include "core/error.hpp"

namespace sluice {
namespace {

Weight checked_cost(WideWeight cost) {
  if (cost > kMaxWeightSum) {
    fail(Fault::kInput, "the sum of edge weights times distances passes 2^62; scale either down");
  }
  return static_cast<Weight>(cost);
}

}  // namespace

void CutTally::merge(const CutTally& other) {
  cut_ += other.cut_;
  for (std::size_t i = 0; i < traffic_.size(); ++i) traffic_[i] += other.traffic_[i];
}

Weight CutTally::objective() const {
  if (hierarchy_ == nullptr) return cut_;
  WideWeight cost = 0;
  for (int level = 0; level < hierarchy_->levels(); ++level) {
    cost += WideWeight{traffic_[level + 1]} * hierarchy_->distances()[level];
  }
  return checked_cost(cost);
}

void CutTally::report(Result& result) const {
  result.set("cut", cut_);
  if (hierarchy_ == nullptr) return;
  result.set("cost", objective());
  result.set("traffic", Vector<Weight>(traffic_.begin() + 1, traffic_.end()));
}

CutTally tally_cut(const Graph& graph, std::span<const BlockId> blocks, const Hierarchy* hierarchy,
                   Threads& threads) {
  constexpr std::size_t kGrain = 1 << 16;
  Vector<CutTally> parts(graph.nodes() / kGrain + 1, CutTally(hierarchy));
  threads.for_ranges(graph.nodes(), kGrain, [&](NodeId begin, NodeId end) {
    CutTally part(hierarchy);
    for (NodeId u = begin; u < end; ++u) {
      graph.for_each_neighbor(
          u, [&](NodeId v, Weight weight) { part.add(blocks[u], blocks[v], v < u ? weight : 0); });
    }
    parts[begin / kGrain] = std::move(part);
  });
  CutTally tally(hierarchy);
  for (const CutTally& part : parts) tally.merge(part);
  return tally;
}

void require_cost_fits(Weight total_edge_weight, const Hierarchy& hierarchy) {
  checked_cost(WideWeight{total_edge_weight} * hierarchy.max_distance());
}

}  // namespace sluice
