#include "multilevel/hypergraph/flows.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "containers/vector.hpp"
#include "multilevel/graph/pairwise/flow_cutter.hpp"
#include "multilevel/hypergraph/borders.hpp"
#include "multilevel/hypergraph/region.hpp"

namespace sluice::multilevel::hyper {
namespace {

class PairwiseFlows {
 public:
  PairwiseFlows(const Level& level, const Job& job, std::span<BlockId> blocks)
      : level_(level),
        job_(job),
        settings_(job.preset.flows),
        state_(level.bare, blocks, job.limits),
        workers_(job.threads),
        changed_(state_.loads.count(), 1),
        budget_(settings_.effort * static_cast<double>(level.hypergraph.pins())) {}

  /// Tries the pairs of which a block has changed, the heaviest cuts first. Returns the gain.
  Weight run_round() {
    Weight gained = 0;
    Vector<NetBorder> borders =
        find_borders(level_.hypergraph, job_.objective, state_.blocks, changed_);
    std::ranges::fill(changed_, 0);
    for (const Vector<NetBorder>& batch : disjoint_batches(std::move(borders))) {
      if (budget_ < 0) break;
      Vector<Outcome> outcomes(batch.size());
      job_.threads.for_each(batch.size(), [&](std::size_t i) { outcomes[i] = solve(batch[i]); });
      for (const Outcome& outcome : outcomes) {
        budget_ -= static_cast<double>(outcome.work);
        gained += outcome.gain;
        for (const auto [u, to] : outcome.moves) {
          if (outcome.gain > 0) changed_[state_.blocks[u]] = changed_[to] = 1;
          state_.move(u, to);
        }
      }
    }
    return gained;
  }

 private:
  struct Outcome {
    Vector<Placement> moves;
    Weight gain = 0;
    EdgeId work = 0;
  };

  struct Worker {
    Worker(const Level& level, const Assignment& state, NetObjective objective)
        : region(level, state, objective) {}
    Region region;
    FlowNetwork network;
    FlowCutter cutter;
  };

  /// No two pairs of a batch share a block.
  [[nodiscard]] Vector<Vector<NetBorder>> disjoint_batches(Vector<NetBorder> borders) const {
    Vector<Vector<NetBorder>> batches;
    Vector<std::size_t> next_free(changed_.size(), 0);
    for (NetBorder& border : borders) {
      const auto [a, b] = border.pair;
      const std::size_t batch = std::max(next_free[a], next_free[b]);
      next_free[a] = next_free[b] = batch + 1;
      if (batch == batches.size()) batches.emplace_back();
      batches[batch].push_back(std::move(border));
    }
    return batches;
  }

  /// One block's floor is a limit for the other. A limit that is broken already may stay so.
  [[nodiscard]] Vector<Weight> limits_of(BlockPair pair) const {
    const Loads& loads = state_.loads;
    Vector<Weight> limits;
    for (const int side : {0, 1}) {
      const BlockId own = pair[side];
      const BlockId other = pair[1 - side];
      for (std::size_t c = 0; c < level_.bare.constraints; ++c) {
        Weight room = loads.room(own, c);
        if (c == 0 && !job_.floors.empty()) {
          room = std::min(room, loads.load(other) - job_.floors[other]);
        }
        limits.push_back(loads.load(own, c) + std::max<Weight>(0, room));
      }
    }
    return limits;
  }

  Outcome solve(const NetBorder& border) {
    auto& [region, network, cutter] = workers_.local(level_, state_, job_.objective);
    const Weight cut = region.build(border.pair, border.nets, settings_, network);
    Outcome outcome{{}, 0, region.work()};
    if (cut == 0) return outcome;
    const multilevel::Level band = region.band();
    const Vector<Weight> limits = limits_of(border.pair);
    Vector<BlockId> sides = region.sides();
    Assignment pair(band, sides, limits);
    // A cut of the same size is welcome too: it is the most balanced one, and gives FM a new start.
    const std::optional<Weight> found = cutter.improve(pair, network, cut + 1);
    if (!found) return outcome;
    outcome.gain = (cut - *found) / Region::kCapacityScale;
    for (std::size_t i = 0; i < region.nodes().size(); ++i) {
      const NodeId u = region.nodes()[i];
      const BlockId to = border.pair[sides[i + 2]];
      if (to != state_.blocks[u]) outcome.moves.push_back({u, to});
    }
    return outcome;
  }

  const Level& level_;
  const Job& job_;
  const FlowSettings& settings_;
  Assignment state_;
  PerThread<Worker> workers_;
  Vector<std::uint8_t> changed_;
  double budget_;
};

}  // namespace

Weight run_flows(const Level& level, const Job& job, std::span<BlockId> blocks) {
  if (job.preset.flows.rounds == 0) return 0;
  PairwiseFlows flows(level, job, blocks);
  Weight total = 0;
  for (int round = 0; round < job.preset.flows.rounds; ++round) {
    const Weight gained = flows.run_round();
    if (gained == 0) break;
    total += gained;
  }
  return total;
}

}  // namespace sluice::multilevel::hyper
