#include "streaming/live/change_log.hpp"

#include "containers/row_table.hpp"
#include "streaming/live/page_edits.hpp"

namespace sluice::live {
namespace {

/// New entries are added in batches. A batch of this size stays in the cache.
constexpr EdgeId kLeastBatch = 1 << 17;
/// It grows until it is this share of the pages that it changes, so that in a stream without
/// locality an entry is not rewritten more than a few times.
constexpr EdgeId kRewrittenPerEntry = 5;

}  // namespace

/// Finds each node's latest removal.
class ChangeLog::Removed {
 public:
  explicit Removed(std::span<const Removal> removals) : removals_(removals) {
    latest_.reset(removals.size());
    for (std::size_t i = 0; i < removals.size(); ++i) {
      heartbeat_at(i);
      latest_[removals[i].node] = static_cast<NodeId>(i);
    }
  }

  /// Whether an end of the edge was removed after that place in the rows or the edits.
  template <class Place>
  [[nodiscard]] bool voids(NodeId u, NodeId v, Place Removal::*length, Place place) const {
    if (removals_.empty()) return false;
    const auto is_later = [&](NodeId i) { return i != kNoNode && removals_[i].*length > place; };
    return is_later(latest_.find(u)) || is_later(latest_.find(v));
  }

 private:
  std::span<const Removal> removals_;
  RowTable latest_;
};

void ChangeLog::make_room_for_row(EdgeId degree, bool weighted) {
  if (open_.targets.size() >= kPageSize) close_page();
  make_room(open_.targets, degree);
  make_room(open_.offsets, 1);
  make_room(open_ids_, 1);
  if (!weighted && !is_weighted_) return;
  open_.target_weights.resize(open_.targets.size(), 1);
  is_weighted_ = true;
  make_room(open_.target_weights, degree);
}

void ChangeLog::close_page() {
  if (open_ids_.empty()) return;
  packer_.clear();
  pack_rows({open_.view(), 0, open_ids_.data()}, packer_);
  closed_.push_back(sealed(packer_));
  closed_bytes_ += closed_.back().size();
  open_.clear();
  open_ids_.clear();
  is_weighted_ = false;
}

void ChangeLog::merge_into(PagedGraph& graph, NodeId bound, NodeSet& changed, Threads& threads) {
  close_page();
  Buffer<NodeId> gone;
  for (const Removal& removal : std::span(removals_).subspan(merged_removals_)) {
    gone.push_back(removal.node);
  }
  remove_edges_of(std::move(gone), graph, bound, changed, threads);
  merged_removals_ = removals_.size();
  const Removed removed(removals_);
  merge_rows(graph, bound, removed, threads);
  ChangeLog empty;
  merge_edits(graph, removed, threads);
  *this = std::move(empty);
}

void ChangeLog::merge_rows(PagedGraph& graph, NodeId bound, const Removed& removed,
                           Threads& threads) {
  RowPage page;
  // Calls visit(u, v, weight) for each edge of the page, whose rows begin at that place.
  const auto for_each_edge = [&](std::uint64_t place, const auto& visit) {
    const Adjacency rows = page.rows.view();
    for (NodeId row = 0; row < rows.rows; ++row) {
      const NodeId u = page.ids[row];
      rows.for_each(row, [&](NodeId v, Weight weight) {
        if (!removed.voids(u, v, &Removal::rows, place + row)) visit(u, v, weight);
      });
    }
    return place + rows.rows;
  };
  while (merged_pages_ < closed_.size()) {
    NewEntries batch(graph, bound);
    std::size_t end = merged_pages_;
    std::uint64_t place = merged_rows_;
    bool weighted = false;
    while (end < closed_.size() &&
           batch.size() < std::max(kLeastBatch, batch.rewritten() / kRewrittenPerEntry)) {
      page.unpack(closed_[end++].data());
      weighted = weighted || !page.rows.target_weights.empty();
      place = for_each_edge(place, [&](NodeId u, NodeId v, Weight) { batch.count_edge(u, v); });
    }
    batch.end_counting(weighted);
    place = merged_rows_;
    for (std::size_t i = merged_pages_; i < end; ++i) {
      page.unpack(closed_[i].data());
      place = for_each_edge(place, [&](NodeId u, NodeId v, Weight w) { batch.add_edge(u, v, w); });
    }
    batch.add_to(graph, threads);
    for (; merged_pages_ < end; ++merged_pages_) release(closed_[merged_pages_]);
    merged_rows_ = place;
  }
}

void ChangeLog::merge_edits(PagedGraph& graph, const Removed& removed, Threads& threads) {
  Buffer<EntryEdit> entries;
  entries.reserve(2 * edits_.size());
  for (std::size_t i = 0; i < edits_.size(); ++i) {
    heartbeat_at(i);
    const auto [u, v, weight] = edits_[i];
    if (removed.voids(u, v, &Removal::edits, i)) continue;
    entries.push_back({u, v, weight});
    entries.push_back({v, u, weight});
  }
  edit_entries(std::move(entries), graph, threads);
}

}  // namespace sluice::live
