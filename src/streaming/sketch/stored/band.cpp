#include "streaming/sketch/stored/band.hpp"

#include "containers/rating_map.hpp"

namespace sluice::sketch {
namespace {

class BandReader {
 public:
  BandReader(const StoredAssignment& state, const NodeRanks& places)
      : state_(state), places_(places), anchors_(state.loads.count()) {}

  /// The band's rows in a page. Their neighbours outside are added to `reached`.
  void read(std::size_t index, NodeSet& reached, AdjacencyArrays& out) {
    const RowPage& page = reader_.read(state_.level.rows, index);
    const Adjacency rows = page.rows.view();
    places_.members().for_each(page.first, page.first + rows.rows, [&](NodeId u) {
      rows.for_each(u - page.first, [&](NodeId v, Weight weight) {
        if (places_.members().contains(v)) return out.add(places_[v], weight);
        anchors_.add(state_.blocks[v], weight);
        reached.insert_shared(v);
      });
      for (const auto& [block, weight] : anchors_) out.add(places_.size() + block, weight);
      anchors_.clear();
      out.end_row(state_.level.nodes.graph.weight(u));
    });
  }

 private:
  const StoredAssignment& state_;
  const NodeRanks& places_;
  RowStore::Reader reader_;
  RatingMap anchors_;
};

}  // namespace

void add_anchors(AdjacencyArrays& rows, std::span<const Weight> weights) {
  const NodeId open = rows.rows();
  const Adjacency view = rows.view();
  AdjacencyArrays anchors = rows_from_entries(static_cast<NodeId>(weights.size()),
                                              view.target_weights != nullptr, [&](const auto& add) {
                                                for (NodeId u = 0; u < open; ++u) {
                                                  view.for_each(u, [&](NodeId v, Weight weight) {
                                                    if (v >= open) add(v - open, u, weight);
                                                  });
                                                }
                                              });
  anchors.row_weights.assign(weights.begin(), weights.end());
  rows.append(anchors.view());
}

Vector<BlockId> split_suspects(const StoredAssignment& state, int parts) {
  const BlockId blocks = state.loads.blocks();
  if (parts == 1) return {0, blocks};
  Vector<NodeId> counts(blocks, 0);
  state.suspects.for_each(0, state.blocks.size(), [&](NodeId u) { ++counts[state.blocks[u]]; });
  const double share = static_cast<double>(state.suspects.count()) / parts;
  Vector<BlockId> bounds{0};
  double before = 0;
  for (BlockId b = 0; b < blocks; before += counts[b++]) {
    if (b > 0 && before + counts[b] / 2.0 > share * static_cast<double>(bounds.size())) {
      bounds.push_back(b);
    }
  }
  bounds.push_back(blocks);
  return bounds;
}

std::optional<Band> load_band(const StoredAssignment& state, BlockId first, BlockId end,
                              EdgeId most_entries, NodeSet& reached, Threads& threads) {
  const multilevel::Level& whole = state.level.nodes;
  const RowStore& store = state.level.rows;
  NodeSet members(whole.nodes());
  state.suspects.for_each(0, whole.nodes(), [&](NodeId u) {
    const BlockId b = state.blocks[u];
    members.insert_if(u, b >= first && b < end && !whole.is_fixed(u));
  });
  const NodeRanks places(std::move(members));
  AdjacencyArrays rows;
  // How far the threads get with a band that is too large must leave no trace.
  NodeSet neighbors(whole.nodes());
  std::atomic<bool> is_too_large = false;
  PerThread<BandReader> readers(threads);
  map_in_order<AdjacencyArrays>(
      store.pages().size(), threads,
      [&](std::size_t index, AdjacencyArrays& part) {
        part.clear();
        if (is_too_large || !has_any(store.pages()[index], places.members())) return;
        readers.local(state, places).read(index, neighbors, part);
      },
      [&](const AdjacencyArrays& part) {
        if (rows.targets.size() + part.targets.size() > most_entries) is_too_large = true;
        if (!is_too_large) rows.append(part.view());
      });
  if (is_too_large) return std::nullopt;
  reached.insert_all(neighbors);

  const BlockId blocks = state.loads.blocks();
  const std::size_t extras = whole.constraints - 1;
  Band band{{{}, Vector<BlockId>(places.size(), kNoBlock), whole.constraints, {}, whole.least_fill},
            {},
            {}};
  Vector<Weight> rest;
  Vector<Weight> extra_rest;
  for (BlockId b = 0; b < blocks; ++b) {
    rest.push_back(state.loads.load(b));
    for (std::size_t c = 1; c <= extras; ++c) extra_rest.push_back(state.loads.load(b, c));
  }
  places.members().for_each(0, whole.nodes(), [&](NodeId u) {
    const BlockId b = state.blocks[u];
    band.nodes.push_back(u);
    band.blocks.push_back(b);
    rest[b] -= whole.graph.weight(u);
    for (std::size_t c = 1; c <= extras; ++c) {
      band.level.extra_weights.push_back(whole.weight(u, c));
      extra_rest[b * extras + c - 1] -= whole.weight(u, c);
    }
  });
  for (BlockId b = 0; b < blocks; ++b) {
    band.blocks.push_back(b);
    band.level.fixed.push_back(b);
  }
  band.level.extra_weights.insert(band.level.extra_weights.end(), extra_rest.begin(),
                                  extra_rest.end());
  add_anchors(rows, rest);
  band.level.graph = Graph(std::move(rows));
  return band;
}

void store_band(const Band& band, StoredAssignment& state) {
  for (std::size_t place = 0; place < band.nodes.size(); ++place) {
    heartbeat_at(place);
    const NodeId u = band.nodes[place];
    if (band.blocks[place] != state.blocks[u]) state.move(u, band.blocks[place]);
  }
}

}  // namespace sluice::sketch
