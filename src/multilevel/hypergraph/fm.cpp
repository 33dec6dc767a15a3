// Parallel k-way FM on a hypergraph. The localised searches of a batch all start from the same
// partition. What they found is then replayed in a fixed order, and kept where it still gains.
#include <algorithm>

#include "containers/parallel.hpp"
#include "core/random.hpp"
#include "multilevel/hypergraph/local_search.hpp"
#include "multilevel/hypergraph/refiner.hpp"
#include "multilevel/hypergraph/tasks.hpp"

namespace sluice::multilevel::hyper {
namespace {

/// A round that gains less than this share of the cost is the last.
constexpr double kLeastProgress = 0.002;

class BatchedFm {
 public:
  BatchedFm(GainCache& cache, const Preset& preset)
      : cache_(cache), preset_(preset), searches_(cache.threads()) {}

  /// Returns the gain.
  Weight run_round(std::uint64_t seed) {
    Threads& threads = cache_.threads();
    const Buffer<NodeId> boundary = cache_.boundary();
    tried_in_ = filled(threads, cache_.level().nodes(), kUntried);
    budget_ = preset_.fm.effort * parallel_sum(threads, boundary.size(), kLightGrain,
                                               [&](std::size_t i, std::size_t end) {
                                                 double sum = 0;
                                                 for (; i < end; ++i) sum += degree(boundary[i]);
                                                 return sum;
                                               });
    const SubRounds order{preset_.searches.batches, seed};
    const std::size_t windows = order.windows(boundary.size());
    const auto seeds = static_cast<std::size_t>(preset_.fm.seeds);
    Vector<Outcome> outcomes((windows + seeds - 1) / seeds);
    Weight gained = 0;
    for (batch_ = 0; batch_ < order.steps; ++batch_) {
      threads.for_each(outcomes.size(), [&](std::size_t task) {
        LocalSearch& search = searches_.local(cache_, preset_);
        search.reset();
        // Seeds that lie far apart give a search more to choose from.
        for (std::size_t window = task; window < windows; window += outcomes.size()) {
          const std::size_t place = order.item(batch_, window);
          if (place < boundary.size()) offer(boundary[place], search);
        }
        run(search, outcomes[task]);
      });
      for (const Outcome& outcome : outcomes) {
        budget_ -= outcome.effort;
        gained += replay(outcome.moves);
      }
      cache_.settle();
    }
    return gained;
  }

 private:
  static constexpr std::uint8_t kUntried = 255;

  struct Outcome {
    Buffer<ProposedMove> moves;
    double effort = 0;
  };

  [[nodiscard]] double degree(NodeId u) const {
    return static_cast<double>(cache_.level().hypergraph.by_node().degree(u));
  }

  /// Searches of the running batch don't count, since they may or may not have ended.
  bool was_tried(NodeId u) { return load_shared(tried_in_[u]) < batch_; }

  void offer(NodeId u, LocalSearch& search) {
    const GainCache::Move move = cache_.best_move(u);
    // Once the budget is spent, only a move that gains starts a search.
    if (move.to == kNoBlock || (move.gain <= 0 && (budget_ < 0 || was_tried(u)))) return;
    search.add_seed(u, move.gain);
  }

  void run(LocalSearch& search, Outcome& outcome) {
    const std::size_t count = search.run();
    outcome.moves.assign(search.moves().data(), search.moves().data() + count);
    double effort = 0;
    for (const ProposedMove& move : search.moves()) {
      effort += degree(move.node);
      if (!was_tried(move.node)) store_shared(tried_in_[move.node], batch_);
    }
    outcome.effort = effort;
  }

  /// Each stretch that lost nothing is judged on its own, and cut back to its best prefix.
  Weight replay(std::span<const ProposedMove> moves) {
    Weight total = 0;
    Weight unsure = 0;
    std::size_t kept = cache_.shifts();
    for (const auto [u, from, to, completes] : moves) {
      if (cache_.block(u) == from && cache_.loads().fits(u, to) && cache_.can_leave(u)) {
        unsure += cache_.shift(u, to);
        if (unsure >= 0) {
          total += std::exchange(unsure, 0);
          kept = cache_.shifts();
        }
      }
      if (completes) {
        cache_.keep_shifts(kept);
        unsure = 0;
      }
    }
    return total;
  }

  GainCache& cache_;
  const Preset& preset_;
  PerThread<LocalSearch> searches_;
  Buffer<std::uint8_t> tried_in_;  ///< The first batch of the round that moved the node.
  std::uint8_t batch_ = 0;
  double budget_ = 0;
};

}  // namespace

void run_fm(GainCache& cache, const Preset& preset, std::uint64_t seed) {
  Random random(seed);
  BatchedFm fm(cache, preset);
  const auto cost = static_cast<double>(cache.cost());
  for (int round = 0; round < preset.fm.rounds; ++round) {
    if (static_cast<double>(fm.run_round(random.next())) <= kLeastProgress * cost) break;
  }
}

}  // namespace sluice::multilevel::hyper
