// Multilevel k-way partitioning: a cycle from scratch, V-cycles, and the combining of partitions.
#include "multilevel/graph/kway.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "core/random.hpp"
#include "core/steps.hpp"
#include "graph/node_pieces.hpp"
#include "multilevel/common/best_of.hpp"
#include "multilevel/common/coarsening/coarsen.hpp"
#include "multilevel/common/degrees.hpp"
#include "multilevel/common/limits.hpp"
#include "multilevel/common/overlay.hpp"
#include "multilevel/graph/contiguity/contiguity.hpp"
#include "multilevel/graph/initial/bisection.hpp"
#include "multilevel/graph/initial/splitting.hpp"

namespace sluice::multilevel {
namespace {

class KwayScheme {
 public:
  /// With `block_of_cell`, the labels that a V-cycle carries down are cells of the blocks.
  KwayScheme(const Level& finest, const Job& job, std::uint64_t seed,
             Vector<BlockId> block_of_cell = {})
      : job_(job),
        seed_(seed),
        finest_nodes_(finest.nodes()),
        finest_entries_(finest.graph.entries()),
        finest_size_(size_of(finest)),
        preset_(job.preset),
        block_of_cell_(std::move(block_of_cell)) {
    preset_.jet.toll =
        preset_.jet.least_return / static_cast<double>(std::max(finest_entries_, kManyEntries));
    if (finest_size_ >= kLargeInput) preset_.jet.least_for_lanes = kLeastForLanes;
    if (Degrees(finest, job.context.threads).skewed) {
      preset_.coarsening.rounds = preset_.coarsening.skewed_rounds;
      preset_.coarsening.growth = preset_.coarsening.skewed_growth;
    }
  }

  std::optional<Coarser<Level>> coarsen(const Level& level, std::span<const BlockId> blocks,
                                        int depth) {
    const Phase phase("coarsening");
    report("coarsening", finest_nodes_ - level.nodes());
    const std::size_t target =
        blocks.empty() ? std::max(kFewestNodes, job_.preset.nodes_per_block * job_.limits.size())
                       : kNodesPerBlockInVCycle * job_.limits.size();
    if (blocks.empty() && is_deep(level, level.blocks_of(job_.limits)) &&
        level.nodes() <= kLeastShrinkage * target) {
      return std::nullopt;
    }
    // Where contraction hides few edges, every further level is as large as the input.
    if (depth > 0 && level.graph.entries() > finest_entries_ / 2 + kManyEntries) {
      preset_.coarsening.growth = std::numeric_limits<int>::max();
    }
    return multilevel::coarsen(level, blocks, target, preset_.coarsening, mix(seed_, depth),
                               job_.context.threads);
  }

  Vector<BlockId> initial(const Level& level, int depth) {
    const Phase phase("initial partitioning");
    Threads& threads = job_.context.threads;
    const int attempts = starts_for(level);
    const Vector<Weight> limits = limits_at(level, depth);
    return best_of(attempts, threads, [&](std::size_t attempt) {
      const std::uint64_t seed = mix(~seed_, attempt);
      Solution solution{split_deeply(level, limits, seed), {}};
      if (attempts == 1) return solution;
      Assignment state(level, solution.blocks, limits);
      if (job_.contiguous) connect_blocks(state, job_.hierarchy, seed, threads);
      refine_level(state, job_.hierarchy, job_.preset, seed, threads);
      if (job_.contiguous) connect_blocks(state, job_.hierarchy, seed, threads);
      solution.quality = quality_of(state, job_.hierarchy, threads);
      return solution;
    });
  }

  Vector<BlockId> project(std::span<const BlockId> blocks, std::span<const NodeId> coarse_node) {
    const Phase phase("projection");
    Threads& threads = job_.context.threads;
    if (boundary_) boundary_ = Boundary(*boundary_, coarse_node, threads);
    return project_labels(blocks, coarse_node, threads);
  }

