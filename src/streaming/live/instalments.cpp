#include "streaming/live/instalments.hpp"

#include "containers/sorting.hpp"

namespace sluice::live {
namespace {

class Instalment {
 public:
  Instalment(const RepairJob& job, const BlockArray& goal, std::int64_t most_moves, Layout& layout,
             MoveLog& moved)
      : job_(job), goal_(goal), moves_left_(most_moves), layout_(layout), moved_(moved) {}

  bool run() {
    for (NodeId u = 0; u < goal_.size(); ++u) {
      heartbeat_at(u);
      if (!is_astray(u)) continue;
      // A node whose block is gone moves in any case.
      job_.home(u) == kNoBlock ? move(u) : astray_.push_back(u);
    }
    layout_.index.update(job_.graph, layout_.blocks, job_.context.threads);
    for (const NodeId u : astray_) {
      const auto is_there = [&](NodeId v) { return layout_.blocks[v] == goal_[u]; };
      if (layout_.index.border().covers(u) && std::ranges::any_of(row_of(u), is_there)) {
        front_.push_back(u);
      }
    }
    for (const bool only_unloads : {true, false}) {
      only_unloads_ = only_unloads;
      next_seed_ = 0;
      while (moves_left_ > 0 && (advance() || seed())) continue;
    }
    layout_.index.update(job_.graph, layout_.blocks, job_.context.threads);
    return moves_left_ == 0;
  }

 private:
  std::span<const NodeId> row_of(NodeId u) {
    return reader_.read(job_.graph, page_of(u)).row(u % kPageNodes);
  }

  [[nodiscard]] bool is_astray(NodeId u) const {
    return u < goal_.size() && goal_[u] != kNoBlock && goal_[u] != layout_.blocks[u];
  }

  [[nodiscard]] bool may_move(NodeId u) const {
    const BlockId from = layout_.blocks[u];
    return (!only_unloads_ || layout_.loads[from] > job_.limits[from]) && layout_.sizes[from] > 1 &&
           layout_.loads[goal_[u]] + job_.nodes.weight(u) <= job_.limits[goal_[u]];
  }

  void move(NodeId u) {
    moved_.push_back({u, layout_.blocks[u]});
    layout_.move(u, job_.nodes.weight(u), goal_[u]);
    layout_.index.invalidate(page_of(u));
    for (const NodeId v : row_of(u)) {
      layout_.index.invalidate(page_of(v));
      if (is_astray(v) && goal_[v] == goal_[u]) front_.push_back(v);
    }
  }

  /// Moves one layer, in the order of the pages. Nodes that can't move yet stay in the front.
  bool advance() {
    Buffer<NodeId> layer = std::move(front_);
    front_ = {};
    long_sort(layer);
    layer.resize(std::unique(layer.begin(), layer.end()) - layer.begin());
    const std::int64_t before = moves_left_;
    for (const NodeId u : layer) {
      if (!is_astray(u)) continue;
      if (moves_left_ == 0 || !may_move(u)) {
        front_.push_back(u);
        continue;
      }
      move(u);
      --moves_left_;
    }
    return moves_left_ < before;
  }

  /// Begins a new piece of some block, and grows it while the rest of the front waits, so that many
  /// small pieces don't each cost a pass over that.
  bool seed() {
    Buffer<NodeId> waiting = std::move(front_);
    front_ = {};
    const std::int64_t before = moves_left_;
    for (std::size_t tried = 0; tried < astray_.size() && moves_left_ > 0; ++tried) {
      heartbeat_at(tried);
      if (before - moves_left_ > std::ssize(waiting)) break;
      const NodeId u = astray_[next_seed_++ % astray_.size()];
      if (!is_astray(u) || !may_move(u)) continue;
      front_.push_back(u);
      while (advance()) continue;
      append(waiting, front_.data(), front_.size());
      front_.clear();
    }
    front_ = std::move(waiting);
    return moves_left_ < before;
  }

  const RepairJob& job_;
  const BlockArray& goal_;
  std::int64_t moves_left_;
  Layout& layout_;
  MoveLog& moved_;
  PagedGraph::Reader reader_;
  Buffer<NodeId> astray_;  ///< The nodes that were not at their goal at first.
  Buffer<NodeId> front_;   ///< Some of them that touch their goal.
  std::size_t next_seed_ = 0;
  bool only_unloads_ = true;
};

}  // namespace

bool pay_instalment(const RepairJob& job, const BlockArray& goal, std::int64_t most_moves,
                    Layout& layout, MoveLog& moved) {
  return Instalment(job, goal, most_moves, layout, moved).run();
}

}  // namespace sluice::live
