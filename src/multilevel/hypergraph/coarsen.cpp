#include "multilevel/hypergraph/coarsen.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>

#include "containers/collections.hpp"
#include "containers/parallel.hpp"
#include "containers/sorting.hpp"
#include "core/random.hpp"
#include "multilevel/hypergraph/contraction.hpp"
#include "multilevel/hypergraph/score_table.hpp"
#include "multilevel/hypergraph/tasks.hpp"

namespace sluice::multilevel::hyper {
namespace {

class HeavyEdgeClustering {
 public:
  HeavyEdgeClustering(const Level& level, std::span<const BlockId> blocks, std::size_t target,
                      const ClusterSettings& settings, std::uint64_t seed, Threads& threads)
      : level_(level),
        settings_(settings),
        blocks_(blocks),
        threads_(threads),
        seed_(seed),
        leader_(tabulate(threads, level.nodes(), [](NodeId u) { return u; })),
        favourite_(filled(threads, level.nodes(), kNoNode)),
        weights_(
            tabulate(threads, level.nodes(), [&](NodeId u) { return level.hypergraph.weight(u); })),
        extras_(level.bare.constraints - 1),
        extra_weights_(level.bare.extra_weights),
        alone_(filled<std::uint8_t>(threads, level.nodes(), 1)) {
    Map<BlockId, NodeId> first_fixed;
    Vector<NodeId> fixed;
    for (NodeId u = 0; u < level.bare.fixed.size(); ++u) {
      if (!level.is_fixed(u)) continue;
      leader_[u] = first_fixed.try_emplace(level.bare.fixed[u], u).first->second;
      fixed.push_back(u);
    }
    const auto cap = [&](std::size_t c) {
      Weight free_weight = level.bare.total_weight(c);
      for (const NodeId u : fixed) free_weight -= level.bare.weight(u, c);
      return static_cast<Weight>(std::min<WideWeight>(
                 free_weight, WideWeight{free_weight} * settings.leeway / target)) +
             1;
    };
    max_weight_ = cap(0);
    for (std::size_t c = 0; c < extras_; ++c) max_extras_.push_back(cap(c + 1));
    order_free_nodes();
    free_clusters_ = order_.size();
  }

  [[nodiscard]] std::size_t free_clusters() const { return free_clusters_; }

  /// The nodes of a step choose at once and then join in order, so threads change nothing.
  void join_neighbors(std::size_t enough) {
    const std::size_t steps = std::clamp(order_.size() / kNodesPerStep, kFewestSteps, kMostSteps);
    const std::size_t step = order_.size() / steps + 1;
    const std::size_t grain = rows_holding(level_.hypergraph.by_node(), kRatedNetsPerTask);
    Buffer<NodeId> choices(step);
    PerThread<ScoreTable> tables(threads_);
    for (std::size_t first = 0; first < order_.size() && free_clusters_ > enough; first += step) {
      const std::size_t count = std::min(step, order_.size() - first);
      threads_.for_ranges(count, grain, [&](std::size_t begin, std::size_t end) {
        ScoreTable& table = tables.local();
        for (std::size_t i = begin; i < end; ++i) choices[i] = choose(order_[first + i], table);
      });
      for (std::size_t i = 0; i < count; ++i) {
        if (choices[i] != kNoNode) join(order_[first + i], leader_[choices[i]]);
      }
    }
  }

  /// Two-hop clustering: lone nodes merge if they favour the same cluster, or have no neighbour.
  void join_samples(std::size_t enough) {
    const auto key = [&](NodeId u) {
      return std::tuple(favourite_[u], blocks_[u],
                        level_.communities.empty() ? 0 : level_.communities[u], u);
    };
    const auto has_joined = [&](NodeId u) { return alone_[u] == 0; };
    order_.resize(std::remove_if(order_.begin(), order_.end(), has_joined) - order_.begin());
    if (blocks_.empty()) {
      // The same order, from keys that are quicker to compare.
      Buffer<std::uint64_t> keys = tabulate(threads_, order_.size(), [&](std::size_t i) {
        return std::uint64_t{favourite_[order_[i]]} << 32 | order_[i];
      });
      long_sort(keys);
      std::ranges::transform(keys, order_.begin(),
                             [](std::uint64_t both) { return static_cast<NodeId>(both); });
    } else {
      long_sort(order_, {}, key);
    }
    for (std::size_t i = 1; i < order_.size() && free_clusters_ > enough; ++i) {
      const NodeId u = order_[i];
      const NodeId other = order_[i - 1];
      if (favourite_[u] != favourite_[other] || alone_[other] == 0) continue;
      // In a V-cycle the communities are another partition, whose borders must stay open.
      if (blocks_.empty() || may_join(u, other)) join(u, other);
    }
  }

  [[nodiscard]] Clustering result() const { return number_labels(leader_, threads_); }

 private:
  /// More steps let the nodes choose on fresher clusters, and lengthen the span.
  static constexpr std::size_t kFewestSteps = 16;
  static constexpr std::size_t kMostSteps = 32;
  static constexpr std::size_t kNodesPerStep = 512;
  static constexpr std::size_t kRatedNetsPerTask = 128;
  /// Powers of two of the weight that `lightest_first` tells apart, from the cap down.
  static constexpr int kWeightClasses = 15;

