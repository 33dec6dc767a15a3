// Keeps a stream as it comes, in compact pages, and turns it into a level when it ends.
#pragma once

#include "core/function_ref.hpp"
#include "io/store/entry_sorter.hpp"

namespace sluice::sketch {

class RowLog {
 public:
  explicit RowLog(Storage& storage) : storage_(storage), rows_(storage) {}

  void reserve(NodeId nodes);
  /// Takes the batch's rows, and returns their number. After each full page it stops unless
  /// goes_on(). So the caller can look at the storage at points that don't depend on how the stream
  /// is cut into batches.
  NodeId take(const NodeBatch& batch, FunctionRef<bool()> goes_on);

  /// Ends the log, with its rows in order. With `mirror`, each entry is listed at its other end
  /// too. If that throws StorageFull, the log can still be replayed.
  void finish(bool mirror, Repeats repeats, double sort_bytes, Threads& threads);
  /// Ends the log with a row for each of so many targets, which lists the nodes that named it.
  void transpose(NodeId targets, double sort_bytes, Threads& threads);
  /// Hands all that has come to another sink, and frees it on the way.
  void replay(BatchSink& sink);

  /// Above every node that a closed page lists, and above every target in one.
  [[nodiscard]] NodeId row_bound() const { return row_bound_; }
  [[nodiscard]] NodeId target_bound() const { return target_bound_; }
  [[nodiscard]] RowStore& rows() { return rows_; }
  /// Empty while all are 1.
  [[nodiscard]] Buffer<Weight>& node_weights() { return node_weights_; }

 private:
  NodeId take_some(const NodeBatch& batch);
  void close_page();
  void close();
  void sort(NodeId rows, bool as_listed, bool reversed, Repeats repeats, double sort_bytes,
            Threads& threads);

  Storage& storage_;
  RowStore rows_;
  NodeId nodes_ = 0;
  Buffer<Weight> node_weights_;
  NodeId row_bound_ = 0;
  NodeId target_bound_ = 0;
  bool in_order_ = true;
  AdjacencyArrays open_;
  Buffer<NodeId> open_ids_;
  Packer packer_;
};

/// Hands stored rows to a sink, and frees them on the way. `weights` is null if all are 1.
void replay_rows(RowStore& rows, const Weight* weights, BatchSink& sink);

}  // namespace sluice::sketch
