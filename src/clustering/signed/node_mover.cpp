#include "clustering/signed/node_mover.hpp"

#include <algorithm>
#include <atomic>

namespace sluice::signed_clustering {

std::size_t NodeMover::sweep(std::uint64_t seed, Search search) {
  // More waves give fresher information, and fewer give more threads work.
  constexpr std::size_t kWaves = 4;
  const std::size_t waves = std::min(kWaves, chunks_.count());
  const std::size_t groups = (chunks_.count() + waves - 1) / waves;
  std::atomic<std::size_t> gains = 0;
  for (std::size_t wave = 0; wave < waves; ++wave) {
    // A wave has one of each group of consecutive chunks, and not the same in every sweep, so that
    // no two neighbours keep trading places.
    const auto for_each_chunk = [&](FunctionRef<void(ChunkMover&, std::size_t)> task) {
      threads_.for_each(groups, [&](std::size_t group) {
        const std::size_t chunk = group * waves + (wave + mix(~seed, group)) % waves;
        if (chunk >= chunks_.count()) return;
        ChunkMover mover(state_, chunks_.begin(chunk), chunks_.end(chunk), scratches_.local());
        task(mover, chunk);
      });
    };
    for_each_chunk([&](ChunkMover& mover, std::size_t chunk) {
      Random random(mix(seed, chunk));
      if (const std::size_t found = search(mover, random)) gains += found;
    });
    for_each_chunk([&](ChunkMover& mover, std::size_t) { mover.publish(threads_.count() > 1); });
  }
  return gains;
}

}  // namespace sluice::signed_clustering
