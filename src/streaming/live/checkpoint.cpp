#include "streaming/live/checkpoint.hpp"

#include "streaming/live/stream.hpp"

namespace sluice::live {
namespace {

/// The largest value of any real option that is saved.
constexpr double kLargestReal = 1e6;

/// Calls visit(field) in the order of the file.
template <class History, class Visit>
void for_each_field(History& history, const Visit& visit) {
  for (auto* field : {&history.nodes_to_come, &history.weight_to_come, &history.repairs,
                      &history.moves, &history.changes, &history.pushes, &history.repaired_nodes,
                      &history.cut, &history.flags, &history.global_changes,
                      &history.verdict.tolerable_cut, &history.verdict.stubborn_excess}) {
    visit(*field);
  }
}

}  // namespace

void save_terms(const Terms& terms, CheckedWriter& file) {
  file.put(terms.blocks);
  file.put(terms.imbalance);
  file.put(terms.targets.size());
  for (const double target : terms.targets) file.put(target);
  file.put(terms.seed);
  file.put(terms.move_price);
  file.put(terms.most_moves.value_or(kUnknown) + 1);
  file.put(terms.repair_after);
  file.put(terms.declared_nodes + 1);
  file.put(terms.declared_weight + 1);
}

Terms restore_terms(CheckedReader& file) {
  Terms terms;
  terms.blocks = file.get_count(kMaxBlocks, "a number of blocks");
  if (terms.blocks == 0) file.refuse_number("a number of blocks");
  terms.imbalance = file.get(kLargestReal, "an imbalance");
  terms.targets.resize(file.get(terms.blocks, "a number of target weights"));
  for (double& target : terms.targets) target = file.get(1.0, "a target weight");
  terms.seed = file.get(~std::uint64_t{0}, "a seed");
  terms.move_price = file.get(kLargestReal, "a price");
  const std::int64_t most_moves = file.get(kMaxWeightSum + 1, "a limit on moves") - 1;
  if (most_moves != kUnknown) terms.most_moves = most_moves;
  terms.repair_after = file.get(kLargestReal, "a share of changes");
  terms.declared_nodes = file.get(kMaxNodes + 1, "a number of nodes") - 1;
  terms.declared_weight = file.get(kMaxWeightSum + 1, "a total weight") - 1;
  return terms;
}

void Stream::save(CheckedWriter& file) {
  merge();
  for_each_field(history_, [&](std::int64_t field) { file.put(field); });
  placer_.save(file);
  const bool has_edge_weights = graph_.has_weights();
  file.put(nodes_.bound);
  file.put(!nodes_.weights.empty());
  file.put(has_edge_weights);
  PagedGraph::Reader reader;
  for (NodeId u = 0; u < nodes_.bound; ++u) {
    const BlockId block = layout_.blocks[u];
    file.put(block == kNoBlock ? int{gone_.covers(u)} : 2 * block + (changed_.contains(u) ? 3 : 2));
    if (block == kNoBlock) continue;
    if (!nodes_.weights.empty()) file.put(nodes_.weights[u]);
    const Adjacency rows = reader.read(graph_, page_of(u));
    const NodeId row = u % kPageNodes;
    const std::span<const NodeId> targets = rows.row(row);
    const auto lower = static_cast<EdgeId>(std::ranges::lower_bound(targets, u) - targets.begin());
    file.put(lower);
    NodeId above = u;
    for (EdgeId i = lower; i-- > 0; above = targets[i]) {
      file.put(above - targets[i] - 1);
      if (has_edge_weights) file.put(rows.target_weight(rows.offsets[row] + i));
    }
  }
  file.put(goal_ ? goal_->size() : 0);
  for (NodeId u = 0; goal_ && u < goal_->size(); ++u) file.put((*goal_)[u] + 1);
}

void Stream::restore(CheckedReader& file) {
  for_each_field(history_,
                 [&](std::int64_t& field) { field = file.get(kMaxWeightSum, "a count"); });
  if (history_.flags > kAllFlags) file.refuse_number("flags");
  placer_.restore(file);
  const std::int64_t most_nodes =
      terms_.declared_nodes == kUnknown ? kMaxNodes : terms_.declared_nodes;
  nodes_.bound = file.get_count(static_cast<NodeId>(most_nodes), "a number of ids");
  make_room_for(nodes_.bound, file.get(1, "a flag") == 1);
  const bool has_edge_weights = file.get(1, "a flag") == 1;
  Buffer<std::pair<NodeId, Weight>> row;
  for (NodeId u = 0; u < nodes_.bound; ++u) {
    const BlockId state = file.get(2 * terms_.blocks + 1, "a block");
    if (state == 1) {
      gone_.grow(nodes_.bound);
      gone_.insert(u);
    }
    if (state <= 1) continue;
    if (!nodes_.weights.empty()) {
      nodes_.weights[u] = file.get(kMaxWeightSum - nodes_.total_weight, "a node weight");
    }
    ++nodes_.count;
    nodes_.total_weight += nodes_.weight(u);
    layout_.add(u, nodes_.weight(u), state / 2 - 1);
    assignment_.blocks.set(u, state / 2 - 1);
    changed_.insert_if(u, state % 2 == 1);
    row.resize(file.get_count(u, "a degree"));
    Weight room = kMaxWeightSum - log_.weight();
    NodeId v = u;
    for (std::size_t i = row.size(); i-- > 0; room -= row[i].second) {
      if (v == 0) file.refuse_number("a degree");
      v -= file.get(v - 1, "a neighbour") + 1;
      if (layout_.blocks[v] == kNoBlock) file.refuse_number("a neighbour");
      row[i] = {v, has_edge_weights ? file.get(room, "an edge weight") : 1};
    }
    log_.make_room_for_row(row.size(), has_edge_weights);
    for (const auto& [target, weight] : row) log_.add_entry(target, weight);
    log_.end_row(u);
  }
  if (const NodeId ids = file.get(nodes_.bound, "a number of ids"); ids > 0) {
    goal_.emplace(terms_.blocks).grow(ids);
    for (NodeId u = 0; u < ids; ++u) {
      goal_->set(u, file.get(layout_.blocks[u] == kNoBlock ? 0 : terms_.blocks, "a block") - 1);
    }
  }
  merge();
  fullest_ = std::numeric_limits<double>::infinity();
}

}  // namespace sluice::live
