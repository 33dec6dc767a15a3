// The pushes and changes of a live stream, and when they call for a repair.
#include "streaming/live/stream.hpp"

namespace sluice::live {
namespace {

// Fewer changes are not worth a repair that nobody has asked for.
constexpr double kLeastChangesPerBlock = 128;
constexpr double kEnoughChanges = 8192;
/// If a repair could not balance the blocks, the next waits until this share has changed.
constexpr double kChangesAfterFailure = 1.0 / 8;
constexpr NodeId kNodesPerAnnouncement = 4096;

}  // namespace

Stream::Stream(Terms terms, Resources resources, Assignment& assignment, Context& context)
    : terms_(std::move(terms)),
      resources_(std::move(resources)),
      assignment_(assignment),
      context_(context),
      balance_(terms_.blocks, terms_.imbalance, terms_.targets),
      layout_(terms_.blocks),
      placer_(balance_, layout_) {
  const Storage refuses_a_bad_folder(resources_.spill);
  history_.nodes_to_come = std::max<std::int64_t>(terms_.declared_nodes, 0);
  history_.weight_to_come =
      terms_.declared_weight != kUnknown ? terms_.declared_weight : history_.nodes_to_come;
}

void Stream::push(const NodeBatch& batch) {
  NodeId announced = 0;
  Pacemaker pacemaker;
  for (NodeId row = 0; row < batch.size(); ++row) {
    pacemaker.step(batch.rows.degree(row));
    const bool is_due = is_repair_due();
    if (is_due || row - announced == kNodesPerAnnouncement) {
      assignment_.announce(batch.slice(std::exchange(announced, row), row));
      if (is_due) flush();
    }
    place(batch.id(row), batch.rows, row);
    is_whole_ = false;
  }
  assignment_.announce(batch.slice(announced, batch.size()));
  is_whole_ = true;
}

void Stream::make_room_for(NodeId bound, bool weighted) {
  if (bound > layout_.blocks.size()) {
    // All three grow, or none, so that a refused id leaves no memory taken.
    if (bound > layout_.blocks.capacity() || bound > assignment_.blocks.capacity()) {
      const NodeId size = layout_.blocks.size();
      const auto capacity = static_cast<NodeId>(std::min<std::int64_t>(
          std::max<std::int64_t>(bound, std::int64_t{size} * 3 / 2), kMaxNodes));
      BlockArray own = layout_.blocks.with_capacity(capacity);
      BlockArray told = assignment_.blocks.with_capacity(capacity);
      changed_.grow(capacity);
      layout_.blocks = std::move(own);
      assignment_.blocks = std::move(told);
    }
    changed_.grow(bound);
    assignment_.blocks.grow(bound);
    layout_.blocks.grow(bound);
  }
  if (!weighted && nodes_.weights.empty()) return;
  const std::size_t size = std::max(bound, nodes_.bound);
  if (size <= nodes_.weights.size()) return;
  make_room(nodes_.weights, size - nodes_.weights.size());
  nodes_.weights.resize(size, 1);
}

void Stream::place(NodeId u, const Adjacency& rows, NodeId row) {
  const Weight weight = rows.weight(row);
  keep_log_short();
  make_room_for(u + 1, weight != 1);
  log_.make_room_for_row(rows.degree(row), rows.target_weights != nullptr);
  layout_.blocks.with_labels([&](const auto* labels) {
    placer_.connections().gather([&](const auto& add) {
      for (EdgeId e = rows.offsets[row]; e < rows.offsets[row + 1]; ++e) {
        const NodeId v = rows.targets[e];
        if (v >= nodes_.bound || labels[v] == 0) continue;
        add(labels[v], rows.target_weight(e));
        log_.add_entry(v, rows.target_weight(e));
        changed_.insert(v);
      }
    });
  });
  log_.end_row(u);
  changed_.insert(u);

  const bool was_packing = packs();
  const bool was_declared = history_.weight_to_come > 0;
  const bool counts_down = terms_.declared_nodes != kUnknown;
  if (!gone_.covers(u)) count_down(weight);
  nodes_.bound = std::max(nodes_.bound, u + 1);
  ++nodes_.count;
  nodes_.total_weight += weight;
  if (!nodes_.weights.empty()) nodes_.weights[u] = weight;
  const std::int64_t yet_to_come = counts_down ? nodes_to_come() : weight_to_come();
  const BlockId block =
      placer_.place(weight, balance_, layout_,
                    {.present_weight = nodes_.total_weight,
                     .final_weight = final_weight(),
                     .present_nodes = nodes_.count,
                     .packs = was_packing,
                     .is_strict = was_declared || terms_.most_moves.has_value(),
                     .fills_empty_blocks = !was_packing || yet_to_come < layout_.empty_blocks});
  layout_.add(u, weight, block);
  assignment_.blocks.set(u, block);
  fullest_ = std::max(fullest_, fullness(block));
  ++history_.pushes;
  count_changes(1);
}

void Stream::count_down(Weight weight) noexcept {
  // Without a declared weight, a node that is yet to come is taken to weigh 1.
  const Weight expected = terms_.declared_weight != kUnknown ? weight : 1;
  history_.nodes_to_come = std::max<std::int64_t>(history_.nodes_to_come - 1, 0);
  const bool was_last = terms_.declared_nodes != kUnknown && history_.nodes_to_come == 0;
  history_.weight_to_come = was_last ? 0 : std::max<Weight>(history_.weight_to_come - expected, 0);
}

void Stream::count_changes(std::size_t count) noexcept {
  history_.changes += static_cast<std::int64_t>(count);
  history_.global_changes += static_cast<std::int64_t>(count);
}

void Stream::edit_edges(std::size_t count, FunctionRef<std::pair<NodeId, NodeId>(std::size_t)> ends,
                        FunctionRef<Weight(std::size_t)> weight) {
  keep_log_short();
  log_.make_room_for_edits(count);
  for (std::size_t i = 0; i < count; ++i) {
    const auto [u, v] = ends(i);
    if (u == v) continue;
    log_.edit(u, v, weight(i));
    changed_.insert(u);
    changed_.insert(v);
    count_changes(1);
  }
}

void Stream::set_weights(std::span<const NodeId> nodes, std::span<const Weight> weights) {
  if (nodes.empty()) return;
  make_room_for(nodes_.bound, true);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const NodeId u = nodes[i];
    const BlockId b = layout_.blocks[u];
    const Weight more = weights[i] - std::exchange(nodes_.weights[u], weights[i]);
    if (more == 0) continue;
    history_.flags |= kAltered;
    nodes_.total_weight += more;
    layout_.loads[b] += more;
    placer_.notice_loss(b, layout_);
    fullest_ = std::max(fullest_, fullness(b));
    changed_.insert(u);
    count_changes(1);
  }
}

