#include "graph/cut_tally.hpp"

#include <numeric>

#include "core/error.hpp"
#include "graph/node_pieces.hpp"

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
  const NodePieces pieces(graph);
  Vector<CutTally> parts(pieces.count(), CutTally(hierarchy));
  PerThread<AdjacencyArrays> all_rows(threads);
  pieces.for_each(threads, [&](std::size_t piece, NodeId begin, NodeId end) {
    CutTally part(hierarchy);
    Buffer<NodeId> nodes(end - begin);
    std::iota(nodes.begin(), nodes.end(), begin);
    AdjacencyArrays& gathered = all_rows.local();
    graph.gather_rows(nodes, gathered);
    const Adjacency rows = gathered.view();
    // Many pieces of a mesh lie deep inside one block. For the others, this loads the cache.
    BlockId differences = 0;
    for (const NodeId v : gathered.targets) differences |= blocks[v] ^ blocks[begin];
    for (const NodeId u : nodes) differences |= blocks[u] ^ blocks[begin];
    for (NodeId u = begin; u < end && differences != 0; ++u) {
      rows.for_each(u - begin, [&](NodeId v, Weight weight) {
        part.add(blocks[u], blocks[v], weight & -static_cast<Weight>(v < u));
      });
    }
    gathered.release_if_large();
    parts[piece] = std::move(part);
  });
  CutTally tally(hierarchy);
  for (const CutTally& part : parts) tally.merge(part);
  return tally;
}

void require_cost_fits(Weight total_edge_weight, const Hierarchy& hierarchy) {
  checked_cost(WideWeight{total_edge_weight} * hierarchy.max_distance());
}

}  // namespace sluice
