// Buffered streaming for hypergraphs: each batch is partitioned as a model that holds the blocks of
// the nodes before it.
#include "streaming/buffered/hypergraph/buffered.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "containers/node_set.hpp"
#include "core/random.hpp"
#include "graph/empty_blocks.hpp"
#include "multilevel/graph/refinement/packing_search.hpp"
#include "streaming/buffered/hypergraph/model.hpp"
#include "streaming/common/pass_gain.hpp"
#include "streaming/common/stream_totals.hpp"

namespace sluice {
namespace {

/// Nodes that wait, and the blocks of all that were like them. Weightless nodes wait apart and
/// count 1 each, so that they are spread by their number.
struct WaitingNodes {
  AdjacencyArrays rows;
  Vector<NodeId> ids;
  Vector<BlockId> old_blocks;  ///< From the pass before.
  Vector<Weight> loads;
};

class HypergraphBuffered final : public Partitioner {
 public:
  HypergraphBuffered(const StreamTask& task, NetBatchBounds bounds)
      : task_(task),
        bounds_(bounds),
        totals_(task.shape),
        model_(placed_, task.goal.net_objective, task.context),
        sizes_(task.goal.blocks(), task.shape.nodes, task.goal.fixed) {
    weighted_.loads = task.goal.fixed_loads;
    weighted_.loads.resize(sizes_.blocks(), 0);
    weightless_.loads.resize(sizes_.blocks(), 0);
  }

  void reserve(NodeId /*nodes*/, NodeId nets) override {
    placed_.grow(nets);
    model_.grow(nets);
    seen_.grow(nets);
  }

  void consume(const NodeBatch& batch) override {
    for (NodeId row = 0; row < batch.size(); ++row) {
      const NodeId u = batch.id(row);
      if (first_pass_) see(batch.rows, row);
      if (task_.goal.fixed_block(u) != kNoBlock) {
        place_fixed(batch.slice(row, row + 1));
        continue;
      }
      hold_back(u, batch.rows, row);
      if (weighted_.ids.size() + weightless_.ids.size() >= bounds_.nodes ||
          weighted_.rows.targets.size() + weightless_.rows.targets.size() >= bounds_.pins) {
        flush();
      }
    }
  }

  void flush() override {
    place(weighted_, totals_.balance_total());
    // How many weightless nodes there will be is known only if no node has any weight.
    const bool all = !totals_.growing() && totals_.balance_total() == 0;
    place(weightless_, all ? totals_.nodes() : 0);
  }

  Vector<Weight> end_pass(const PassFacts& /*facts*/, Result& result) override {
    ended_ = true;
    flush();
    placed_.report(result);
    return weighted_.loads;
  }

  void begin_next_pass(const PassFacts& facts) override {
    totals_ = StreamTotals(with_totals(task_.shape, facts, 0));
    first_pass_ = false;
    limits_ = task_.goal.balance.limits(facts.total_node_weight);
    const bool filled = sizes_.empty_blocks() == 0 || std::int64_t{facts.nodes} < sizes_.blocks();
    gain_ = PassGain(filled && is_within_limits());
  }

  [[nodiscard]] bool may_lose() const override { return !gain_.is_guarded(); }

 private:
  void see(const Adjacency& rows, NodeId row) {
    totals_.see(rows, row, 0);
    ++nodes_seen_;
    for (const NodeId net : rows.row(row)) {
      nets_seen_ += seen_.contains(net) ? 0 : 1;
      seen_.insert(net);
    }
  }

  void place_fixed(const NodeBatch& node) {
    if (first_pass_) {
      const BlockId block = task_.goal.fixed_block(node.id(0));
      if (!task_.goal.fixed_loads_exact) weighted_.loads[block] += node.rows.weight(0) - 1;
      placed_.change(node.rows, 0, block, 1);
      task_.assignment.blocks.set(node.id(0), block);
    }
    task_.assignment.announce(node);
  }

  void hold_back(NodeId u, const Adjacency& rows, NodeId row) {
    WaitingNodes& waiting = rows.weight(row) == 0 ? weightless_ : weighted_;
    const Weight weight = std::max<Weight>(1, rows.weight(row));
    rows.for_each(row, [&](NodeId net, Weight net_weight) { waiting.rows.add(net, net_weight); });
    waiting.rows.end_row(weight);
    waiting.ids.push_back(u);
    if (!first_pass_) {
      waiting.old_blocks.push_back(std::max(0, task_.assignment.blocks[u]));
      task_.assignment.blocks.set(u, kNoBlock);
    }
  }

  /// By what share of the total the blocks may fill ahead of the stream. A block that is full early
  /// must turn away later neighbours, so the lead is small unless the order is local: new nets then
  /// appear hardly faster than nodes.
  [[nodiscard]] double lead() const {
    const Shape& shape = task_.shape;
    if (shape.edges <= 0 || shape.nodes <= nodes_seen_) return 0.05;
    const double nodes = static_cast<double>(nodes_seen_) / static_cast<double>(shape.nodes);
    const double nets = static_cast<double>(nets_seen_) / static_cast<double>(shape.edges);
    const double scatter = (nets - nodes) / (nodes * (1 - nodes));
    const double locality = std::clamp((1.1 - scatter) / 0.8, 0.0, 1.0);
    return 0.02 + 0.48 * locality * locality;
  }

