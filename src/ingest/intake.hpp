#pragma once

#include <string>

#include "containers/node_set.hpp"
#include "core/progress.hpp"
#include "graph/node_batch.hpp"
#include "ingest/edge_checksum.hpp"

namespace sluice {

struct IntakeRules {
  int base = 0;                 ///< Of the ids in messages, and in a caller's pushes.
  bool later_end_only = false;  ///< Whether edges may be listed at their later end alone.
  bool any_listing = false;     ///< Whether asymmetry is left to the sink.
  bool signed_weights = false;  ///< Whether edge weights may be negative.
};

/// Refuses counts that no stream can have.
void require_declarable(const Shape& shape);

/// Asymmetry that the checksum found, but could not trace to an edge.
struct UnnamedAsymmetry : Error {
  using Error::Error;
};

/// The part of Intake's check that reads every entry of unweighted rows. It depends on nothing but
/// the id of the first, so another thread may do it ahead.
struct Prescan {
  Prescan(const Adjacency& rows, NodeId first_node, bool hypergraph)
      : first(first_node),
        scan(hypergraph ? scan_nets(rows) : scan_neighbors(rows, first, checksum)) {}

  NodeId first;
  EdgeChecksum checksum;
  RowScan scan;
};

/// The one gate between producers and algorithms. It validates and cleans each batch, and hands it
/// to the sink. A batch that is refused changes nothing.
class Intake {
 public:
  Intake(const Shape& shape, const IntakeRules& rules, BatchSink& sink, const Progress& progress);

  /// The offsets must ascend; everything else is checked here. `ahead` is null, or a scan of these
  /// rows, which is not used if it guessed their ids wrongly.
  void push(const NodeBatch& batch, const Prescan* ahead = nullptr);
  /// Refuses missing nodes and asymmetry, and then leaves the pass open.
  PassFacts end_pass();
  /// Starts a further pass, which must bring the same totals.
  void restart();

  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] const IntakeRules& rules() const { return rules_; }
  [[nodiscard]] const BatchSink& sink() const { return sink_; }
  /// The nodes pushed in this pass.
  [[nodiscard]] NodeId position() const { return tally_.facts.nodes; }
  /// Whether the sink or the progress callback threw, so that the run can't go on.
  [[nodiscard]] bool broken() const { return broken_; }

  /// Ids are 0-based here, and may be any number.
  [[noreturn]] void refuse_node(std::int64_t node) const;
  [[noreturn]] void refuse_target(std::int64_t node, std::int64_t target) const;

 private:
  /// All that a batch changes, but for the set of arrived nodes.
  struct Tally {
    PassFacts facts;
    EdgeChecksum checksum;
    /// What the checksum would gain if every entry weighed 1.
    EdgeChecksum unit_correction;
    Weight forward_weight = 0;
    NodeId id_bound = 0;  ///< Above every node that was pushed or named.
  };

  void push_any(const NodeBatch& batch, const Prescan* ahead);
  template <class Scan>
  bool admit_regular(const NodeBatch& batch, const Scan& scan_into);
  void admit_each(const NodeBatch& batch, Tally& tally);
  void admit_node_weight(NodeId u, Weight weight, PassFacts& facts) const;
  void admit_neighbors(NodeId u, const Adjacency& rows, NodeId row, Tally& tally) const;
  void admit_nets(NodeId u, const Adjacency& rows, NodeId row, Tally& tally);
  void add_edge_weight(NodeId u, NodeId target, Weight weight, Weight& sum) const;
  void leave_order();
  void deliver(const NodeBatch& batch);
  void require_all_nodes() const;
  [[noreturn]] void refuse_asymmetry() const;
  [[nodiscard]] bool has_arrived(NodeId v, NodeId position) const {
    return in_order_ ? v < position : arrived_.covers(v);
  }

  Shape shape_;
  IntakeRules rules_;
  BatchSink& sink_;
  const Progress& progress_;
  NodeId node_limit_;
  NodeId target_limit_;
  Tally tally_;
  std::optional<PassFacts> earlier_pass_;
  bool in_order_ = true;  ///< While it holds, the nodes below the position are those that came.
  NodeSet arrived_;
  AdjacencyArrays cleaned_;
  Vector<std::pair<NodeId, Weight>> sorted_row_;
  NodeId reserved_nodes_ = 0;
  NodeId reserved_nets_ = 0;
  std::int64_t next_report_ = 0;
  bool broken_ = false;
};

}  // namespace sluice
