// How a live stream makes a repair its own: first all that can fail, and then the announcements.
#include "streaming/live/stream.hpp"
#include "streaming/sketch/stored/retries.hpp"

namespace sluice::live {
namespace {

/// A graph grows everywhere if its new nodes touch more old ones than this share of their number.
constexpr double kTouchedShare = 0.3;
/// Fewer new nodes than this share of the old ones touch many of them at a front too.
constexpr double kTellingGrowth = 0.5;
constexpr std::size_t kMovesPerAnnouncement = 4096;

/// The layout for another number of blocks, in which the nodes of blocks that are gone fill the
/// others up in the order of their ids.
Layout layout_for(const Balance& balance, Weight total, const Nodes& nodes,
                  const BlockArray& homes) {
  Layout layout(balance.blocks());
  layout.blocks.grow(nodes.bound);
  for (NodeId u = 0; u < nodes.bound; ++u) {
    heartbeat_at(u);
    if (homes[u] != kNoBlock && homes[u] < layout.count()) layout.add(u, nodes.weight(u), homes[u]);
  }
  BlockId b = 0;
  for (NodeId u = 0; u < nodes.bound; ++u) {
    heartbeat_at(u);
    if (homes[u] < layout.count()) continue;
    while (b + 1 < layout.count() &&
           static_cast<double>(layout.loads[b]) >= balance.share(b) * static_cast<double>(total)) {
      ++b;
    }
    layout.add(u, nodes.weight(u), b);
  }
  return layout;
}

}  // namespace

void Stream::merge() {
  sketch::StoredPlan none;
  sketch::retry_leaner(none, context_.threads,
                       [&] { log_.merge_into(graph_, nodes_.bound, changed_, context_.threads); });
}

void Stream::keep_log_short() {
  // The merge needs some room too, which a longer log might not leave it.
  constexpr double kMostShareOfRoom = 1.0 / 8;
  if (log_.bytes() > kMostShareOfRoom * resources_.room) merge();
}

void Stream::flush() {
  if (!is_flushed() || has(kMovesLeft)) repair_into(balance_, layout_, [] {});
}

void Stream::set_blocks(BlockId blocks, std::span<const double> targets) {
  if (blocks == terms_.blocks && std::ranges::equal(targets, terms_.targets)) return flush();
  Balance balance(blocks, terms_.imbalance, targets);
  Vector<double> own_targets(targets.begin(), targets.end());
  Layout layout = layout_for(balance, final_weight(), nodes_, assignment_.blocks);
  repair_into(balance, layout, [&] {
    terms_.blocks = blocks;
    terms_.targets = std::move(own_targets);
    balance_ = std::move(balance);
    layout_ = std::move(layout);
  });
}

std::int64_t Stream::flags_of_growth() const {
  const auto old = static_cast<double>(history_.repaired_nodes);
  const auto pushes = static_cast<double>(history_.pushes);
  if (old == 0 || pushes < kTellingGrowth * old) return history_.flags & kGrowsEverywhere;
  double touched = -pushes;
  changed_.for_each(0, nodes_.bound,
                    [&](NodeId u) { touched += layout_.blocks[u] != kNoBlock ? 1 : 0; });
  return touched > kTouchedShare * std::min(old, pushes) ? kGrowsEverywhere : kNoFlag;
}

void Stream::repair_into(const Balance& balance, Layout& layout, FunctionRef<void()> on_success) {
  context_.progress.report("repairing", 0, kUnknown);
  merge();
  const bool is_other = &layout != &layout_;
  History next = history_;
  next.flags = flags_of_growth();
  if (is_other) next.global_changes += nodes_.count;
  NodeSet unchanged(nodes_.bound);
  NodeSet moved(nodes_.bound);
  std::optional<BlockArray> published;
  std::optional<Placer> placer;
  RepairOutcome outcome;
  MoveLog log;
  try {
    const NodeSet all = is_other ? NodeSet::all(nodes_.bound) : NodeSet();
    outcome = repair({graph_, nodes_, assignment_.blocks, is_other ? all : changed_, terms_,
                      balance, resources_, context_, mix(terms_.seed, next.repairs), final_weight(),
                      weight_to_come() > 0 && (next.flags & kGrowsEverywhere) == 0,
                      goal_ && !is_other ? &*goal_ : nullptr, next.verdict, next.global_changes},
                     layout, log);
    const Layout& result = outcome.layout ? *outcome.layout : layout;
    const auto compare = [&](NodeId u) {
      heartbeat_at(u);
      moved.insert_if(u, result.blocks[u] != assignment_.blocks[u]);
    };
    if (outcome.layout || is_other) {
      for (NodeId u = 0; u < nodes_.bound; ++u) compare(u);
      published = result.blocks;
    } else {
      for (const auto [u, from] : log) compare(u);
    }
    placer.emplace(balance, result);
    for (BlockId b = 0; b < result.count(); ++b) {
      if (result.loads[b] > balance.limit(final_weight(), b)) next.flags |= kUnbalanced;
    }
    unchanged.grow(layout_.blocks.size());
  } catch (...) {
    undo_moves(nodes_, layout, log);
    throw;
  }

  if (published) {
    assignment_.blocks = std::move(*published);
  } else {
    for (const auto [u, from] : log) assignment_.blocks.set(u, layout.blocks[u]);
  }
  if (outcome.layout) layout = std::move(*outcome.layout);
  on_success();
  if (outcome.is_complete) changed_ = std::move(unchanged);
  const NodeId moves = moved.count();
  if (moves > 0 || is_other) placer_ = std::move(*placer);
  fullest_ = std::numeric_limits<double>::infinity();
  ++next.repairs;
  next.moves += moves;
  next.changes = next.pushes = 0;
  next.repaired_nodes = nodes_.count;
  next.cut = outcome.cut;
  if (!outcome.is_complete) next.flags |= kMovesLeft;
  if (outcome.new_goal || !outcome.keeps_goal) goal_ = std::move(outcome.new_goal);
  if (outcome.verdict) {
    next.global_changes = 0;
    next.verdict = *outcome.verdict;
  }
  const std::int64_t lacks = (outcome.lacked_memory ? kLackedMemory : kNoFlag) |
                             (outcome.lacked_moves ? kLackedMoves : kNoFlag);
  next.flags |= lacks | (history_.flags & kAltered);
  if (!outcome.verdict) next.flags |= history_.flags & (kLackedMemory | kLackedMoves);
  history_ = next;
  publish(moved);
}

void Stream::publish(const NodeSet& moved) {
  const bool was_whole = std::exchange(is_whole_, false);
  Buffer<NodeId> some;
  moved.for_each(0, nodes_.bound, [&](NodeId u) {
    some.push_back(u);
    if (some.size() < kMovesPerAnnouncement) return;
    assignment_.announce(some);
    some.clear();
  });
  assignment_.announce(some);
  is_whole_ = was_whole;
}

}  // namespace sluice::live
