#include "multilevel/graph/pairwise/pairwise.hpp"

#include <algorithm>

#include "multilevel/common/degrees.hpp"
#include "multilevel/graph/initial/two_way_fm.hpp"
#include "multilevel/graph/pairwise/band.hpp"
#include "multilevel/graph/pairwise/borders.hpp"
#include "multilevel/graph/pairwise/flow_cutter.hpp"

namespace sluice::multilevel {
namespace {

class PairwiseRefiner {
 public:
  PairwiseRefiner(Assignment& state, Boundary& boundary, const Hierarchy* hierarchy,
                  const PairwiseSettings& settings, Threads& threads)
      : state_(state),
        boundary_(boundary),
        hierarchy_(hierarchy),
        settings_(settings),
        threads_(threads),
        workers_(threads),
        changed_(state.loads.count(), 1) {}

  bool run_round(std::uint64_t seed) {
    Vector<Border> borders = find_borders(state_, boundary_, changed_, threads_);
    const bool is_large = state_.graph.nodes() >= kManyNodes && changed_.size() < kEnoughPairs;
    // Around hubs, the band of any stretch would be that of the whole border.
    if (is_large && !Degrees(state_.level, threads_).skewed)
      borders = cut_into_stretches(state_.graph, std::move(borders), kStretch, threads_);
    Buffer<Turn> waiting =
        tabulate(threads_, borders.size(), [](std::size_t i) { return Turn{i}; });
    Random(seed).shuffle(waiting);
    std::ranges::fill(changed_, 0);
    turns_of_block_ = is_large ? 2 * borders.size() / changed_.size() / kWaves + 1 : 1;
    while (!waiting.empty()) {
      const Buffer<Turn> wave = take_wave(borders, waiting);
      Vector<Buffer<Shift>> moves(wave.size());
      threads_.for_each(wave.size(), [&](std::size_t i) {
        moves[i] = improve(borders[wave[i].border], seed + i);
      });
      for (std::size_t i = 0; i < wave.size(); ++i) {
        const bool is_done = apply(borders[wave[i].border].pair, moves[i]);
        if (!is_done && !wave[i].is_second) waiting.push_back({wave[i].border, true});
      }
    }
    boundary_.add_around(state_.graph, std::exchange(moved_, {}), threads_);
    return std::ranges::count(changed_, 1) > 0;
  }

 private:
  /// Wider bands hold more cuts, but their minimum cuts are further from balance.
  static constexpr double kBandShare = 0.4;
  /// On a large level with few blocks, pairs that share no block are too few to keep all threads
  /// busy. There the borders are cut into stretches of so many nodes, and all are done in about so
  /// many waves.
  static constexpr NodeId kManyNodes = 30000;
  static constexpr std::size_t kEnoughPairs = 512;
  static constexpr std::size_t kStretch = 400;
  static constexpr std::size_t kWaves = 2;

  struct Worker {
    Worker(const Assignment& state, const Hierarchy* hierarchy) : builder(state, hierarchy) {}
    BandBuilder builder;
    TwoWayFm fm;
    FlowCutter cutter;
  };

  struct Turn {
    std::size_t border;
    bool is_second = false;
  };

  Buffer<Turn> take_wave(std::span<const Border> borders, Buffer<Turn>& waiting) const {
    Buffer<std::size_t> turns(changed_.size(), 0);
    Buffer<Turn> wave;
    std::size_t later = 0;
    for (const Turn turn : waiting) {
      const auto [a, b] = borders[turn.border].pair;
      if (std::max(turns[a], turns[b]) < turns_of_block_) {
        ++turns[a];
        ++turns[b];
        wave.push_back(turn);
      } else {
        waiting[later++] = turn;
      }
    }
    waiting.resize(later);
    return wave;
  }

  Buffer<Shift> improve(const Border& border, std::uint64_t seed) {
    Worker& worker = workers_.local(state_, hierarchy_);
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
    Buffer<Shift> moves;
    for (std::size_t i = 0; i < band.nodes.size(); ++i) {
      const Shift move{band.nodes[i], state_.blocks[band.nodes[i]], border.pair[band.sides[i + 2]]};
      if (move.to != move.from) moves.push_back(move);
    }
    return moves;
  }

  /// The pair's overload, and what it lacks of its floors. An empty block lacks everything.
  [[nodiscard]] std::pair<double, Weight> imbalance_of(std::array<BlockId, 2> pair) const {
    const Loads& loads = state_.loads;
    std::pair<double, Weight> sum;
    for (const BlockId b : pair) {
      sum.first +=
          loads.size(b) == 0 ? std::numeric_limits<double>::max() : loads.overload(b, b + 1);
      sum.second += std::max<Weight>(0, loads.floor(b) - loads.load(b));
    }
    return sum;
  }

  [[nodiscard]] Weight gain_of_move(const Shift& move) const {
    Weight gain = 0;
    state_.graph.for_each_neighbor(move.node, [&](NodeId v, Weight weight) {
      const BlockId b = state_.blocks[v];
      gain +=
          weight * (hierarchy_ != nullptr
                        ? hierarchy_->distance(move.from, b) - hierarchy_->distance(move.to, b)
                        : static_cast<Weight>(b == move.to) - static_cast<Weight>(b == move.from));
    });
    return gain;
  }

  /// What other turns of the wave did may have taken the room, or turned a gain into a loss.
  /// Returns false if so.
  bool apply(std::array<BlockId, 2> pair, std::span<Shift> moves) {
    if (moves.empty()) return true;
    const bool is_sure = hierarchy_ == nullptr && turns_of_block_ == 1;
    const auto before = imbalance_of(pair);
    Weight gain = 0;
    std::size_t made = 0;
    for (const Shift move : moves) {
      if (state_.blocks[move.node] != move.from) continue;
      gain += is_sure ? 0 : gain_of_move(move);
      state_.move(move.node, move.to);
      moves[made++] = move;
    }
    const auto after = imbalance_of(pair);
    if (after.first < before.first || (after <= before && gain >= 0)) {
      changed_[pair[0]] = changed_[pair[1]] = 1;
      for (const Shift& move : moves.first(made)) moved_.push_back(move.node);
      return true;
    }
    for (const Shift& move : moves.first(made)) state_.move(move.node, move.from);
    return turns_of_block_ == 1;
  }

  Assignment& state_;
  Boundary& boundary_;
  const Hierarchy* hierarchy_;
  PairwiseSettings settings_;
  Threads& threads_;
  PerThread<Worker> workers_;
  Vector<std::uint8_t> changed_;
  std::size_t turns_of_block_ = 1;  ///< In one wave.
  Buffer<NodeId> moved_;
};

}  // namespace

void refine_pairwise(Assignment& state, Boundary& boundary, const Hierarchy* hierarchy,
                     const PairwiseSettings& settings, std::uint64_t seed, Threads& threads) {
  PairwiseRefiner refiner(state, boundary, hierarchy, settings, threads);
  for (int round = 0; round < settings.rounds; ++round) {
    if (!refiner.run_round(mix(seed, round))) break;
  }
}

}  // namespace sluice::multilevel
