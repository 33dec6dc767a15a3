#include "ingest/live_intake.hpp"

#include "ingest/validation.hpp"

namespace sluice {
namespace {

/// A mention counts at most this much. Too low a count, as after an overflow, only refuses less.
constexpr Weight kLargestMention = 1 << 20;

}  // namespace

LiveIntake::LiveIntake(const Intake& ids)
    : ids_(ids),
      base_(ids.rules().base),
      limit_(static_cast<NodeId>(ids.shape().nodes == kUnknown ? kMaxNodes : ids.shape().nodes)) {}

void LiveIntake::admit(const NodeBatch& batch, Room room) {
  NodeId row = 0;
  try {
    for (; row < batch.size(); ++row) {
      check_row(batch, row, room);
      present_.insert(batch.id(row));
      mention(batch, row, 1);
    }
  } catch (...) {
    retract(batch.slice(0, row));
    throw;
  }
}

void LiveIntake::check_row(const NodeBatch& batch, NodeId row, Room& room) {
  const NodeId u = batch.id(row);
  const std::int64_t name = std::int64_t{u} + base_;
  if (u >= limit_) ids_.refuse_node(u);
  if (present_.covers(u)) {
    fail(Fault::kInput,
         "node {} is there already; change it, or remove it before you push it again", name);
  }
  require_node_weight(name, batch.rows.weight(row));
  if ((room.nodes -= batch.rows.weight(row)) < 0) refuse_weight_sum("node", name);
  const Weight room_before = room.edges;
  NodeId awaited_bound = 0;
  batch.rows.for_each(row, [&](NodeId v, Weight weight) {
    if (v >= limit_) ids_.refuse_target(u, v);
    if (v == u) return;
    require_edge_weight(name, std::int64_t{v} + base_, weight, false);
    if (!present_.covers(v)) {
      awaited_bound = std::max(awaited_bound, v + 1);
    } else if ((room.edges -= weight) < 0) {
      refuse_weight_sum("edge", name);
    }
  });
  if (u < mentions_.size() && room_before - room.edges < mentions_[u]) {
    fail(Fault::kInput,
         "node {} lacks an edge that an earlier node has listed for it, or gives it less weight; "
         "list every edge at the end that is pushed later",
         name);
  }
  present_.grow(std::size_t{u} + 1);
  long_fill(mentions_, std::max<std::size_t>(awaited_bound, mentions_.size()));
}

void LiveIntake::mention(const NodeBatch& batch, NodeId row, int sign) noexcept {
  if (mentions_.empty()) return;
  const Adjacency& rows = batch.rows;
  for (EdgeId e = rows.offsets[row]; e < rows.offsets[row + 1]; ++e) {
    if (present_.covers(rows.targets[e])) continue;
    const Weight weight = std::min(rows.target_weight(e), kLargestMention);
    mentions_[rows.targets[e]] += static_cast<std::uint32_t>(sign * weight);
  }
}

void LiveIntake::retract(const NodeBatch& batch) noexcept {
  for (NodeId row = batch.size(); row-- > 0;) {
    mention(batch, row, -1);
    present_.erase(batch.id(row));
  }
}

void LiveIntake::forget(NodeId u) noexcept {
  present_.erase(u);
  // Which of the mentions were this node's is not known.
  mentions_ = Buffer<std::uint32_t>();
}

bool LiveIntake::is_present(std::int64_t id) const {
  return id >= base_ && id - base_ < limit_ && present_.covers(static_cast<NodeId>(id - base_));
}

void LiveIntake::check_edges(const CallerEdges<std::int64_t>& edges, Weight room) const {
  edges.check(ids_);
  for (std::int64_t i = 0; i < edges.count; ++i) {
    heartbeat_at(i);
    for (const std::int64_t end : {edges.from[i], edges.to[i]}) {
      if (is_present(end)) continue;
      fail(Fault::kInput, "edge {} of this change, {} - {}, names node {}, which is not there",
           i + base_, edges.from[i], edges.to[i], end);
    }
    if (edges.from[i] != edges.to[i] && (room -= edges.weight(i)) < 0) {
      refuse_weight_sum("edge", edges.from[i]);
    }
  }
}

Buffer<NodeId> LiveIntake::checked_nodes(std::span<const std::int64_t> nodes) {
  Buffer<NodeId> checked;
  checked.reserve(nodes.size());
  // Each is taken out for the time being, so that a repeat shows.
  for (const std::int64_t id : nodes) {
    if (!is_present(id)) break;
    checked.push_back(static_cast<NodeId>(id - base_));
    present_.erase(checked.back());
  }
  for (const NodeId u : checked) present_.insert(u);
  if (checked.size() == nodes.size()) return checked;
  const std::int64_t id = nodes[checked.size()];
  fail(Fault::kInput, "entry {} of this change names node {}, which {}", checked.size() + base_, id,
       is_present(id) ? "an earlier entry names too" : "is not there");
}

void LiveIntake::require_none_awaited() const {
  for (NodeId u = 0; u < mentions_.size(); ++u) {
    heartbeat_at(u);
    if (mentions_[u] == 0 || present_.covers(u)) continue;
    fail(Fault::kInput, "node {} was listed as a neighbour, but has not come",
         std::int64_t{u} + base_);
  }
}

void LiveIntake::restore(NodeSet present, Buffer<std::uint32_t> mentions) {
  present_ = std::move(present);
  mentions_ = std::move(mentions);
}

}  // namespace sluice