  void refine(const Level& level, std::span<BlockId> blocks, int depth) {
    if (!block_of_cell_.empty()) {
      for (BlockId& label : blocks) label = block_of_cell_[label];
      block_of_cell_.clear();
    }
    report("refining", level.nodes());
    const Vector<Weight> limits = limits_at(level, depth);
    Threads& threads = job_.context.threads;
    Assignment state(level, blocks, limits, threads);
    // The groups' borders are refined again with those of their blocks, on this same level. So Jet
    // is enough here, and on a dense level balance.
    if (finds_groups_ && depth == 0) {
      if (!boundary_) boundary_.emplace(level.nodes(), threads);
      Preset brief{};
      if (level.graph.entries() <= kDenseDegree * level.nodes()) {
        brief.propagation_rounds = preset_.propagation_rounds;
        brief.jet = preset_.jet;
      }
      return refine_level(state, *boundary_, nullptr, brief, seed_, threads);
    }
    // On a coarse level, mending is cheap, and the levels below smooth the borders that it leaves.
    if (job_.contiguous && !std::exchange(has_refined_, true)) {
      connect_blocks(state, job_.hierarchy, seed_, threads);
    }
    // Connecting the blocks keeps no track of the boundary.
    if (!boundary_ || job_.contiguous) boundary_.emplace(level.nodes(), threads);
    refine_level(state, *boundary_, job_.hierarchy, preset_, mix(seed_ + 1, depth), threads);
    if (job_.contiguous && depth > 0) connect_blocks(state, job_.hierarchy, seed_, threads);
  }

 private:
  /// Below this size the bisections' own coarsening does better, since it is repeated.
  static constexpr std::size_t kFewestNodes = 1000;
  static constexpr EdgeId kManyEntries = 1 << 17;
  static constexpr std::size_t kNodesPerBlockInVCycle = 8;
  static constexpr NodeId kShrinkagePerAttempt = 12;
  static constexpr int kMostAttempts = 8;

  /// More blocks than this are first found in groups. Larger groups cut a little less, and put each
  /// node through more bisections.
  static constexpr BlockId kMostBisected = 64;
  static constexpr BlockId kBlocksPerGroup = 16;
  static constexpr EdgeId kDenseDegree = 20;
  static constexpr BlockId kManyParts = 1 << 12;
  /// For so many blocks, a level that would shrink less isn't worth its memory.
  static constexpr std::size_t kLeastShrinkage = 2;
  /// An input of this size has work for many threads, so its small levels use lanes too.
  static constexpr EdgeId kLargeInput = 1 << 22;
  static constexpr std::size_t kLeastForLanes = 512;

  static EdgeId size_of(const Level& level) {
    return level.graph.entries() + NodePieces::kEntriesPerNode * level.nodes();
  }

  /// Fixed nodes say which blocks lie together, and groups of consecutive ones would ignore that.
  static bool is_deep(const Level& level, BlockId blocks) {
    return blocks > kMostBisected && level.fixed.empty();
  }

  /// Starts vary widely, and so does the cost of connecting their blocks, so a small level is worth
  /// several.
  [[nodiscard]] int starts_for(const Level& level) const {
    EdgeId affordable = 0;
    if (job_.contiguous) {
      affordable = finest_nodes_ / std::max<NodeId>(1, level.nodes()) / kShrinkagePerAttempt;
    } else if (preset_.shrinkage_per_start > 0 && !finds_groups_) {
      affordable = finest_size_ / (size_of(level) + 1) / preset_.shrinkage_per_start;
    }
    return std::max(preset_.initial_attempts,
                    static_cast<int>(std::min<EdgeId>(affordable, kMostAttempts)));
  }

  void report(const char* phase, NodeId done) const {
    if (!finds_groups_) job_.context.progress.report(phase, done, finest_nodes_);
  }

  /// Where there are many parts, each of a few nodes, further attempts would mostly repeat the
  /// first.
  [[nodiscard]] BisectionSettings bisection_for(const Level& part) const {
    constexpr NodeId kNodesPerAttempt = 12;
    const BisectionSettings& usual = job_.preset.bisection;
    const NodeId worth = part.nodes() / kNodesPerAttempt + 1;
    if (part.blocks_of(job_.limits) < kManyParts || worth >= static_cast<NodeId>(usual.attempts))
      return usual;
    return {.repetitions = 1, .attempts = static_cast<int>(worth)};
  }

