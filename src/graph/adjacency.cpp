#include "graph/adjacency.hpp"

#include <numeric>

namespace sluice {
namespace {

void append_weights(Buffer<Weight>& weights, std::size_t had, const Weight* more,
                    std::size_t count) {
  if (more != nullptr) {
    weights.resize(had, 1);
    weights.insert(weights.end(), more, more + count);
  } else if (!weights.empty()) {
    weights.resize(had + count, 1);
  }
}

}  // namespace

void AdjacencyArrays::append(const Adjacency& more) {
  if (more.rows == 0) return;
  const EdgeId first = more.offsets[0];
  const EdgeId had = targets.size();
  append_weights(row_weights, rows(), more.row_weights, more.rows);
  append_weights(target_weights, had, more.target_weights ? more.target_weights + first : nullptr,
                 more.entries());
  targets.insert(targets.end(), more.targets + first, more.targets + more.offsets[more.rows]);
  for (NodeId row = 1; row <= more.rows; ++row) offsets.push_back(had + more.offsets[row] - first);
}

AdjacencyArrays transpose(const Adjacency& rows, NodeId columns) {
  AdjacencyArrays result;
  // Counts go two places on, so that filling leaves each start in its place.
  result.offsets.assign(std::size_t{columns} + 2, 0);
  for (NodeId row = 0; row < rows.rows; ++row) {
    for (const NodeId target : rows.row(row)) ++result.offsets[std::size_t{target} + 2];
  }
  std::partial_sum(result.offsets.begin(), result.offsets.end(), result.offsets.begin());
  result.targets.resize(rows.entries());
  const bool weighted = rows.target_weights != nullptr;
  if (weighted) result.target_weights.resize(rows.entries());
  for (NodeId row = 0; row < rows.rows; ++row) {
    rows.for_each(row, [&](NodeId target, Weight weight) {
      const EdgeId place = result.offsets[std::size_t{target} + 1]++;
      result.targets[place] = row;
      if (weighted) result.target_weights[place] = weight;
    });
  }
  result.offsets.pop_back();
  return result;
}

}  // namespace sluice
