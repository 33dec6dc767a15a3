#include "streaming/buffered/graph/entry_splitter.hpp"

#include "core/heartbeat.hpp"

namespace sluice::buffered {
namespace {

/// Fills arrays row by row, and keeps their memory from one batch to the next.
template <bool kWeighted>
class RowWriter {
 public:
  RowWriter(AdjacencyArrays& arrays, const Adjacency& batch) : arrays_(arrays) {
    arrays.clear();
    arrays.offsets.resize(std::size_t{batch.rows} + 1);
  }

  void begin_row(EdgeId most) {
    if (size_ + most < arrays_.targets.size()) return;
    resize(std::max<EdgeId>(size_ + most + 1, arrays_.targets.capacity()));
    targets_ = arrays_.targets.data();
  }

  /// Without a branch, since which entries are wanted can't be predicted.
  void add_if(bool wanted, NodeId target, Weight weight) {
    targets_[size_] = target;
    if (kWeighted) arrays_.target_weights[size_] = weight;
    size_ += static_cast<EdgeId>(wanted);
  }
  void end_row(NodeId row) { arrays_.offsets[row + 1] = size_; }
  void finish() { resize(size_); }

 private:
  void resize(EdgeId size) {
    arrays_.targets.resize(size);
    if (kWeighted) arrays_.target_weights.resize(size);
  }

  AdjacencyArrays& arrays_;
  NodeId* targets_ = nullptr;
  EdgeId size_ = 0;
};

/// row_of(v) is at least the number of rows if v is not in the batch.
template <bool kWeighted, class RowOf>
void split_rows(const Adjacency rows, const NodeSet& earlier, const RowOf row_of, Model& model) {
  RowWriter<kWeighted> inner(model.inner, rows);
  RowWriter<kWeighted> back(model.back, rows);
  RowWriter<kWeighted> ahead(model.ahead, rows);
  for (NodeId row = 0; row < rows.rows; ++row) {
    heartbeat_at_row(row, rows.degree(row));
    inner.begin_row(rows.degree(row));
    back.begin_row(rows.degree(row));
    ahead.begin_row(rows.degree(row));
    for (EdgeId e = rows.offsets[row], end = rows.offsets[row + 1]; e < end; ++e) {
      const NodeId v = rows.targets[e];
      const Weight weight = kWeighted ? rows.target_weights[e] : 1;
      const NodeId other = row_of(v);
      if (other < rows.rows) {
        inner.add_if(other < row, other, weight);
      } else {
        const bool is_back = earlier.contains(v);
        back.add_if(is_back, v, weight);
        ahead.add_if(!is_back, v, weight);
      }
    }
    inner.end_row(row);
    back.end_row(row);
    ahead.end_row(row);
  }
  inner.finish();
  back.finish();
  ahead.finish();
}

}  // namespace

void EntrySplitter::sort(const Batch& batch, Model& model) {
  earlier_.grow(model.id_bound);
  split(batch, model);
  for (const NodeId u : batch.ids) earlier_.insert(u);
}

void EntrySplitter::split(const Batch& batch, Model& model) {
  const Adjacency rows = batch.rows.view();
  const auto split_by = [&](const auto& row_of) {
    if (rows.target_weights != nullptr) return split_rows<true>(rows, earlier_, row_of, model);
    split_rows<false>(rows, earlier_, row_of, model);
  };
  const auto is_gap = [](NodeId u, NodeId next) { return next != u + 1; };
  if (std::ranges::adjacent_find(batch.ids, is_gap) == batch.ids.end()) {
    return split_by([first = batch.ids[0]](NodeId v) { return v - first; });
  }
  table_.reset(std::size_t{2} * rows.rows);
  for (NodeId row = 0; row < rows.rows; ++row) {
    heartbeat_at(row);
    table_[batch.ids[row]] = row;
  }
  split_by([&](NodeId v) { return table_.find(v); });
}

}  // namespace sluice::buffered
