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
  PairwiseFlows(GainCache& cache, const FlowSettings& settings)
      : cache_(cache),
        level_(cache.level()),
        settings_(settings),
        changed_(cache.loads().count(), 1),
        most_arcs_(kArcsAlwaysAllowed +
                   settings.arcs_per_pin * level_.hypergraph.pins() / changed_.size()),
        budget_(settings.effort * static_cast<double>(level_.hypergraph.pins())) {}

  /// Tries the pairs of which a block has changed, the heaviest cuts first. Returns the gain.
  Weight run_round() {
    const NetBorders borders = find_borders(level_.hypergraph, cache_.objective(), cache_.blocks(),
                                            changed_, cache_.threads());
    std::ranges::fill(changed_, 0);
    Buffer<Task> waiting;
    for (const NetBorder& border : borders.heaviest_first) waiting.push_back({&border, 0});
    Weight gained = 0;
    for (std::size_t pairs = settings_.pairs_per_block; !waiting.empty() && budget_ > 0;
         pairs = std::min(2 * pairs, changed_.size())) {
      const Buffer<Task> wave = take_wave(waiting, pairs);
      const Vector<Outcome> outcomes = solve_wave(wave);
      for (std::size_t i = 0; i < wave.size(); ++i) {
        const BlockPair pair = wave[i].border->pair;
        budget_ -= static_cast<double>(outcomes[i].work);
        const Weight gain = apply(pair, outcomes[i].moves);
        gained += gain;
        if (gain > 0) changed_[pair[0]] = changed_[pair[1]] = 1;
        if (gain == 0 && outcomes[i].gain > 0 && wave[i].failures < kRetries) {
          waiting.push_back({wave[i].border, wave[i].failures + 1});
        }
      }
    }
    return gained;
  }

 private:
  /// For a pair whose better cut was spoilt by another of its wave.
  static constexpr int kRetries = 1;
  static constexpr EdgeId kArcsAlwaysAllowed = 1 << 15;

  struct Task {
    const NetBorder* border;
    int failures;
  };

  struct Outcome {
    Buffer<Placement> moves;
    Weight gain = 0;
    EdgeId work = 0;
  };

  /// Of the region, at most and at the mean degree.
  [[nodiscard]] double expected_pins(const NetBorder& border) const {
    double nodes = 0;
    for (const BlockId block : border.pair) {
      nodes += std::min(settings_.share * cache_.loads().size(block),
                        static_cast<double>(settings_.growth * border.nets.size()));
    }
    return nodes * static_cast<double>(level_.hypergraph.pins()) / level_.nodes();
  }

  /// The first tasks that give no block more than so many pairs, and that the budget should cover.
  Buffer<Task> take_wave(Buffer<Task>& waiting, std::size_t pairs_per_block) const {
    Vector<NodeId> pairs(changed_.size(), 0);
    Buffer<Task> wave;
    std::size_t left = 0;
    double planned = 0;
    for (const Task task : waiting) {
      heartbeat_at(left + wave.size());
      const auto [a, b] = task.border->pair;
      if (std::max(pairs[a], pairs[b]) >= pairs_per_block) {
        waiting[left++] = task;
        continue;
      }
      wave.push_back(task);
      ++pairs[a];
      ++pairs[b];
      planned += expected_pins(*task.border);
      if (planned > budget_) break;
    }
    waiting.resize(left);
    return wave;
  }

  /// Networks take far more memory than their pins, so only some may exist at once. Pairs of about
  /// one size are solved in turn, in lanes that are just so long that the lanes' first fit
  /// together.
  [[nodiscard]] Vector<Outcome> solve_wave(std::span<const Task> wave) const {
    double squares = 0;
    for (const Task& task : wave) {
      const double pins = expected_pins(*task.border);
      squares += pins * pins;
    }
    const double lane_pins =
        squares / (settings_.live_share * static_cast<double>(level_.hypergraph.pins()));
    Buffer<std::size_t> starts;
    double owed = 0;
    for (std::size_t i = 0; i < wave.size(); ++i) {
      const double pins = expected_pins(*wave[i].border);
      if (i == 0 || owed < pins / 2) {
        starts.push_back(i);
        owed = lane_pins;
      }
      owed -= pins;
    }
    starts.push_back(wave.size());
    Vector<Outcome> outcomes(wave.size());
    cache_.threads().for_each(starts.size() - 1, [&](std::size_t lane) {
      for (std::size_t i = starts[lane]; i < starts[lane + 1]; ++i) {
        outcomes[i] = solve(*wave[i].border);
      }
    });
    return outcomes;
  }

  /// One block's floor is a limit for the other. A limit that is broken already may stay so.
  [[nodiscard]] Vector<Weight> limits_of(BlockPair pair) const {
    const Loads& loads = cache_.loads();
    Vector<Weight> limits;
    for (const int side : {0, 1}) {
      const BlockId own = pair[side];
      const BlockId other = pair[1 - side];
      for (std::size_t c = 0; c < level_.bare.constraints; ++c) {
        Weight room = loads.room(own, c);
        if (c == 0 && !cache_.floors().empty()) {
          room = std::min(room, loads.load(other) - cache_.floors()[other]);
        }
        limits.push_back(loads.load(own, c) + std::max<Weight>(0, room));
      }
    }
    return limits;
  }

  /// Keeps no memory, so that an idle thread holds none.
  [[nodiscard]] Outcome solve(const NetBorder& border) const {
    Region region(cache_, border.pair, border.nets, settings_);
    FlowNetwork network;
    const Weight cut = region.build(network);
    Outcome outcome{{}, 0, region.work()};
    if (cut == 0) return outcome;
    const multilevel::Level band = region.band();
    const Vector<Weight> limits = limits_of(border.pair);
    Vector<BlockId> sides = region.sides();
    Assignment pair(band, sides, limits);
    // A cut of the same size is welcome too: it is the most balanced one, and gives FM a new start.
    const std::optional<Weight> found = FlowCutter().improve(pair, network, cut + 1, most_arcs_);
    if (!found) return outcome;
    outcome.gain = (cut - *found) / Region::kCapacityScale;
    for (std::size_t i = 0; i < region.nodes().size(); ++i) {
      const NodeId u = region.nodes()[i];
      const BlockId to = border.pair[sides[i + 2]];
      if (to != cache_.block(u)) outcome.moves.push_back({u, to});
    }
    return outcome;
  }

  /// All of the moves that are still possible, or none if they now lose or break a limit.
  Weight apply(BlockPair pair, std::span<const Placement> moves) {
    if (moves.empty()) return 0;
    const Loads& loads = cache_.loads();
    const Vector<Weight> limits = limits_of(pair);
    const std::size_t before = cache_.shifts();
    Weight gain = 0;
    for (const auto [u, to] : moves) {
      if (cache_.block(u) == pair[to == pair[0] ? 1 : 0]) gain += cache_.shift(u, to);
    }
    const std::size_t constraints = level_.bare.constraints;
    bool is_sound = gain >= 0 && loads.size(pair[0]) > 0 && loads.size(pair[1]) > 0;
    for (std::size_t i = 0; i < limits.size(); ++i) {
      is_sound &= loads.load(pair[i / constraints], i % constraints) <= limits[i];
    }
    if (!is_sound) cache_.keep_shifts(before);
    return is_sound ? gain : 0;
  }

  GainCache& cache_;
  const Level& level_;
  const FlowSettings& settings_;
  Vector<std::uint8_t> changed_;
  EdgeId most_arcs_;
  double budget_;
};

}  // namespace

Weight run_flows(GainCache& cache, const FlowSettings& settings) {
  PairwiseFlows flows(cache, settings);
  Weight total = 0;
  for (int round = 0; round < settings.rounds; ++round) {
    const Weight gained = flows.run_round();
    if (gained == 0) break;
    total += gained;
  }
  cache.settle();
  return total;
}

}  // namespace sluice::multilevel::hyper
