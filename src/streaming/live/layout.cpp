#include "streaming/live/layout.hpp"

namespace sluice::live {

void CutIndex::update(const PagedGraph& graph, const BlockArray& blocks, Threads& threads) {
  constexpr std::size_t kPagesPerTask = 8;
  pages_.resize(graph.pages());
  border_.grow(std::size_t{graph.pages()} * kPageNodes);
  Buffer<NodeId> stale;
  for (NodeId page = 0; page < graph.pages(); ++page) {
    if (pages_[page].revision != graph.revision(page)) stale.push_back(page);
  }
  PerThread<PagedGraph::Reader> readers(threads);
  const auto count = [&](NodeId page, const auto* labels) {
    const Adjacency rows = readers.local().read(graph, page);
    Weight cut = 0;
    for (NodeId row = 0; row < kPageNodes; ++row) {
      const NodeId u = page * kPageNodes + row;
      bool is_cut = false;
      rows.for_each(row, [&](NodeId v, Weight weight) {
        const bool differs = labels[v] != labels[u];
        is_cut |= differs;
        cut += weight & -static_cast<Weight>(differs & (v < u));
      });
      // No two pages share a word of the set.
      border_.erase(u);
      border_.insert_if(u, is_cut);
    }
    pages_[page] = {graph.revision(page), cut};
  };
  threads.for_ranges(stale.size(), kPagesPerTask, [&](std::size_t begin, std::size_t end) {
    blocks.with_labels([&](const auto* labels) {
      for (std::size_t i = begin; i < end; ++i) count(stale[i], labels);
    });
  });
  cut_ = 0;
  for (const Page& page : pages_) cut_ += page.cut;
}

}  // namespace sluice::live