  /// What each block can still take, on the way to the limits for `total`.
  [[nodiscard]] Vector<Weight> rooms(const WaitingNodes& waiting, Weight total) const {
    Weight committed = std::reduce(waiting.loads.begin(), waiting.loads.end());
    const Adjacency rows = waiting.rows.view();
    for (NodeId row = 0; row < rows.rows; ++row) committed += rows.weight(row);
    const auto ahead = static_cast<Weight>(lead() * static_cast<double>(total));
    total = committed + std::clamp<Weight>(total - committed, 0, ahead);
    Vector<Weight> rooms = task_.goal.balance.limits(total);
    for (std::size_t b = 0; b < rooms.size(); ++b) {
      rooms[b] = std::max<Weight>(0, rooms[b] - waiting.loads[b]);
    }
    return rooms;
  }

  [[nodiscard]] bool total_may_grow() const {
    return totals_.growing() && !ended_ && nodes_seen_ != task_.shape.nodes;
  }
  [[nodiscard]] Weight objective() const { return placed_.value_of(task_.goal.net_objective); }
  [[nodiscard]] bool is_within_limits() const {
    return std::ranges::equal(weighted_.loads, limits_, std::less_equal());
  }

  void take_out(WaitingNodes& waiting, std::span<const BlockId> blocks) {
    const Adjacency rows = waiting.rows.view();
    for (NodeId row = 0; row < blocks.size(); ++row) {
      const BlockId block = blocks[row];
      placed_.change(rows, row, block, -1);
      // A caller who changes weights between passes is refused only when the pass ends.
      waiting.loads[block] -= std::min(waiting.loads[block], rows.weight(row));
      sizes_.take_out(block);
    }
  }

  /// The blocks' sizes already count these nodes.
  void put_in(WaitingNodes& waiting, std::span<const BlockId> blocks) {
    const Adjacency rows = waiting.rows.view();
    for (NodeId row = 0; row < rows.rows; ++row) {
      placed_.change(rows, row, blocks[row], 1);
      waiting.loads[blocks[row]] += rows.weight(row);
      task_.assignment.blocks.set(waiting.ids[row], blocks[row]);
    }
  }

  void place(WaitingNodes& waiting, Weight total) {
    if (waiting.ids.empty()) return;
    const Adjacency rows = waiting.rows.view();
    const Weight before = objective();
    const std::int64_t empty_before = sizes_.empty_blocks();
    take_out(waiting, waiting.old_blocks);
    const Vector<Weight> room = rooms(waiting, total);
    Vector<BlockId> blocks =
        model_.solve(rows, room, waiting.old_blocks, mix(task_.goal.seed, batches_++));
    for (const BlockId block : blocks) sizes_.place(block);
    fill(rows, room, blocks);
    put_in(waiting, blocks);
    if (gain_.is_guarded() && (sizes_.empty_blocks() > empty_before || !is_within_limits() ||
                               !gain_.admit(before - objective()))) {
      take_out(waiting, blocks);
      for (const BlockId block : waiting.old_blocks) sizes_.place(block);
      put_in(waiting, waiting.old_blocks);
    }
    task_.assignment.announce(waiting.ids);
    waiting.rows.clear();
    waiting.ids.clear();
    waiting.old_blocks.clear();
  }

  /// Gives a node to the empty blocks that those still to come can't fill, nodes of few nets first.
  void fill(const Adjacency& rows, std::span<const Weight> room, std::span<BlockId> blocks) {
    // While the total grows, a node that fits nowhere yet is best off alone.
    const Weight most_room = total_may_grow() ? std::ranges::max(room) : kMaxWeightSum;
    const auto fits = [&](NodeId row, BlockId b) {
      return rows.weight(row) <= room[b] || rows.weight(row) > most_room;
    };
    fill_empty_blocks(sizes_,
                      {.count = rows.rows,
                       .block_of = [&](NodeId row) { return blocks[row]; },
                       .capacity = [&](BlockId b) { return task_.goal.balance.share(b); },
                       .fits = fits,
                       .move = [&](NodeId row, BlockId b) { blocks[row] = b; }},
                      [&](NodeId row) { return static_cast<Weight>(rows.degree(row)); });
    if (sizes_.shortfall() > 0) repack(rows, room, blocks);
  }

  /// For an empty block that only a node which is alone in another block would fit.
  void repack(const Adjacency& rows, std::span<const Weight> room, std::span<BlockId> blocks) {
    multilevel::PackingProblem problem{{}, {room.begin(), room.end()}, {}, sizes_.may_stay_empty()};
    for (NodeId row = 0; row < rows.rows; ++row) problem.weights.push_back(rows.weight(row));
    for (const BlockId block : blocks) sizes_.take_out(block);
    for (BlockId b = 0; b < sizes_.blocks(); ++b) problem.empty.push_back(sizes_[b] == 0 ? 1 : 0);
    multilevel::search_packing(problem, blocks);
    for (const BlockId block : blocks) sizes_.place(block);
  }

  StreamTask task_;
  NetBatchBounds bounds_;
  StreamTotals totals_;
  PlacedPins placed_;
  BatchModel model_;
  WaitingNodes weighted_;
  WaitingNodes weightless_;
  BlockSizes sizes_;       ///< With the fixed nodes that are still to come.
  Vector<Weight> limits_;  ///< Known from the second pass on.
  PassGain gain_;
  NodeSet seen_;  ///< Of nets.
  std::int64_t nets_seen_ = 0;
  std::int64_t nodes_seen_ = 0;
  std::uint64_t batches_ = 0;
  bool first_pass_ = true;
  bool ended_ = false;  ///< Whether the first pass has had its last node.
};

}  // namespace

std::unique_ptr<Partitioner> make_hypergraph_buffered(const StreamTask& task,
                                                      NetBatchBounds bounds) {
  return std::make_unique<HypergraphBuffered>(task, bounds);
}

}  // namespace sluice
