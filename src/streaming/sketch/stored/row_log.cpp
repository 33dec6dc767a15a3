#include "streaming/sketch/stored/row_log.hpp"

#include <algorithm>
#include <numeric>

namespace sluice::sketch {

void RowLog::reserve(NodeId nodes) {
  nodes_ = nodes;
  if (!node_weights_.empty()) node_weights_.resize(nodes, 1);
}

NodeId RowLog::take(const NodeBatch& batch, FunctionRef<bool()> goes_on) {
  NodeId done = 0;
  while (done < batch.size()) {
    done += take_some(batch.slice(done, batch.size()));
    if (open_.rows() + open_.targets.size() < kPageSize) continue;
    close_page();
    if (!goes_on()) break;
  }
  return done;
}

NodeId RowLog::take_some(const NodeBatch& batch) {
  // A caller who pushes node by node gets the short way.
  if (batch.size() == 1 && in_order_ && batch.id(0) == rows_.rows() + open_.rows() &&
      batch.rows.weight(0) == 1) {
    batch.rows.for_each(0, [&](NodeId target, Weight weight) { open_.add(target, weight); });
    open_.end_row();
    return 1;
  }
  NodeBatch part = batch.slice(0, page_end(batch.rows, 0, open_.rows() + open_.targets.size()));
  for (NodeId row = 0; part.rows.row_weights != nullptr && row < part.size(); ++row) {
    if (part.rows.weight(row) == 1) continue;
    if (node_weights_.empty()) long_fill(node_weights_, nodes_, 1);
    node_weights_[part.id(row)] = part.rows.weight(row);
  }
  const NodeId position = rows_.rows() + open_.rows();
  const NodeId to_check = part.ids != nullptr ? part.size() : 1;
  for (NodeId row = 0; in_order_ && row < to_check; ++row) {
    if (part.id(row) == position + row) continue;
    in_order_ = false;
    open_ids_.resize(open_.rows());
    std::iota(open_ids_.begin(), open_ids_.end(), rows_.rows());
  }
  for (NodeId row = 0; !in_order_ && row < part.size(); ++row) open_ids_.push_back(part.id(row));
  part.rows.row_weights = nullptr;
  open_.append(part.rows);
  return part.size();
}

void RowLog::close_page() {
  if (open_.rows() == 0) return;
  packer_.clear();
  const NodeBatch page{open_.view(), rows_.rows(), in_order_ ? nullptr : open_ids_.data()};
  pack_rows(page, packer_);
  rows_.add_page(packer_.code(), RowCounts(page.rows));
  NodeId largest = 0;
  for (const NodeId target : open_.targets) largest = std::max(largest, target);
  if (!open_.targets.empty()) target_bound_ = std::max(target_bound_, largest + 1);
  row_bound_ = std::max(row_bound_, in_order_ ? rows_.rows() : std::ranges::max(open_ids_) + 1);
  open_.clear();
  open_ids_.clear();
}

void RowLog::close() {
  close_page();
  open_ = {};
  release(open_ids_);
  packer_ = {};
  rows_.seal();
}

void RowLog::finish(bool mirror, Repeats repeats, double sort_bytes, Threads& threads) {
  close();
  if (in_order_ && !mirror && repeats == Repeats::kKeep) return;
  sort(nodes_, true, mirror, repeats, sort_bytes, threads);
}

void RowLog::transpose(NodeId targets, double sort_bytes, Threads& threads) {
  close();
  sort(targets, false, true, Repeats::kKeep, sort_bytes, threads);
}

void RowLog::sort(NodeId rows, bool as_listed, bool reversed, Repeats repeats, double sort_bytes,
                  Threads& threads) {
  const EdgeId entries = rows_.entries() * (as_listed && reversed ? 2 : 1);
  EntrySorter sorter(storage_, 0, rows, entries, sort_bytes);
  // An entry takes at most this much in the sorter, and again as a row.
  constexpr double kMostEntryBytes = 32;
  const bool must_fit =
      storage_.has_room_for(kMostEntryBytes * static_cast<double>(rows + entries));
  RowStore::Reader reader;
  for (std::size_t index = 0; index < rows_.pages().size(); ++index) {
    if (must_fit) rows_.forget_before(index);
    const NodeBatch page = reader.read(rows_, index).batch();
    for (NodeId row = 0; row < page.size(); ++row) {
      const NodeId u = page.id(row);
      page.rows.for_each(row, [&](NodeId v, Weight weight) {
        // Only their weights are known to agree, so an entry without any may have no twin.
        if (weight == 0 && repeats == Repeats::kSum) return;
        if (as_listed) sorter.add({u, v, weight});
        if (reversed) sorter.add({v, u, weight});
      });
    }
  }
  RowStore sorted(storage_);
  sorter.drain({repeats}, threads, sorted);
  sorted.seal();
  rows_ = std::move(sorted);
  in_order_ = true;
}

void RowLog::replay(BatchSink& sink) {
  close();
  replay_rows(rows_, node_weights_.empty() ? nullptr : node_weights_.data(), sink);
}

void replay_rows(RowStore& rows, const Weight* weights, BatchSink& sink) {
  RowStore::Reader reader;
  for (std::size_t index = 0; index < rows.pages().size(); ++index) {
    rows.forget_before(index);
    RowPage& page = reader.read(rows, index);
    page.rows.row_weights.clear();
    for (NodeId row = 0; weights != nullptr && row < page.rows.rows(); ++row) {
      page.rows.row_weights.push_back(weights[page.batch().id(row)]);
    }
    sink.consume(page.batch());
  }
}

}  // namespace sluice::sketch
