#include <algorithm>
#include <cmath>

#include "core/random.hpp"
#include "multilevel/hypergraph/refiner.hpp"
#include "multilevel/refinement/node_heap.hpp"

namespace sluice::multilevel::hyper {
namespace {

const double kAlpha = 1;
const double kMinSteps = 8;
const double kStop = 0.002;
const int kLock = 0;

/// Gives up once the gains since the best state, seen as a random walk, are unlikely to lead back
/// up to it (Osipov and Sanders).
class WalkTest {
 public:
  void add(Weight gain) {
    steps_ += 1;
    sum_ += static_cast<double>(gain);
    squares_ += static_cast<double>(gain) * static_cast<double>(gain);
  }
  [[nodiscard]] bool hopeless(int patience) const {
    if (steps_ < kMinSteps) return false;
    const double drift = sum_ * sum_ / steps_;
    return steps_ >= patience ||
           drift * steps_ > kAlpha * (squares_ - drift) + kMinSteps * drift * kLock;
  }

 private:
  double steps_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

class LocalizedFm {
 public:
  LocalizedFm(GainCache& cache, const FmSettings& settings)
      : cache_(cache),
        settings_(settings),
        marks_(cache.level().nodes(), Mark::kFresh),
        is_next_(cache.level().nodes(), 0) {
    heap_.grow(cache.level().nodes());
  }

  /// Searches from the seeds, and replaces them by the nodes around the moves that it kept.
  Weight run_round(std::vector<NodeId>& seeds) {
    double budget = 0;
    for (const NodeId u : seeds) budget += settings_.effort * static_cast<double>(degree(u));
    visits_ = 0;
    Weight gained = 0;
    for (auto seed = seeds.begin(); seed != seeds.end();) {
      // Once the budget is spent, only moves that lose nothing start a search.
      const bool thrifty = static_cast<double>(visits_) > budget;
      for (int count = 0; count < settings_.seeds && seed != seeds.end(); ++seed) {
        if (marks_[*seed] != Mark::kFresh) continue;
        const GainCache::Move move = cache_.best_move(*seed);
        if (move.to == kNoBlock || (thrifty && move.gain <= 0)) continue;
        heap_.set(*seed, move.gain);
        ++count;
      }
      gained += search();
    }
    std::ranges::fill(marks_, Mark::kFresh);
    for (const NodeId u : next_) is_next_[u] = 0;
    seeds = std::exchange(next_, {});
    return gained;
  }

 private:
  enum class Mark : std::uint8_t { kFresh, kTried, kMoved };

  [[nodiscard]] std::size_t degree(NodeId u) const {
    return cache_.level().hypergraph.nets_of(u).size();
  }

  Weight search() {
    Weight gained = 0;
    Weight best = 0;
    std::size_t kept = 0;
    std::size_t kept_around = 0;
    WalkTest walk;
    while (!heap_.empty() && !walk.hopeless(settings_.patience)) {
      const Weight promised = heap_.top_key();
      const NodeId u = heap_.pop();
      const GainCache::Move move = cache_.best_move(u);
      if (move.to == kNoBlock || !cache_.loads().can_spare_node(cache_.block(u))) continue;
      if (move.gain < promised) {
        heap_.set(u, move.gain);
        continue;
      }
      const BlockId from = cache_.block(u);
      log_.push_back({u, from});
      marks_[u] = Mark::kMoved;
      cache_.move(u, move.to);
      visits_ += degree(u);
      offer_raised();
      gained += move.gain;
      walk.add(move.gain);
      if (gained > best) {
        walk = {};
        around_.push_back(u);
        kept_around = around_.size();
      }
      // Keeping moves that gain nothing lets later searches start from somewhere new.
      if (gained >= best) {
        best = gained;
        kept = log_.size();
      }
    }
    for (; log_.size() > kept; log_.pop_back()) {
      cache_.move(log_.back().node, log_.back().block);
      marks_[log_.back().node] = Mark::kTried;
    }
    for (const NodeId u : std::span(around_).first(kept_around)) {
      if (std::exchange(is_next_[u], 1) == 0) next_.push_back(u);
    }
    for (const Placement& moved : log_) marks_[moved.node] = Mark::kTried;
    log_.clear();
    around_.clear();
    heap_.clear();
    return best;
  }

  void offer_raised() {
    for (const NodeId v : cache_.raised()) {
      if (marks_[v] == Mark::kMoved) continue;
      if (!heap_.contains(v)) around_.push_back(v);
      const GainCache::Move move = cache_.best_move(v);
      if (move.to != kNoBlock) heap_.set(v, move.gain);
    }
  }

  GainCache& cache_;
  FmSettings settings_;
  NodeHeap<Weight> heap_;
  std::vector<Mark> marks_;
  std::vector<Placement> log_;
  std::vector<NodeId> around_;  ///< The nodes that the running search has reached, in order.
  std::vector<NodeId> next_;
  std::vector<std::uint8_t> is_next_;
  std::size_t visits_ = 0;
};

}  // namespace

void run_fm(GainCache& cache, const FmSettings& settings, std::uint64_t seed) {
  Random random(seed);
  LocalizedFm fm(cache, settings);
  std::vector<NodeId> seeds = cache.boundary();
  const auto cost = static_cast<double>(cache.cost());
  for (int round = 0; round < settings.rounds && !seeds.empty(); ++round) {
    random.shuffle(seeds);
    if (static_cast<double>(fm.run_round(seeds)) < kStop * cost) break;
    static const int all = 0;
    if (all) seeds = cache.boundary();
  }
}

}  // namespace sluice::multilevel::hyper
