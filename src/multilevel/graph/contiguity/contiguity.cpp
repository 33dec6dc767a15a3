#include "multilevel/graph/contiguity/contiguity.hpp"

#include <algorithm>

#include "core/random.hpp"
#include "multilevel/graph/contiguity/diffusion.hpp"
#include "multilevel/graph/contiguity/pieces.hpp"
#include "multilevel/graph/contiguity/recut.hpp"
#include "multilevel/graph/contiguity/tree_cutting.hpp"
#include "multilevel/graph/refinement/refiner.hpp"
#include "multilevel/graph/refinement/repair.hpp"

namespace sluice::multilevel {

std::tuple<double, NodeId, Weight> rate_contiguity(const Level& level, const Job& job,
                                                   std::span<BlockId> blocks) {
  const Quality quality = rate(level, job, blocks);
  return {quality.overload, find_pieces(level.graph, blocks).clusters, quality.cost};
}

void connect_blocks(Assignment& state, const Hierarchy* hierarchy, std::uint64_t seed,
                    Threads& threads) {
  absorb_stray_pieces(state, false, threads);
  diffuse_overload(state, hierarchy);
  recut_overloaded_blocks(state, seed);
}

void make_contiguous(const Level& level, const Job& job, std::uint64_t seed,
                     std::span<BlockId> blocks) {
  constexpr int kPatience = 2;
  constexpr int kMostRounds = 8;
  Threads& threads = job.context.threads;
  Vector<BlockId> trial(blocks.begin(), blocks.end());
  auto best = rate_contiguity(level, job, trial);
  const auto count = static_cast<NodeId>(level.blocks_of(job.limits));
  if (std::get<1>(best) <= count) return;
  // Further rounds aren't worth their time once connecting has added this little to the cost.
  constexpr Weight kCheapDivisor = 25;
  const Weight cheap = std::get<2>(best) + std::get<2>(best) / kCheapDivisor;
  // Refinement mends the ragged borders that a repair leaves, and seldom splits off much.
  for (int round = 0, last = kPatience; round <= std::min(last, kMostRounds - 1); ++round) {
    job.context.progress.report("connecting", round, kMostRounds);
    if (round > 0) run_v_cycles(level, job, 1, mix(seed, round), trial);
    Assignment state(level, trial, job.limits);
    connect_blocks(state, job.hierarchy, mix(seed, round), threads);
    if (state.loads.overload() > 0 && !cut_spanning_tree(state, mix(seed, round))) {
      force_balance(state, job.hierarchy, threads);
      fill_empty_blocks(state);
      absorb_stray_pieces(state, true, threads);
    }
    smooth_borders(state, job.hierarchy);
    if (const auto rating = rate_contiguity(level, job, trial); rating < best) {
      const auto [overload, pieces, cost] = std::exchange(best, rating);
      if (std::get<1>(best) < pieces - pieces / 100 || std::get<2>(best) < cost - cost / 100) {
        last = round + kPatience;
      }
      std::ranges::copy(trial, blocks.begin());
      if (std::get<1>(best) <= count && std::get<2>(best) <= cheap) return;
    }
  }
}

}  // namespace sluice::multilevel
