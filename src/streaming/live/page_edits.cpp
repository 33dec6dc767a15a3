#include "streaming/live/page_edits.hpp"

#include "containers/sorting.hpp"
#include "io/store/repeats.hpp"

namespace sluice::live {
namespace {

/// Whether each row lists its targets once and in order.
bool is_tidy(const AdjacencyArrays& rows) {
  const NodeId* const targets = rows.targets.data();
  EdgeId falls = 0;
#pragma omp simd reduction(+ : falls)
  for (std::size_t e = 1; e < rows.targets.size(); ++e)
    falls += targets[e] <= targets[e - 1] ? 1 : 0;
  for (NodeId row = 1; row < rows.rows(); ++row) {
    const EdgeId e = rows.offsets[row];
    if (e > 0 && e < rows.offsets[row + 1] && targets[e] <= targets[e - 1]) --falls;
  }
  return falls == 0;
}

/// Sorts the rows of a page without weights. Returns false if that shows a repeated target.
bool sort_targets(AdjacencyArrays& rows) {
  bool are_distinct = true;
  for (NodeId row = 0; row < rows.rows(); ++row) {
    const std::span targets(rows.targets.begin() + rows.offsets[row],
                            rows.targets.begin() + rows.offsets[row + 1]);
    if (std::ranges::adjacent_find(targets, std::greater_equal()) == targets.end()) continue;
    targets.size() < kPageSize ? std::sort(targets.begin(), targets.end()) : long_sort(targets);
    are_distinct = are_distinct && std::ranges::adjacent_find(targets) == targets.end();
  }
  return are_distinct;
}

}  // namespace

void NewEntries::end_counting(bool weighted) {
  long_sort(pages_);
  EdgeId start = 0;
  for (const NodeId page : pages_) start += std::exchange(ends_[page], start);
  rows_.resize(size_);
  targets_.resize(size_);
  weights_.resize(weighted ? size_ : 0);
}

void NewEntries::add_to(PagedGraph& graph, Threads& threads) const {
  PerThread<RepeatMerger> mergers(threads);
  graph.rewrite(pages_, threads, [&](std::size_t i, const Adjacency& old, AdjacencyArrays& rows) {
    extend(old, i == 0 ? 0 : ends_[pages_[i - 1]], ends_[pages_[i]], rows);
    if (is_tidy(rows) || (rows.target_weights.empty() && sort_targets(rows))) return;
    mergers.local().run(rows, {.repeats = Repeats::kSum, .ascending = true});
  });
}

void NewEntries::extend(const Adjacency& old, EdgeId begin, EdgeId end,
                        AdjacencyArrays& rows) const {
  // Each row's start is one place up while it is filled, and so ends as the start of the next.
  rows.offsets.assign(kPageNodes + 1, 0);
  EdgeId* const next = rows.offsets.data() + 1;
  for (EdgeId e = begin; e < end; ++e) ++next[rows_[e]];
  rows.targets.resize(old.entries() + end - begin);
  const bool weighted = !weights_.empty() || old.target_weights != nullptr;
  if (weighted) rows.target_weights.assign(rows.targets.size(), 1);
  NodeId* const targets = rows.targets.data();
  // The old entries of all rows between two that grow are copied together.
  EdgeId added = 0;
  EdgeId copied = 0;
  for (NodeId row = 0; row < kPageNodes; ++row) {
    const EdgeId old_end = old.offsets[row + 1];
    const EdgeId more = std::exchange(next[row], old_end + added);
    if (copied < old_end && (more > 0 || row + 1 == kPageNodes)) {
      std::copy(old.targets + copied, old.targets + old_end, targets + copied + added);
      if (old.target_weights != nullptr) {
        std::copy(old.target_weights + copied, old.target_weights + old_end,
                  rows.target_weights.begin() + copied + added);
      }
      copied = old_end;
    }
    added += more;
  }
  for (EdgeId e = begin; e < end; ++e) {
    const EdgeId place = next[rows_[e]]++;
    targets[place] = targets_[e];
    if (!weights_.empty()) rows.target_weights[place] = weights_[e];
  }
}

void edit_entries(Buffer<EntryEdit> edits, PagedGraph& graph, Threads& threads) {
  const auto key = [](const EntryEdit& edit) {
    return std::uint64_t{edit.row} << 32 | edit.target;
  };
  long_stable_sort(edits, {}, key);
  Buffer<NodeId> pages;
  for (const EntryEdit& edit : edits) {
    if (pages.empty() || pages.back() != page_of(edit.row)) pages.push_back(page_of(edit.row));
  }
  graph.rewrite(pages, threads, [&](std::size_t i, const Adjacency& old, AdjacencyArrays& rows) {
    const NodeId first = pages[i] * kPageNodes;
    const EntryEdit* next = std::ranges::lower_bound(edits, first, {}, &EntryEdit::row);
    for (NodeId row = 0; row < kPageNodes; ++row) {
      // Makes the edits up to that target, and returns whether it has one.
      const auto edit_up_to = [&](NodeId target) {
        bool is_edited = false;
        for (; next != edits.end() && next->row == first + row && next->target <= target; ++next) {
          const bool is_last = next + 1 == edits.end() || key(next[1]) != key(*next);
          if (is_last && next->weight >= 0) rows.add(next->target, next->weight);
          is_edited = next->target == target;
        }
        return is_edited;
      };
      old.for_each(row, [&](NodeId v, Weight weight) {
        if (!edit_up_to(v)) rows.add(v, weight);
      });
      edit_up_to(kNoNode);
      rows.end_row();
    }
  });
}

void remove_edges_of(Buffer<NodeId> nodes, PagedGraph& graph, NodeId bound, NodeSet& changed,
                     Threads& threads) {
  if (nodes.empty()) return;
  long_sort(nodes);
  NodeSet gone(bound);
  NodeSet concerned(page_of(bound) + 1);
  PagedGraph::Reader reader;
  for (const NodeId u : nodes) {
    gone.insert(u);
    for (const NodeId v : reader.read(graph, page_of(u)).row(u % kPageNodes)) {
      changed.insert(v);
      concerned.insert(page_of(u));
      concerned.insert(page_of(v));
    }
  }
  Buffer<NodeId> pages;
  concerned.for_each(0, page_of(bound) + 1, [&](NodeId page) { pages.push_back(page); });
  graph.rewrite(pages, threads, [&](std::size_t i, const Adjacency& old, AdjacencyArrays& rows) {
    for (NodeId row = 0; row < kPageNodes; ++row) {
      const bool stays = !gone.covers(pages[i] * kPageNodes + row);
      old.for_each(row, [&](NodeId v, Weight weight) {
        if (stays && !gone.contains(v)) rows.add(v, weight);
      });
      rows.end_row();
    }
  });
}

}  // namespace sluice::live
