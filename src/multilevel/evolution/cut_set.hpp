// The edges or nets that a labelling cuts. They tell how alike two labellings are, whatever names
// those give their blocks.
#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "core/types.hpp"
#include "graph/graph.hpp"
#include "graph/hypergraph.hpp"

namespace sluice::multilevel::evolution {

/// A bit for each edge or net.
class CutSet {
 public:
  CutSet(const Graph& graph, std::span<const BlockId> labels);
  CutSet(const Hypergraph& hypergraph, std::span<const BlockId> labels);

  /// How many are cut.
  [[nodiscard]] EdgeId size() const;
  /// How many are cut by just one of the two.
  [[nodiscard]] EdgeId distance_to(const CutSet& other) const;

 private:
  Vector<std::uint64_t> words_;
};

}  // namespace sluice::multilevel::evolution