void Stream::remove(std::span<const NodeId> nodes) {
  keep_log_short();
  log_.make_room_for_removals(nodes.size());
  if (weight_to_come() > 0 || nodes_to_come() > 0) gone_.grow(nodes_.bound);
  for (const NodeId u : nodes) {
    const BlockId b = layout_.blocks[u];
    log_.remove(u);
    history_.flags |= kAltered;
    if (weight_to_come() > 0 || nodes_to_come() > 0) gone_.insert(u);
    if (goal_ && u < goal_->size()) goal_->set(u, kNoBlock);
    layout_.take(u, nodes_.weight(u));
    assignment_.blocks.set(u, kNoBlock);
    placer_.notice_loss(b, layout_);
    nodes_.total_weight -= nodes_.weight(u);
  }
  nodes_.count -= static_cast<NodeId>(nodes.size());
  count_changes(nodes.size());
}

void Stream::end_change() {
  if (terms_.repair_after == 0 || is_flushed()) return;
  const bool may_succeed =
      !has(kUnbalanced) || has(kMovesLeft) ||
      static_cast<double>(history_.changes) >= kChangesAfterFailure * nodes_.count;
  if (is_repair_due() || (may_succeed && terms_.most_moves != 0 && is_beyond_leeway())) flush();
}

bool Stream::is_repair_due() const {
  const auto changes = static_cast<double>(history_.changes);
  return terms_.repair_after > 0 &&
         changes >= terms_.repair_after * static_cast<double>(history_.repaired_nodes) &&
         changes >= std::min(kLeastChangesPerBlock * terms_.blocks, kEnoughChanges);
}

/// The total weight of which the block would be its share, but for one node of rounding.
double Stream::fullness(BlockId b) const {
  return static_cast<double>(layout_.loads[b] - 1) / balance_.share(b);
}

bool Stream::is_beyond_leeway() {
  // Pushes fill a block right up to the leeway, so a little more must not call for a repair at
  // once.
  constexpr double kTolerance = 0.01;
  const double most =
      (1 + terms_.imbalance + kLeeway + kTolerance) * static_cast<double>(final_weight());
  if (fullest_ <= most) return false;
  fullest_ = 0;
  for (BlockId b = 0; b < terms_.blocks; ++b) fullest_ = std::max(fullest_, fullness(b));
  return fullest_ > most;
}

void Stream::report(Result& result) const {
  result.set("cut", history_.cut);
  result.set("moves", history_.moves);
  result.set("repairs", history_.repairs);
  if (has(kMovesLeft)) {
    result.add_note("max-moves has cut the last repair short; flush again, or raise it");
  }
  if (has(kLackedMoves)) {
    result.add_note(
        "max-moves has kept the whole graph from being repartitioned, so the cut may be poor; "
        "raise it, or allow more imbalance for the moves on the way");
  }
  if (has(kLackedMemory)) {
    result.add_note(
        "there was no room to repartition the whole graph, so the cut may be poor; raise "
        "max-memory");
  }
}

}  // namespace sluice::live