  /// Deep multilevel (Gottesbüren, Heuer, Sanders, Schulz and Seemaier): a cycle of its own finds
  /// groups of a few blocks, and so goes on coarsening. All groups are then bisected side by side.
  [[nodiscard]] Vector<BlockId> split_deeply(const Level& level, std::span<const Weight> limits,
                                             std::uint64_t seed) const {
    Threads& threads = job_.context.threads;
    const auto plan = [&](BlockId blocks) {
      const auto depth_of = [](BlockId parts) {
        return static_cast<double>(std::bit_width(static_cast<NodeId>(parts - 1)));
      };
      const BlockId groups = is_deep(level, blocks) ? (blocks - 1) / kBlocksPerGroup + 1 : 2;
      return Split{groups, depth_of(groups) / depth_of(blocks)};
    };
    const auto solve = [&](const Level& part, std::span<const Weight> own, BlockId blocks,
                           std::uint64_t part_seed) {
      if (!is_deep(level, blocks))
        return bisect(part, own, bisection_for(part), part_seed, threads);
      Preset preset = job_.preset;
      preset.initial_attempts = 1;
      const Job job{own, nullptr, preset, job_.context};
      KwayScheme scheme(part, job, part_seed);
      scheme.finds_groups_ = true;
      return run_cycle(scheme, part);
    };
    return split_recursively(level, limits, {plan, solve}, seed, threads);
  }

  [[nodiscard]] Vector<Weight> limits_at(const Level& level, int depth) const {
    return depth == 0 ? Vector<Weight>(job_.limits.begin(), job_.limits.end())
                      : coarse_limits(level, job_.limits);
  }

  const Job& job_;
  std::uint64_t seed_;
  NodeId finest_nodes_;
  EdgeId finest_entries_;
  EdgeId finest_size_;
  Preset preset_;  ///< The job's, suited to the input.
  Vector<BlockId> block_of_cell_;
  std::optional<Boundary> boundary_;  ///< On the level that was refined or projected last.
  bool has_refined_ = false;
  bool finds_groups_ = false;  ///< Whether it serves a cycle with more blocks.
};

/// A tournament among partitions from scratch, in which each match combines its two players.
Solution breed(const Level& level, const Job& job, int population, std::uint64_t seed) {
  if (population <= 1) {
    // Flows pay only once the players meet.
    Preset preset = job.preset;
    if (preset.population > 1) preset.pairwise = {};
    const Job own{job.limits, job.hierarchy, preset, job.context, job.contiguous};
    KwayScheme scheme(level, own, seed);
    Solution solution{run_cycle(scheme, level), {}};
    if (job.preset.population > 1) solution.quality = rate(level, job, solution.blocks);
    return solution;
  }
  std::array<Solution, 2> parents;
  job.context.threads.for_each(2, [&](std::size_t i) {
    parents[i] = breed(level, job, (population + static_cast<int>(i)) / 2, mix(seed, i));
  });
  if (parents[1].quality < parents[0].quality) std::swap(parents[0], parents[1]);
  return combine(level, job, std::move(parents[0]), parents[1].blocks, seed);
}

}  // namespace

Solution combine(const Level& level, const Job& job, Solution better,
                 std::span<const BlockId> other, std::uint64_t seed) {
  const BlockId blocks = level.blocks_of(job.limits);
  Overlay overlay(better.blocks, blocks, other, blocks);
  Vector<BlockId> block_of_cell;
  for (const NodeId u : overlay.first_nodes) block_of_cell.push_back(better.blocks[u]);
  KwayScheme scheme(level, job, seed, std::move(block_of_cell));
  Solution child{run_cycle(scheme, level, std::move(overlay.cell_of)), {}};
  child.quality = rate(level, job, child.blocks);
  return std::move(child.quality <= better.quality ? child : better);
}

Vector<BlockId> partition_kway(const Level& level, const Job& job, std::uint64_t seed) {
  Vector<BlockId> blocks = breed(level, job, job.preset.population, seed).blocks;
  run_v_cycles(level, job, job.preset.cycles, seed, blocks);
  return blocks;
}

void run_v_cycles(const Level& level, const Job& job, int cycles, std::uint64_t seed,
                  std::span<BlockId> blocks) {
  if (cycles <= 0) return;
  Quality best = rate(level, job, blocks);
  for (int cycle = 0; cycle < cycles; ++cycle) {
    KwayScheme scheme(level, job, mix(seed + 2, cycle));
    Vector<BlockId> next = run_cycle(scheme, level, {blocks.begin(), blocks.end()});
    if (const Quality quality = rate(level, job, next); quality <= best) {
      best = quality;
      std::ranges::copy(next, blocks.begin());
    }
  }
}

}  // namespace sluice::multilevel
