#include "streaming/sketch/stored/contraction.hpp"

#include "containers/row_table.hpp"
#include "io/store/entry_sorter.hpp"
#include "multilevel/common/connections.hpp"

namespace sluice::sketch {
namespace {

/// Sums a page's entries by the clusters of both ends. Where the nodes' order has locality, that
/// leaves little more than the coarse edges to sort.
class PageContractor {
 public:
  void run(const RowStore& store, std::size_t index, const NodeId* cluster_of,
           Buffer<RowEntry>& out) {
    RowPage& page = reader_.read(store, index);
    for (NodeId& target : page.rows.targets) target = cluster_of[target];
    const Adjacency rows = page.rows.view();
    cluster_of += page.first;
    out.clear();
    // The page's members of each cluster form a list, from the last to the first.
    last_member_.reset(rows.rows);
    before_.resize(rows.rows);
    volumes_.resize(rows.rows);
    for (NodeId row = 0; row < rows.rows; ++row) {
      const NodeId before = before_[row] = std::exchange(last_member_[cluster_of[row]], row);
      volumes_[row] =
          rows.degree(row) + (before == kNoNode ? 0 : std::exchange(volumes_[before], 0));
    }
    for (NodeId last = 0; last < rows.rows; ++last) {
      if (volumes_[last] == 0) continue;
      const NodeId own = cluster_of[last];
      const auto emit = [&](NodeId target, Weight weight) {
        if (target != own) out.push_back({own, target, weight});
      };
      // A table for all of a hub's neighbours would take more memory than it saves.
      if (volumes_[last] > 2 * kPageSize) {
        for (NodeId row = last; row != kNoNode; row = before_[row]) rows.for_each(row, emit);
        continue;
      }
      const auto edges = [&](const auto& add) {
        for (NodeId row = last; row != kNoNode; row = before_[row]) {
          rows.for_each(row,
                        [&](NodeId c, Weight weight) { add(static_cast<BlockId>(c), weight); });
        }
      };
      for (const auto [target, weight] : counter_.sum(volumes_[last], edges)) {
        emit(static_cast<NodeId>(target), weight);
      }
    }
  }

 private:
  RowStore::Reader reader_;
  RowTable last_member_;
  Buffer<NodeId> before_;
  Buffer<EdgeId> volumes_;  ///< Of a cluster's members, at the last of them.
  multilevel::ConnectionCounter counter_;
};

}  // namespace

multilevel::Level contract_nodes(const multilevel::Level& fine, const ClusterMap& map,
                                 NodeId clusters) {
  const std::size_t extras = fine.constraints - 1;
  // A block that a coarse level leaves too light then has neighbours with something to spare.
  constexpr double kFillMargin = 0.01;
  const double coarse_fill =
      fine.least_fill > 0 ? std::min(fine.least_fill + kFillMargin, multilevel::kMostFill) : 0;
  Buffer<Weight> weights;
  long_fill(weights, clusters);
  multilevel::Level coarse{{},
                           Vector<BlockId>(fine.fixed.empty() ? 0 : clusters, kNoBlock),
                           fine.constraints,
                           Vector<Weight>(clusters * extras, 0),
                           coarse_fill};
  map.for_each_piece([&](NodeId u, std::span<const NodeId> piece) {
    for (const NodeId c : piece) {
      weights[c] += fine.graph.weight(u);
      if (fine.is_fixed(u)) coarse.fixed[c] = fine.fixed[u];
      for (std::size_t i = 0; i < extras; ++i) {
        coarse.extra_weights[c * extras + i] += fine.weight(u, i + 1);
      }
      ++u;
    }
  });
  coarse.graph = Graph::without_edges(clusters, std::move(weights));
  return coarse;
}

ClusterMap::ClusterMap(Storage& storage, Buffer<NodeId> cluster_of)
    : nodes_(static_cast<NodeId>(cluster_of.size())),
      tape_(storage),
      places_((cluster_of.size() + kPageSize - 1) / kPageSize) {
  constexpr std::size_t kPiecesPerShrink = 8;
  Packer packer;
  for (std::size_t index = places_.size(); index-- > 0;) {
    heartbeat();
    packer.clear();
    packer.gaps(std::span(cluster_of).subspan(index * kPageSize));
    cluster_of.resize(index * kPageSize);
    if (index % kPiecesPerShrink == 0) cluster_of.shrink_to_fit();
    places_[index] = tape_.put(packer.code());
    storage.require_room();
  }
  tape_.seal();
}

void ClusterMap::for_each_piece(FunctionRef<void(NodeId, std::span<const NodeId>)> visit) const {
  Bytes code;
  Buffer<NodeId> piece;
  NodeId first = 0;
  for (const Tape::Place place : places_) {
    heartbeat();
    piece.resize(std::min<std::size_t>(kPageSize, nodes_ - first));
    Unpacker(tape_.get(place, code)).gaps(piece);
    visit(first, piece);
    first += static_cast<NodeId>(piece.size());
  }
}

Buffer<NodeId> ClusterMap::load() const {
  Buffer<NodeId> all(nodes_);
  for_each_piece([&](NodeId first, std::span<const NodeId> piece) {
    std::ranges::copy(piece, all.begin() + first);
  });
  return all;
}

Contraction contract_stored(const StoredLevel& level, multilevel::Clustering clustering,
                            Storage& storage, double sort_bytes, Threads& threads) {
  RowStore rows(storage);
  std::optional<ClusterMap> map;
  {
    EntrySorter sorter(storage, 0, clustering.clusters, level.rows.entries() / 2, sort_bytes);
    {
      PerThread<PageContractor> contractors(threads);
      map_in_order<Buffer<RowEntry>>(
          level.rows.pages().size(), threads,
          [&](std::size_t page, Buffer<RowEntry>& entries) {
            contractors.local().run(level.rows, page, clustering.cluster_of.data(), entries);
          },
          [&](const Buffer<RowEntry>& entries) {
            for (const RowEntry& entry : entries) sorter.add(entry);
          });
    }
    map.emplace(storage, std::move(clustering.cluster_of));
    sorter.drain({Repeats::kSum}, threads, rows);
    rows.seal();
  }
  return {{std::move(rows), contract_nodes(level.nodes, *map, clustering.clusters)},
          std::move(*map)};
}

Solution project(const Solution& coarse, const ClusterMap& map, NodeId nodes, BlockId blocks) {
  Solution fine{BlockArray(blocks), NodeSet(nodes)};
  fine.blocks.grow(nodes);
  fine.blocks.with_labels([&]<class Label>(Label* labels) {
    const auto* const from = static_cast<const Label*>(
        coarse.blocks.with_labels([](const auto* same) -> const void* { return same; }));
    map.for_each_piece([&](NodeId u, std::span<const NodeId> piece) {
      for (const NodeId c : piece) {
        labels[u] = from[c];
        fine.suspects.insert_if(u++, coarse.suspects.contains(c));
      }
    });
  });
  return fine;
}

}  // namespace sluice::sketch
