#include "multilevel/graph/pairwise/pairwise.hpp"

#include <algorithm>

#include "containers/sorting.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/common/connections.hpp"
#include "multilevel/common/degrees.hpp"
#include "multilevel/graph/initial/two_way_fm.hpp"
#include "multilevel/graph/pairwise/band.hpp"
#include "multilevel/graph/pairwise/flow_cutter.hpp"
#include "multilevel/graph/refinement/per_worker.hpp"

namespace sluice::multilevel {
namespace {

struct Border {
  std::array<BlockId, 2> pair;
  Weight weight = 0;
  Vector<NodeId> nodes{};
};

/// A block's own nodes on its heaviest borders. In a social network every block borders on every
/// other, and the light borders hold little to gain. Nor does a large clique, whose members are all
/// alike.
Vector<Border> borders_of(const Assignment& state, BlockId block, std::span<const NodeId> members) {
  constexpr std::size_t kMostBorders = 16;
  ConnectionCounter counter;
  Vector<std::pair<Connection, NodeId>> touching;
  for (const NodeId u : members) {
    if (is_in_large_clique(state.graph, u)) continue;
    const auto block_of = [&](NodeId v) { return state.blocks[v]; };
    if (std::ranges::all_of(state.graph.neighbors(u),
                            [&](NodeId v) { return block_of(v) == block; })) {
      continue;
    }
    for (const Connection& c : counter.of(state.graph, u, state.loads.count(), block_of)) {
      if (c.block != block) touching.emplace_back(c, u);
    }
  }
  long_stable_sort(touching, {}, [](const auto& entry) { return entry.first.block; });
  Vector<Border> borders;
  for (const auto& [connection, u] : touching) {
    if (borders.empty() || borders.back().pair[1] != connection.block) {
      borders.push_back({{block, connection.block}});
    }
    borders.back().weight += connection.weight;
    borders.back().nodes.push_back(u);
  }
  long_stable_sort(borders, std::greater(), &Border::weight);
  borders.resize(std::min(borders.size(), kMostBorders));
  return borders;
}

class PairwiseRefiner {
 public:
  PairwiseRefiner(Assignment& state, const Hierarchy* hierarchy, const PairwiseSettings& settings,
                  Threads& threads)
      : state_(state),
        hierarchy_(hierarchy),
        settings_(settings),
        threads_(threads),
        workers_(threads),
        changed_(state.loads.count(), 1) {}

  bool run_round(std::uint64_t seed) {
    Vector<Border> waiting = collect_borders();
    Random(seed).shuffle(waiting);
    std::ranges::fill(changed_, 0);
    while (!waiting.empty()) {
      Vector<std::uint8_t> busy(changed_.size(), 0);
      Vector<Border> wave;
      Vector<Border> later;
      for (Border& border : waiting) {
        const auto [a, b] = border.pair;
        const bool free = busy[a] == 0 && busy[b] == 0;
        if (free) busy[a] = busy[b] = 1;
        (free ? wave : later).push_back(std::move(border));
      }
      waiting = std::move(later);
      Vector<Vector<Placement>> moves(wave.size());
      const auto task = [&](Worker& worker, std::size_t i) {
        moves[i] = improve(worker, wave[i], seed + i);
      };
      workers_.for_each(wave.size(), task, state_, hierarchy_);
      for (std::size_t i = 0; i < wave.size(); ++i) apply(wave[i], moves[i]);
    }
    return std::ranges::count(changed_, 1) > 0;
  }

 private:
  /// Wider bands hold more cuts, but their minimum cuts are further from balance.
  static constexpr double kBandShare = 0.4;

  struct Worker {
    Worker(const Assignment& state, const Hierarchy* hierarchy) : builder(state, hierarchy) {}
    BandBuilder builder;
    TwoWayFm fm;
    FlowCutter cutter;
  };

  Vector<Border> collect_borders() {
    const Members members(state_.blocks, state_.loads.blocks());
    Vector<Vector<Border>> halves(changed_.size());
    threads_.for_each(halves.size(), [&](std::size_t b) {
      halves[b] = borders_of(state_, static_cast<BlockId>(b), members.of(static_cast<NodeId>(b)));
    });
    Vector<Border> borders;
    for (Vector<Border>& of_block : halves) {
      for (Border& half : of_block) {
        const auto [a, b] = half.pair;
        if (a > b || changed_[a] + changed_[b] == 0) continue;
        const auto other = std::ranges::find(halves[b], std::array{b, a}, &Border::pair);
        if (other == halves[b].end()) continue;
        half.nodes.insert(half.nodes.end(), other->nodes.begin(), other->nodes.end());
        borders.push_back(std::move(half));
      }
    }
    return borders;
  }

  Vector<Placement> improve(Worker& worker, const Border& border, std::uint64_t seed) {
    Band band = worker.builder.build(border.pair, border.nodes, settings_.depth, kBandShare);
    Assignment sides(band.level, band.sides, band.limits);
    Random random(seed);
    worker.fm.attach(sides);
    const std::size_t patience = std::clamp<std::size_t>(border.nodes.size() / 2, 8, 200);
    const Quality quality = worker.fm.improve(2, patience, random);
    if (state_.graph.entries() / state_.graph.nodes() <
        static_cast<EdgeId>(settings_.flow_degree)) {
      worker.cutter.improve(sides, quality.cost);
    }
    Vector<Placement> moves;
    for (std::size_t i = 0; i < band.nodes.size(); ++i) {
      const BlockId to = border.pair[band.sides[i + 2]];
      if (to != state_.blocks[band.nodes[i]]) moves.push_back({band.nodes[i], to});
    }
    return moves;
  }

  /// With a hierarchy, what other pairs did meanwhile may have turned a gain into a loss.
  void apply(const Border& border, std::span<const Placement> moves) {
    if (moves.empty()) return;
    const auto [a, b] = border.pair;
    const bool overloaded = state_.loads.overloaded(a) || state_.loads.overloaded(b);
    Weight gain = 0;
    for (const Placement& move : moves) {
      const BlockId from = state_.blocks[move.node];
      state_.move(move.node, move.block);
      if (hierarchy_ == nullptr) continue;
      state_.graph.for_each_neighbor(move.node, [&](NodeId v, Weight weight) {
        gain += weight * (hierarchy_->distance(from, state_.blocks[v]) -
                          hierarchy_->distance(move.block, state_.blocks[v]));
      });
    }
    if (gain >= 0 || overloaded) {
      changed_[a] = changed_[b] = 1;
    } else {
      for (const auto [u, to] : moves) state_.move(u, to == a ? b : a);
    }
  }

  Assignment& state_;
  const Hierarchy* hierarchy_;
  PairwiseSettings settings_;
  Threads& threads_;
  PerWorker<Worker> workers_;
  Vector<std::uint8_t> changed_;
};

}  // namespace

void refine_pairwise(Assignment& state, const Hierarchy* hierarchy,
                     const PairwiseSettings& settings, std::uint64_t seed, Threads& threads) {
  PairwiseRefiner refiner(state, hierarchy, settings, threads);
  for (int round = 0; round < settings.rounds; ++round) {
    if (!refiner.run_round(mix(seed, round))) break;
  }
}

}  // namespace sluice::multilevel
