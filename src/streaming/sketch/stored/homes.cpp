#include "streaming/sketch/stored/homes.hpp"

#include "multilevel/graph/repartition.hpp"

namespace sluice::sketch {

StoredHomes contract_homes(const StoredHomes& fine, const Graph& nodes, const ClusterMap& map,
                           NodeId clusters, BlockId blocks) {
  StoredHomes coarse{BlockArray(blocks), {}};
  coarse.blocks.grow(clusters);
  long_fill(coarse.stakes, clusters);
  map.for_each_piece([&](NodeId first, std::span<const NodeId> piece) {
    for (NodeId i = 0; i < piece.size(); ++i) {
      const BlockId home = fine.blocks[first + i];
      if (home == kNoBlock) continue;
      const Weight stake = fine.stake(nodes, first + i);
      Weight& lead = coarse.stakes[piece[i]];
      lead += coarse.blocks[piece[i]] == home ? stake : -stake;
      if (lead >= 0) continue;
      lead = -lead;
      coarse.blocks.set(piece[i], home);
    }
  });
  return coarse;
}

Vector<BlockId> partition_near(const multilevel::Level& level, const multilevel::Job& job,
                               const StoredHomes& homes, double price, std::uint64_t seed) {
  Vector<BlockId> blocks(level.nodes());
  Vector<Weight> stakes(level.nodes());
  for (NodeId u = 0; u < level.nodes(); ++u) {
    blocks[u] = homes.blocks[u];
    stakes[u] = homes.stake(level.graph, u);
  }
  return multilevel::partition_near(level, job, {blocks, stakes}, price, seed);
}

void return_home(StoredAssignment& state, const StoredHomes& homes, double price) {
  const RowStore& store = state.level.rows;
  RowStore::Reader reader;
  for (std::size_t index = 0; index < store.pages().size(); ++index) {
    const RowStore::Page& page = store.pages()[index];
    Adjacency rows;
    state.suspects.for_each(page.first, page.first + page.rows, [&](NodeId u) {
      const BlockId home = homes.blocks[u];
      const BlockId from = state.blocks[u];
      if (home == from || home == kNoBlock) return;
      if (!state.loads.fits(u, home) || !state.loads.can_spare(u, from)) return;
      if (rows.rows == 0) rows = reader.read(store, index).rows.view();
      Weight gain = 0;
      rows.for_each(u - page.first, [&](NodeId v, Weight weight) {
        const BlockId other = state.blocks[v];
        gain += weight * (static_cast<int>(other == from) - static_cast<int>(other == home));
      });
      const auto stake = static_cast<double>(homes.stake(state.level.nodes.graph, u));
      if (static_cast<double>(gain) > price * stake) return;
      state.move(u, home);
      for (const NodeId v : rows.row(u - page.first)) state.suspects.insert(v);
    });
  }
}

}  // namespace sluice::sketch
