// Splits a part among modules, minding how many nodes each gets.
#include "multilevel/mapping/module_split.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "containers/collections.hpp"
#include "containers/sorting.hpp"
#include "core/random.hpp"
#include "multilevel/common/best_of.hpp"
#include "multilevel/common/coarsening/clustering.hpp"
#include "multilevel/common/cycle.hpp"

namespace sluice::multilevel {
namespace {

/// Combines the best partition so far with each further one of the population. A tournament would
/// hold the levels of several at once, and so need more memory than the rest of a mapping.
Vector<BlockId> partition_in_turn(const Level& level, const Job& job, std::uint64_t seed) {
  if (job.preset.population <= 1) return partition_kway(level, job, seed);
  // Flows pay only once the partitions meet.
  Preset single = job.preset;
  single.population = 1;
  single.pairwise = {};
  const auto start = [&](int member) {
    Solution solution{
        partition_kway(level, {job.limits, nullptr, single, job.context}, mix(seed, member)), {}};
    solution.quality = rate(level, job, solution.blocks);
    return solution;
  };
  Solution best = start(0);
  for (int member = 1; member < job.preset.population; ++member) {
    Solution other = start(member);
    if (other.quality < best.quality) std::swap(best, other);
    best = combine(level, job, std::move(best), other.blocks, mix(~seed, member));
  }
  return std::move(best.blocks);
}

/// The modules that hold a fixed node, and then the first others, until they take `capacity`.
Vector<BlockId> modules_to_use(const Level& level, std::span<const Weight> limits,
                               Weight capacity) {
  Vector<std::uint8_t> used(limits.size(), 0);
  for (const BlockId module : level.fixed) {
    if (module != kNoBlock && std::exchange(used[module], 1) == 0) capacity -= limits[module];
  }
  Vector<BlockId> modules;
  for (BlockId module = 0; module < std::ssize(limits); ++module) {
    if (used[module] == 0 && capacity <= 0) continue;
    if (used[module] == 0) capacity -= limits[module];
    modules.push_back(module);
  }
  return modules;
}

/// Isolated nodes take the places that the level's nodes leave, so that a balanced partition can
/// leave any of the modules as empty as it likes.
Solution pack_with_fillers(const Level& level, const Job& job, std::span<const BlockId> modules,
                           std::uint64_t seed) {
  Vector<Weight> limits;
  for (const BlockId module : modules) limits.push_back(job.limits[module]);
  AdjacencyArrays rows = level.graph.copy_rows();
  for (Weight places = std::reduce(limits.begin(), limits.end()); rows.rows() < places;) {
    rows.end_row();
  }
  Level padded{Graph(std::move(rows)), level.fixed};
  for (BlockId& fixed : padded.fixed) {
    if (fixed == kNoBlock) continue;
    fixed = static_cast<BlockId>(std::ranges::lower_bound(modules, fixed) - modules.begin());
  }
  if (!padded.fixed.empty()) padded.fixed.resize(padded.nodes(), kNoBlock);

  const Job own{limits, nullptr, job.preset, job.context};
  Solution solution{partition_in_turn(padded, own, seed), {}};
  solution.quality = rate(padded, own, solution.blocks);
  solution.blocks.resize(level.nodes());
  for (BlockId& block : solution.blocks) block = modules[block];
  return solution;
}

/// Clusters of at most a module's size go, from the largest, into the fullest module that takes
/// them. Unlike bisection, that never cuts a small group to even out two sides.
Solution pack_clusters(const Level& level, const Job& job, std::uint64_t seed) {
  constexpr int kRounds = 3;
  const auto [cluster_of, clusters] =
      cluster(level.graph, {.max_weight = std::ranges::min(job.limits), .rounds = kRounds}, seed,
              job.context.threads);
  Vector<std::pair<Weight, NodeId>> by_size(clusters);
  for (const NodeId c : cluster_of) by_size[c] = {by_size[c].first + 1, c};
  long_sort(by_size, std::greater());
  Set<std::pair<Weight, BlockId>> by_room;
  for (BlockId module = 0; module < std::ssize(job.limits); ++module)
    by_room.emplace(job.limits[module], module);
  Vector<BlockId> module_of(clusters);
  for (const auto& [size, c] : by_size) {
    heartbeat_at(c);
    const auto fitting = by_room.lower_bound({size, 0});
    const auto [room, module] =
        by_room.extract(fitting != by_room.end() ? fitting : std::prev(fitting)).value();
    module_of[c] = module;
    by_room.emplace(room - size, module);
  }
  Solution solution{project_labels(module_of, cluster_of), {}};
  solution.quality = rate(level, job, solution.blocks);
  return solution;
}

}  // namespace

Vector<BlockId> pack_into_modules(const Level& level, const Job& job, std::uint64_t seed) {
  const Vector<BlockId> fewest = modules_to_use(level, job.limits, level.nodes());
  if (fewest.size() == 1) return Vector<BlockId>(level.nodes(), fewest[0]);
  // Groups of nodes that belong together may not fill the fewest modules without being cut. They
  // always fit in twice the room.
  const Vector<BlockId> ample = modules_to_use(level, job.limits, Weight{2} * level.nodes());
  const bool all_free = std::ranges::count(level.fixed, kNoBlock) == std::ssize(level.fixed);
  return best_of(all_free ? 3 : 2, job.context.threads, [&](std::size_t attempt) {
    if (attempt == 2) return pack_clusters(level, job, seed);
    return pack_with_fillers(level, job, attempt == 0 ? fewest : ample, mix(seed, attempt));
  });
}

Vector<BlockId> fill_modules(const Level& level, const Job& job, BlockId elements,
                             std::uint64_t seed) {
  Vector<BlockId> modules = partition_in_turn(level, job, seed);
  const auto count = static_cast<NodeId>(level.blocks_of(job.limits));
  const auto least = static_cast<NodeId>(elements);
  if (least == 1 || level.nodes() / count < least) return modules;
  const Loads loads(level, modules, job.limits);
  bool filled = true;
  for (BlockId module = 0; module < loads.blocks(); ++module) filled &= loads.size(module) >= least;
  if (filled) return modules;

  const Level counted{level.graph.with_node_weights({}), level.fixed};
  Vector<Weight> sizes(count, level.nodes() / count);
  for (NodeId module = 0; module < level.nodes() % count; ++module) ++sizes[module];
  Vector<BlockId> even =
      partition_in_turn(counted, {sizes, nullptr, job.preset, job.context}, seed);
  Assignment state(level, even, job.limits);
  rebalance_level(state, nullptr, job.context.threads);
  return state.loads.overload() <= loads.overload() ? even : modules;
}

}  // namespace sluice::multilevel
