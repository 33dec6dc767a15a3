// Localised k-way FM on a hypergraph.
#include <algorithm>

#include "containers/node_heap.hpp"
#include "core/random.hpp"
#include "multilevel/hypergraph/refiner.hpp"

namespace sluice::multilevel::hyper {
namespace {

/// A round that gains less than this share of the cost is the last.
constexpr double kLeastProgress = 0.002;

/// Gives up once the gains since the best state, seen as a random walk, are unlikely to lead back
/// up to it (Osipov and Sanders).
class WalkTest {
 public:
  void add(Weight gain) {
    steps_ += 1;
    sum_ += static_cast<double>(gain);
    squares_ += static_cast<double>(gain) * static_cast<double>(gain);
  }
  [[nodiscard]] bool hopeless(int least_steps, int patience) const {
    if (steps_ < least_steps) return false;
    const double drift = sum_ * sum_ / steps_;
    return steps_ >= patience || drift * (steps_ - least_steps) > squares_ - drift;
  }

 private:
  double steps_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

class LocalizedFm {
 public:
  LocalizedFm(GainCache& cache, const Preset& preset)
      : cache_(cache), settings_(preset.fm), least_steps_(preset.least_fm_steps) {
    heap_.grow(cache.level().nodes());
  }

  /// Returns the gain.
  Weight run_round(std::span<const NodeId> seeds) {
    marks_.assign(cache_.level().nodes(), Mark::kFresh);
    budget_ = 0;
    for (const NodeId u : seeds) budget_ += settings_.effort * degree(u);
    Weight gained = 0;
    for (auto seed = seeds.begin(); seed != seeds.end();) {
      for (int count = 0; count < settings_.seeds && seed != seeds.end(); ++seed) {
        if (marks_[*seed] != Mark::kFresh) continue;
        const GainCache::Move move = cache_.best_move(*seed);
        // Once the budget is spent, only a move that gains starts a search.
        if (move.to == kNoBlock || (budget_ < 0 && move.gain <= 0)) continue;
        heap_.set(*seed, move.gain);
        ++count;
      }
      gained += search();
    }
    return gained;
  }

 private:
  /// A node that the running search has moved is locked; one that any has moved is no seed.
  enum class Mark : std::uint8_t { kFresh, kTried, kLocked };

  [[nodiscard]] double degree(NodeId u) const {
    return static_cast<double>(cache_.level().hypergraph.nets_of(u).size());
  }

  Weight search() {
    Weight gained = 0;
    Weight best = 0;
    std::size_t kept = 0;
    WalkTest walk;
    while (!heap_.empty() && !walk.hopeless(least_steps_, settings_.patience)) {
      const Weight promised = heap_.top_key();
      const NodeId u = heap_.pop();
      const GainCache::Move move = cache_.best_move(u);
      if (move.to == kNoBlock || !cache_.can_leave(u)) continue;
      if (move.gain < promised) {
        heap_.set(u, move.gain);
        continue;
      }
      make_move(u, move.to);
      gained += move.gain;
      walk.add(move.gain);
      if (gained > best) walk = {};
      // Keeping moves that gain nothing lets later searches start from somewhere new.
      if (gained >= best) {
        best = gained;
        kept = log_.size();
      }
    }
    for (const Placement& moved : log_) marks_[moved.node] = Mark::kTried;
    for (; log_.size() > kept; log_.pop_back()) cache_.move(log_.back().node, log_.back().block);
    log_.clear();
    heap_.clear();
    return best;
  }

  /// Keys that fall are corrected only when they reach the top.
  void make_move(NodeId u, BlockId to) {
    log_.push_back({u, cache_.block(u)});
    marks_[u] = Mark::kLocked;
    budget_ -= degree(u);
    cache_.move(u, to);
    for (const NodeId v : cache_.raised()) {
      if (marks_[v] == Mark::kLocked) continue;
      const GainCache::Move move = cache_.best_move(v);
      if (move.to != kNoBlock) heap_.set(v, move.gain);
    }
  }

  GainCache& cache_;
  FmSettings settings_;
  int least_steps_;
  NodeHeap<Weight> heap_;
  Vector<Mark> marks_;
  Vector<Placement> log_;
  double budget_ = 0;
};

}  // namespace

void run_fm(GainCache& cache, const Preset& preset, std::uint64_t seed) {
  Random random(seed);
  LocalizedFm fm(cache, preset);
  const auto cost = static_cast<double>(cache.cost());
  for (int round = 0; round < preset.fm.rounds; ++round) {
    Vector<NodeId> seeds = cache.boundary();
    random.shuffle(seeds);
    if (static_cast<double>(fm.run_round(seeds)) <= kLeastProgress * cost) break;
  }
}

}  // namespace sluice::multilevel::hyper
