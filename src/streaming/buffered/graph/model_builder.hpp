#pragma once

#include "graph/goal.hpp"
#include "streaming/buffered/graph/entry_splitter.hpp"
#include "streaming/common/connections.hpp"
#include "streaming/common/stream_totals.hpp"

namespace sluice::buffered {

/// Turns the batches of one pass into the finest levels of their models. Only an entry that names
/// an earlier node makes a real edge, so a model is symmetric even if the stream is not.
class ModelBuilder {
 public:
  /// `ghosts` asks for the extended model, and `restreaming` says that all nodes have blocks.
  ModelBuilder(const Shape& shape, const Goal& goal, bool ghosts, bool restreaming);

  /// Every id in the batch is below `id_bound`.
  void build(const Batch& batch, NodeId id_bound, Model& model);

 private:
  /// An edge that stands for the ghosts of `host` that `row` lists too.
  struct GhostEdge {
    NodeId row;
    NodeId host;
    Weight weight;
  };

  void follow_totals(const Adjacency& rows, Model& model);
  void set_prices(const Adjacency& rows, Model& model);
  void contract_ghosts(const Model& model);
  template <class Hosts>
  void tie_to_hosts(const Model& model, Hosts& hosts);
  void mirror(Model& model) const;

  const Goal* goal_;
  bool ghosts_;
  bool restreaming_;
  StreamTotals totals_;
  EntrySplitter splitter_;
  RowTable hosts_;  ///< For each ghost, the first row that lists it, into which it is contracted.
  Buffer<NodeId> host_by_id_;  ///< The same, for every id.
  Connections ties_{0};        ///< One row's edge weight to each host.
  Buffer<GhostEdge> ghost_edges_;
  // Of the pass so far.
  double seen_weight_ = 0;
  double inner_weight_ = 0;
  double back_weight_ = 0;
  double ahead_weight_ = 0;
};

}  // namespace sluice::buffered
