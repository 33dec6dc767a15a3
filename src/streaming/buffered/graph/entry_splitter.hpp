#pragma once

#include "containers/node_set.hpp"
#include "containers/row_table.hpp"
#include "streaming/buffered/graph/batch.hpp"
#include "streaming/buffered/graph/model.hpp"

namespace sluice::buffered {

/// Sorts the entries of one pass's batches into a model's `inner`, `back` and `ahead`. Those that
/// name a later row of the same batch are dropped, since that row is sure to list the edge.
class EntrySplitter {
 public:
  void sort(const Batch& batch, Model& model);

 private:
  void split(const Batch& batch, Model& model);

  NodeSet earlier_;  ///< The nodes of earlier batches.
  RowTable table_;
};

}  // namespace sluice::buffered