  /// One counting sort both shuffles the nodes, into as many piles as there are steps, and sorts
  /// them by weight. Each pile stays in ascending order, which is kind to the cache.
  void order_free_nodes() {
    constexpr NodeId kFixedPile = kWeightClasses * kMostSteps;
    const auto bits = [](Weight weight) {
      return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(weight)));
    };
    const int lightest = bits(max_weight_) - kWeightClasses + 1;
    const Buffer<NodeId> piles = tabulate(threads_, level_.nodes(), [&](NodeId u) {
      if (level_.is_fixed(u)) return kFixedPile;
      const int weight_class = settings_.lightest_first
                                   ? std::clamp(bits(weights_[u]) - lightest, 0, kWeightClasses - 1)
                                   : 0;
      return static_cast<NodeId>(weight_class * kMostSteps + mix(seed_ + u) % kMostSteps);
    });
    Grouping grouping = group_by(threads_, piles, kFixedPile + 1);
    order_ = std::move(grouping.items);
    order_.resize(grouping.starts[kFixedPile]);
  }

  [[nodiscard]] bool fit_together(NodeId u, NodeId cluster) const {
    for (std::size_t c = 0; c < extras_; ++c) {
      if (extra_weights_[u * extras_ + c] + extra_weights_[cluster * extras_ + c] > max_extras_[c])
        return false;
    }
    return weights_[u] + weights_[cluster] <= max_weight_;
  }

  [[nodiscard]] bool may_join(NodeId u, NodeId cluster) const {
    return fit_together(u, cluster) && !level_.is_fixed(cluster) &&
           (blocks_.empty() || blocks_[u] == blocks_[cluster]) &&
           (level_.communities.empty() || level_.communities[u] == level_.communities[cluster]);
  }

  /// Calls add(cluster, share) for the pins of the node's nets.
  template <class Add>
  [[gnu::always_inline]] void rate(NodeId u, const Add& add) const {
    const NodeId* const leader = leader_.data();
    for (const NodeId net : level_.hypergraph.nets_of(u)) {
      std::span<const NodeId> pins = level_.hypergraph.by_net().quiet_row(net);
      const Weight weight = level_.hypergraph.net_weight(net);
      if (pins.size() < 2 || pins.size() > settings_.max_net_size || weight == 0) continue;
      const float share = static_cast<float>(weight) / static_cast<float>(std::ssize(pins) - 1);
      if (pins.size() > settings_.rated_pins) {
        pins = pins.subspan(scale_down(mix(seed_ + net, u), pins.size() - settings_.rated_pins + 1),
                            settings_.rated_pins);
      }
      for (const NodeId pin : pins) add(leader[pin], share);
    }
  }

  NodeId choose(NodeId u, ScoreTable& table) {
    if (alone_[u] == 0) return kNoNode;
    NodeId favourite = kNoNode;
    NodeId best = kNoNode;
    float best_score = 0;
    float highest = 0;
    const auto salt = static_cast<std::uint32_t>(mix(seed_, u));
    const auto rank = [&](NodeId v) { return std::pair(alone_[v], (v ^ salt) * 0x9e3779b1U); };
    const auto consider = [&](NodeId cluster, float score) {
      if (cluster == u || score < best_score) return;
      if (score > highest) {
        highest = score;
        favourite = cluster;
      }
      // Favouring light clusters keeps their weights even.
      score /= std::sqrt(static_cast<float>(std::max<Weight>(1, weights_[cluster])));
      if (score < best_score || !may_join(u, cluster)) return;
      if (score > best_score || rank(cluster) > rank(best)) {
        best = cluster;
        best_score = score;
      }
    };
    table.sum(
        level_.nodes(), level_.hypergraph.by_node().degree(u) * settings_.rated_pins,
        [&](const auto& add) { rate(u, add); }, consider);
    favourite_[u] = favourite;
    return best;
  }

  void join(NodeId u, NodeId cluster) {
    if (alone_[u] == 0 || cluster == u || !fit_together(u, cluster)) return;
    leader_[u] = cluster;
    weights_[cluster] += weights_[u];
    for (std::size_t c = 0; c < extras_; ++c)
      extra_weights_[cluster * extras_ + c] += extra_weights_[u * extras_ + c];
    alone_[u] = alone_[cluster] = 0;
    --free_clusters_;
  }

  const Level& level_;
  ClusterSettings settings_;
  std::span<const BlockId> blocks_;
  Threads& threads_;
  Weight max_weight_ = 0;
  std::uint64_t seed_;
  Buffer<NodeId> order_;  ///< The free nodes.
  Buffer<NodeId> leader_;
  Buffer<NodeId> favourite_;  ///< The best-rated cluster, whether or not it has room.
  Buffer<Weight> weights_;
  std::size_t extras_;  ///< The further weights of a node.
  Vector<Weight> extra_weights_;
  Vector<Weight> max_extras_;
  Buffer<std::uint8_t> alone_;
  std::size_t free_clusters_ = 0;
};

}  // namespace

std::optional<Coarser<Level>> coarsen(const Level& level, std::span<const BlockId> blocks,
                                      std::size_t target, double shrink, std::uint64_t seed,
                                      Threads& threads, const ClusterSettings& settings) {
  if (level.nodes() <= target) return std::nullopt;
  HeavyEdgeClustering clustering(level, blocks, target, settings, seed, threads);
  const std::size_t before = clustering.free_clusters();
  const auto enough =
      std::max(target, static_cast<std::size_t>(static_cast<double>(before) / shrink));
  clustering.join_neighbors(enough);
  if (clustering.free_clusters() > before * 3 / 4) {
    clustering.join_samples(std::max(enough, before * 2 / 3));
  }
  Clustering clusters = clustering.result();
  if (clusters.clusters > level.nodes() - level.nodes() / 10 - 1) return std::nullopt;
  return Coarser<Level>{contract(level, clusters.cluster_of, clusters.clusters, threads),
                        std::move(clusters.cluster_of)};
}

}  // namespace sluice::multilevel::hyper
