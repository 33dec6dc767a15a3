#include "multilevel/graph/contiguity/contiguity.hpp"

#include <algorithm>

#include "containers/parallel.hpp"
#include "core/random.hpp"
#include "core/steps.hpp"
#include "multilevel/common/rating.hpp"
#include "multilevel/graph/contiguity/diffusion.hpp"
#include "multilevel/graph/contiguity/pieces.hpp"
#include "multilevel/graph/contiguity/recut.hpp"
#include "multilevel/graph/contiguity/strays.hpp"
#include "multilevel/graph/contiguity/tree_cutting.hpp"
#include "multilevel/graph/refinement/refiner.hpp"
#include "multilevel/graph/refinement/repair.hpp"

namespace sluice::multilevel {
namespace {

Rating rate_with_pieces(const Level& level, const Job& job, std::span<BlockId> blocks) {
  const Quality quality = rate(level, job, blocks);
  return {.overload = quality.overload,
          .pieces = find_pieces(level.graph, blocks, job.context.threads).clusters,
          .cost = quality.cost};
}

}  // namespace

void connect_blocks(Assignment& state, const Hierarchy* hierarchy, std::uint64_t seed,
                    Threads& threads) {
  const Phase phase("connecting");
  absorb_stray_pieces(state, false, threads);
  diffuse_overload(state, hierarchy, threads);
  recut_overloaded_blocks(state, seed, threads);
}

void make_contiguous(const Level& level, const Job& job, std::uint64_t seed,
                     std::span<BlockId> blocks) {
  constexpr int kPatience = 2;
  constexpr int kMostRounds = 8;
  // A round earns further ones if it saves this part of the pieces or of the cost.
  constexpr int kProgressDivisor = 100;
  Threads& threads = job.context.threads;
  const Phase phase("connecting");
  Rating best = rate_with_pieces(level, job, blocks);
  const auto count = static_cast<NodeId>(level.blocks_of(job.limits));
  if (best.pieces <= count) return;
  Buffer<BlockId> trial = tabulate(threads, level.nodes(), [&](NodeId u) { return blocks[u]; });
  // Further rounds aren't worth their time once connecting has added this little to the cost.
  constexpr Weight kCheapDivisor = 25;
  const Weight cheap = best.cost + best.cost / kCheapDivisor;
  // Refinement mends the ragged borders that a repair leaves, and seldom splits off much.
  for (int round = 0, last = kPatience; round <= std::min(last, kMostRounds - 1); ++round) {
    job.context.progress.report("connecting", round, kMostRounds);
    if (round > 0) run_v_cycles(level, job, 1, mix(seed, round), trial);
    Assignment state(level, trial, job.limits);
    connect_blocks(state, job.hierarchy, mix(seed, round), threads);
    if (state.loads.overload() > 0 && !cut_spanning_tree(state, mix(seed, round), threads)) {
      force_balance(state, job.hierarchy, threads);
      fill_empty_blocks(state);
      absorb_stray_pieces(state, true, threads);
    }
    smooth_borders(state, job.hierarchy, threads);
    if (const Rating rating = rate_with_pieces(level, job, trial); rating < best) {
      const Rating before = std::exchange(best, rating);
      if (best.pieces < before.pieces - before.pieces / kProgressDivisor ||
          best.cost < before.cost - before.cost / kProgressDivisor) {
        last = round + kPatience;
      }
      parallel_for(threads, level.nodes(), [&](NodeId u) { blocks[u] = trial[u]; });
      if (best.pieces <= count && best.cost <= cheap) return;
    }
  }
}

}  // namespace sluice::multilevel
