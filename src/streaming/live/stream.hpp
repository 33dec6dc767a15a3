// Live partitioning: each node gets a block as it comes, and repairs move nodes as the graph grows
// and changes.
#pragma once

#include "graph/assignment.hpp"
#include "graph/result.hpp"
#include "streaming/live/change_log.hpp"
#include "streaming/live/placer.hpp"
#include "streaming/live/repair.hpp"

namespace sluice::live {

/// It takes changes that have been validated. One that throws has changed nothing, unless
/// `is_whole` says so. The assignment holds the blocks that the caller has been told of.
class Stream {
 public:
  Stream(Terms terms, Resources resources, Assignment& assignment, Context& context);

  /// Entries for ids that have no node are passed over, and so are self-loops.
  void push(const NodeBatch& batch);
  /// `weight(i)` may be ChangeLog::kNoEdge.
  void edit_edges(std::size_t count, FunctionRef<std::pair<NodeId, NodeId>(std::size_t)> ends,
                  FunctionRef<Weight(std::size_t)> weight);
  void set_weights(std::span<const NodeId> nodes, std::span<const Weight> weights);
  void remove(std::span<const NodeId> nodes);
  /// After those three: repairs if that is due, or if the change has unbalanced the blocks.
  void end_change();

  /// Repairs, unless nothing has changed.
  void flush();
  /// Repairs into another number of blocks.
  void set_blocks(BlockId blocks, std::span<const double> targets);
  /// Brings the pages up to date. That makes `edge_weight` exact, and changes no later result.
  void merge();

  /// After a flush: sets the figures that only a live stream knows.
  void report(Result& result) const;

  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] const Balance& balance() const { return balance_; }
  [[nodiscard]] const Nodes& nodes() const { return nodes_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] EdgeId edges() const { return graph_.entries() / 2; }
  /// No less than that of all edges.
  [[nodiscard]] WideWeight edge_weight() const {
    return WideWeight{graph_.edge_weight()} + log_.weight();
  }
  /// Of what was declared.
  [[nodiscard]] std::int64_t nodes_to_come() const { return history_.nodes_to_come; }
  [[nodiscard]] Weight weight_to_come() const { return history_.weight_to_come; }
  [[nodiscard]] Weight final_weight() const {
    return std::min(nodes_.total_weight + history_.weight_to_come, kMaxWeightSum);
  }
  [[nodiscard]] bool has_come(NodeId u) const {
    return gone_.covers(u) || (u < nodes_.bound && layout_.blocks[u] != kNoBlock);
  }
  [[nodiscard]] bool is_altered() const { return has(kAltered); }
  [[nodiscard]] bool is_flushed() const { return history_.changes == 0; }
  /// Whether the latest repair has left a block above its limit.
  [[nodiscard]] bool is_overloaded() const { return has(kUnbalanced); }
  /// False once a push was taken only in part, or the caller has missed an announcement.
  [[nodiscard]] bool is_whole() const { return is_whole_; }

  // In checkpoint.cpp.
  void save(CheckedWriter& file);
  /// For a new stream with the saved terms.
  void restore(CheckedReader& file);

 private:
  /// What a stream remembers besides its graph and its blocks. No count is negative.
  struct History {
    std::int64_t nodes_to_come = 0;
    Weight weight_to_come = 0;
    std::int64_t repairs = 0;
    std::int64_t moves = 0;
    // Since the last repair.
    std::int64_t changes = 0;
    std::int64_t pushes = 0;
    // What that one left.
    std::int64_t repaired_nodes = 0;
    Weight cut = 0;
    std::int64_t flags = 0;
    // The same for the last global one.
    std::int64_t global_changes = 0;
    Verdict verdict;
  };
  enum Flag : std::int64_t {
    kNoFlag = 0,
    kGrowsEverywhere = 1,  ///< Rather than at a front.
    kMovesLeft = 2,
    kUnbalanced = 4,
    kLackedMemory = 8,
    kLackedMoves = 16,
    kAltered = 32,  ///< A node has been removed, or given a new weight.
    kAllFlags = 63,
  };

  [[nodiscard]] bool has(Flag flag) const { return (history_.flags & flag) != 0; }
  [[nodiscard]] bool packs() const { return weight_to_come() > 0 && !has(kGrowsEverywhere); }
  [[nodiscard]] bool is_repair_due() const;
  [[nodiscard]] bool is_beyond_leeway();
  [[nodiscard]] double fullness(BlockId b) const;
  void count_down(Weight weight) noexcept;
  void count_changes(std::size_t count) noexcept;
  void make_room_for(NodeId bound, bool weighted);
  void place(NodeId u, const Adjacency& rows, NodeId row);

  // In stream_repair.cpp.
  void keep_log_short();
  void repair_into(const Balance& balance, Layout& layout, FunctionRef<void()> on_success);
  [[nodiscard]] std::int64_t flags_of_growth() const;
  void publish(const NodeSet& moved);

  Terms terms_;
  Resources resources_;
  Assignment& assignment_;
  Context& context_;
  Balance balance_;
  Nodes nodes_;
  PagedGraph graph_;
  ChangeLog log_;
  NodeSet changed_;  ///< The nodes whose rows or weights have changed since the last repair.
  Layout layout_;    ///< It differs from the assignment only during a repair.
  std::optional<BlockArray> goal_;  ///< As in RepairRequest.
  NodeSet gone_;                    ///< The nodes that were removed while others were yet to come.
  Placer placer_;
  History history_;
  double fullest_ = 0;  ///< No block's fullness is above this.
  bool is_whole_ = true;
};

}  // namespace sluice::live
