#include "streaming/sketch/stored/refinement.hpp"

#include <algorithm>
#include <cmath>

#include "core/random.hpp"
#include "multilevel/graph/refinement/repair.hpp"
#include "streaming/sketch/stored/balancing.hpp"
#include "streaming/sketch/stored/band.hpp"
#include "streaming/sketch/stored/sweeps.hpp"

namespace sluice::sketch {
namespace {

/// A node takes about as much time as so many entries.
constexpr double kEntriesPerNode = 8;
/// A graph below this share of the input is worth `eco`, which takes some five times as long as
/// `fast`. In a further pass the caller has asked for more effort.
constexpr double kShareForEco = 0.02;
constexpr double kShareForEcoAgain = 0.05;

// More heat or more sweeps gain little for their time. A coarse level's sweeps cost least.
constexpr Annealing kCoarseSweeps{.sweeps = 6, .heat = 0.5};
constexpr Annealing kFinestSweeps{.sweeps = 5, .heat = 0.35};
constexpr Annealing kSweepsBeforeBand{.sweeps = 3, .heat = 0.35};
constexpr Annealing kHurriedSweeps{.sweeps = 3, .heat = 0.3};
constexpr Annealing kSweepsAgain{.sweeps = 8, .heat = 0.4};

/// Up to this mean degree, borders have long flat stretches that only the engine's FM can move.
/// That gains a tenth on a grid. Above it, sweeps do as well in less time.
constexpr double kSparseDegree = 8;
/// Each window costs a pass over the rows, and a band in more is too slow for what it gains.
constexpr int kMostWindows = 8;
constexpr int kMostWindowsAgain = 16;
/// The band of two layers over the members of the clusters at the cut, which are known earlier.
constexpr double kBandOverSuspects = 0.5;
/// A wider band gains nothing.
constexpr int kMostLayers = 4;
/// The engine's rates are generous, so a window may be this much above its plan.
constexpr double kWindowTolerance = 1.25;

double share_of(double entries, const StoredLevel& finest) {
  return entries /
         (static_cast<double>(finest.rows.entries()) + kEntriesPerNode * finest.rows.rows());
}

class LevelRefiner {
 public:
  LevelRefiner(StoredAssignment& state, const StoredLevel& finest, const StoredJob& job,
               std::uint64_t seed)
      : state_(state),
        finest_(finest),
        job_(job),
        threads_(job.context.threads),
        seed_(seed),
        mean_degree_(static_cast<double>(state.level.rows.entries()) / state.level.rows.rows()) {}

  void refine_projected() {
    if (refine_band(1, kShareForEco)) return;
    if (job_.is_hurried) return sweep(kHurriedSweeps);
    if (!is_finest()) return sweep(kCoarseSweeps);
    const bool band_follows =
        is_sparse() && windows_for(kBandOverSuspects * state_.suspects.count()) <= kMostWindows;
    sweep(band_follows ? kSweepsBeforeBand : kFinestSweeps);
    if (!band_follows) return;
    find_band(state_, 2, threads_);
    refine_band(2 * kMostWindows, kShareForEco);
  }

  void refine_again() {
    // Each layer adds about as many nodes as the border has.
    const double border = state_.suspects.count();
    int layers = 2;
    while (layers < kMostLayers && windows_for((layers + 1) * border) == 1) ++layers;
    const int most = is_sparse() ? kMostWindowsAgain : 1;
    if (windows_for(layers * border) <= most) {
      find_band(state_, layers, threads_);
      if (refine_band(2 * most, kShareForEcoAgain)) return;
    }
    sweep(kSweepsAgain);
  }

 private:
  [[nodiscard]] bool is_finest() const { return &state_.level == &finest_; }

  /// With a hierarchy the engine's moves take too long for more than one window.
  [[nodiscard]] bool is_sparse() const {
    return mean_degree_ <= kSparseDegree && !state_.level.rows.is_skewed() &&
           job_.hierarchy == nullptr;
  }

  /// The parts that a band of so many nodes has to be refined in, if they have the mean degree.
  [[nodiscard]] double windows_for(double nodes) const {
    const double room = job_.plan.engine_bytes - engine_bytes(state_.loads.blocks(), 0);
    return std::ceil(engine_bytes(nodes, nodes * mean_degree_) / std::max(room, 1.0));
  }

  void sweep(const Annealing& annealing) {
    anneal(state_, job_.hierarchy, annealing, seed_, threads_);
  }

  /// Returns false if the suspects don't fit in so many windows.
  bool refine_band(int most_windows, double share_for_eco) {
    const auto nodes = static_cast<double>(state_.suspects.count());
    const double windows = windows_for(nodes);
    if (windows > std::min(most_windows, state_.loads.blocks())) return false;
    if (windows == 0) return true;
    const Vector<BlockId> bounds = split_suspects(state_, static_cast<int>(windows));
    const auto most_entries = static_cast<EdgeId>(
        kWindowTolerance * job_.plan.entries_beside(nodes / windows + state_.loads.blocks()));
    const bool is_small = share_of(nodes * mean_degree_, finest_) < share_for_eco &&
                          job_.hierarchy == nullptr && !job_.is_hurried;
    const multilevel::Preset& preset = multilevel::preset_named(is_small ? "eco" : "fast");
    NodeSet reached(state_.blocks.size());
    bool is_refined = true;
    for (std::size_t i = 0; i + 1 < bounds.size(); ++i) {
      std::optional<Band> band =
          load_band(state_, bounds[i], bounds[i + 1], most_entries, reached, threads_);
      is_refined = is_refined && band.has_value();
      if (!band) continue;
      multilevel::Assignment model(band->level, band->blocks, state_.limits);
      if (is_finest() && windows == 1) multilevel::force_balance(model, job_.hierarchy, threads_);
      multilevel::refine_level(model, job_.hierarchy, preset, mix(seed_, i), threads_);
      store_band(*band, state_);
    }
    state_.suspects.insert_all(reached);
    return is_refined;
  }

  StoredAssignment& state_;
  const StoredLevel& finest_;
  const StoredJob& job_;
  Threads& threads_;
  std::uint64_t seed_;
  double mean_degree_;
};

}  // namespace

const multilevel::Preset& initial_preset(double entries, const StoredLevel& finest,
                                         const StoredJob& job) {
  if (job.is_hurried) return multilevel::preset_named("fast");
  // Its time grows with the depth of the bisections, and more so with the pairs of blocks. A
  // mapping spends it on the few modules at the top.
  constexpr double kFewBlocks = 64;
  const double blocks = job.hierarchy != nullptr ? 1 : finest.nodes.blocks_of(job.limits);
  const double effort = entries * std::sqrt(std::max(1.0, blocks / kFewBlocks));
  return multilevel::preset_named(share_of(effort, finest) < kShareForEco ? "eco" : "fast");
}

void rebalance(StoredAssignment& state, const StoredJob& job) {
  constexpr double kBytesPerOffer = 64;
  rebalance_stored(state, job.hierarchy,
                   static_cast<std::size_t>(job.plan.engine_bytes / kBytesPerOffer) + 1,
                   job.context.threads);
}

void refine_projected(StoredAssignment& state, const StoredLevel& finest, const StoredJob& job,
                      std::uint64_t seed) {
  LevelRefiner(state, finest, job, seed).refine_projected();
}

void refine_again(StoredAssignment& state, const StoredJob& job, std::uint64_t seed) {
  LevelRefiner(state, state.level, job, seed).refine_again();
}

}  // namespace sluice::sketch
