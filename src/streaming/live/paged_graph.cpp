#include "streaming/live/paged_graph.hpp"

namespace sluice::live {

Bytes sealed(const Packer& packer) {
  Bytes code(packer.code().size() + kCodePadding, 0);
  std::ranges::copy(packer.code(), code.begin());
  return code;
}

Adjacency PagedGraph::Reader::read(const PagedGraph& graph, NodeId page) {
  if (std::exchange(latest_, kNoNode) != page) {
    heartbeat();
    if (graph.entries(page) > 0) {
      page_.unpack(graph.pages_[page].code.data());
    } else {
      page_.rows.clear();
      page_.rows.offsets.resize(kPageNodes + 1, 0);
    }
  }
  latest_ = page;
  return page_.rows.view();
}

void PagedGraph::rewrite(std::span<const NodeId> pages, Threads& threads, Edit edit) {
  if (pages.empty()) return;
  struct Worker {
    Reader reader;
    AdjacencyArrays rows;
  };
  struct Packed {
    Packer packer;
    Page page;
  };
  PerThread<Worker> workers(threads);
  Vector<Page> written;
  written.reserve(pages.size());
  const auto pack = [&](std::size_t i, Packed& packed) {
    Worker& worker = workers.local();
    worker.rows.clear();
    edit(i, worker.reader.read(*this, pages[i]), worker.rows);
    const Adjacency rows = worker.rows.view();
    packed.packer.clear();
    pack_rows({rows, pages[i] * kPageNodes}, packed.packer);
    packed.page.counts = RowCounts(rows);
    const Buffer<Weight>& weights = worker.rows.target_weights;
    packed.page.weight = weights.empty() ? static_cast<Weight>(rows.entries())
                                         : std::reduce(weights.begin(), weights.end());
    packed.page.has_weights = std::ranges::any_of(weights, [](Weight w) { return w != 1; });
  };
  // The codes come from the calling thread's heap, which can use the old ones' room again.
  map_in_order<Packed>(pages.size(), threads, pack, [&](const Packed& packed) {
    written.push_back(packed.page);
    if (packed.page.counts.entries > 0) written.back().code = sealed(packed.packer);
  });
  if (pages.back() >= pages_.size()) pages_.resize(std::size_t{pages.back()} + 1);
  for (std::size_t i = 0; i < pages.size(); ++i) replace(pages_[pages[i]], std::move(written[i]));
}

void PagedGraph::replace(Page& page, Page by) noexcept {
  entries_ += by.counts.entries - page.counts.entries;
  // Until all pages are replaced, the sum may count an edge's old and new weight at once.
  entry_weight_ = static_cast<Weight>(WideWeight{entry_weight_} + by.weight - page.weight);
  bytes_ += by.code.size() - page.code.size();
  by.revision = page.revision + 1;
  page = std::move(by);
}

RowStore PagedGraph::stored(Storage& storage, NodeId bound, const NodeRanks* members) const {
  RowStore store(storage);
  Reader reader;
  AdjacencyArrays kept;
  Packer packer;
  for (NodeId page = 0; std::uint64_t{page} * kPageNodes < bound; ++page) {
    const NodeId first = page * kPageNodes;
    const NodeId count = std::min(kPageNodes, bound - first);
    if (members == nullptr && count == kPageNodes && entries(page) > 0) {
      store.borrow_page(pages_[page].code.data(), pages_[page].counts);
      continue;
    }
    if (members != nullptr && !members->members().has_any(first, first + count)) continue;
    Adjacency rows = reader.read(*this, page).slice(0, count);
    if (members != nullptr) {
      kept.clear();
      members->members().for_each(first, first + count, [&](NodeId u) {
        rows.for_each(u - first, [&](NodeId v, Weight weight) {
          if (members->members().contains(v)) kept.add((*members)[v], weight);
        });
        kept.end_row();
      });
      rows = kept.view();
    }
    packer.clear();
    pack_rows({rows, store.rows()}, packer);
    store.add_page(packer.code(), RowCounts(rows));
    storage.require_room();
  }
  store.seal();
  return store;
}

}  // namespace sluice::live
