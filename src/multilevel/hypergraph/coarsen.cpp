#include "multilevel/hypergraph/coarsen.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "containers/collections.hpp"
#include "containers/sorting.hpp"
#include "core/random.hpp"
#include "multilevel/common/coarsening/clustering.hpp"

namespace sluice::multilevel::hyper {
namespace {

class HeavyEdgeClustering {
 public:
  HeavyEdgeClustering(const Level& level, std::span<const BlockId> blocks, std::size_t target,
                      const ClusterSettings& settings, std::uint64_t seed)
      : level_(level),
        settings_(settings),
        blocks_(blocks),
        seed_(seed),
        leader_(level.nodes()),
        favourite_(level.nodes(), kNoNode),
        weights_(level.nodes()),
        extras_(level.bare.constraints - 1),
        extra_weights_(level.bare.extra_weights),
        alone_(level.nodes(), 1) {
    Map<BlockId, NodeId> first_fixed;
    for (NodeId u = 0; u < level.nodes(); ++u) {
      weights_[u] = level.hypergraph.weight(u);
      leader_[u] = u;
      if (level.is_fixed(u)) {
        leader_[u] = first_fixed.try_emplace(level.bare.fixed[u], u).first->second;
      } else {
        order_.push_back(u);
      }
    }
    free_clusters_ = order_.size();
    const auto cap = [&](std::size_t c) {
      Weight free_weight = 0;
      for (const NodeId u : order_) free_weight += level.bare.weight(u, c);
      return static_cast<Weight>(std::min<WideWeight>(
                 free_weight, WideWeight{free_weight} * settings.leeway / target)) +
             1;
    };
    max_weight_ = cap(0);
    for (std::size_t c = 0; c < extras_; ++c) max_extras_.push_back(cap(c + 1));
    Random(seed).shuffle(order_);
    if (settings.lightest_first) {
      long_stable_sort(order_, {}, [&](NodeId u) {
        return std::bit_width(static_cast<std::uint64_t>(weights_[u]));
      });
    }
  }

  [[nodiscard]] std::size_t free_clusters() const { return free_clusters_; }

  /// The nodes of a step choose at once and then join in order, so threads change nothing.
  void join_neighbors(std::size_t enough, Threads& threads) {
    const std::size_t step = order_.size() < 4096 ? 1 : order_.size() / 64;
    Vector<NodeId> choices(step);
    PerThread<Ratings> ratings(threads);
    for (std::size_t first = 0; first < order_.size() && free_clusters_ > enough; first += step) {
      const std::size_t count = std::min(step, order_.size() - first);
      threads.for_ranges(count, 64, [&](std::size_t begin, std::size_t end) {
        Ratings& local = ratings.local(level_.nodes());
        for (std::size_t i = begin; i < end; ++i) choices[i] = choose(order_[first + i], local);
      });
      for (std::size_t i = 0; i < count; ++i) {
        if (choices[i] != kNoNode) join(order_[first + i], leader_[choices[i]]);
      }
    }
  }

  /// Two-hop clustering: lone nodes merge if they favour the same cluster, or have no neighbour.
  void join_samples(std::size_t enough) {
    const auto key = [&](NodeId u) {
      return std::tuple(favourite_[u], blocks_.empty() ? 0 : blocks_[u],
                        blocks_.empty() || level_.communities.empty() ? 0 : level_.communities[u],
                        u);
    };
    std::erase_if(order_, [&](NodeId u) { return alone_[u] == 0; });
    long_sort(order_, {}, key);
    for (std::size_t i = 1; i < order_.size() && free_clusters_ > enough; ++i) {
      const NodeId u = order_[i];
      const NodeId other = order_[i - 1];
      if (favourite_[u] != favourite_[other] || alone_[other] == 0) continue;
      // In a V-cycle the communities are another partition, whose borders must stay open.
      if (blocks_.empty() || may_join(u, other)) join(u, other);
    }
  }

  [[nodiscard]] Clustering result() const {
    return number_clusters({reinterpret_cast<const BlockId*>(leader_.data()), leader_.size()},
                           leader_.size());
  }

 private:
  struct Ratings {
    explicit Ratings(NodeId nodes) : sums(nodes, 0), touched(std::size_t{nodes} + 1) {}
    Vector<float> sums;
    Buffer<NodeId> touched;
  };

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

  NodeId choose(NodeId u, Ratings& ratings) {
    if (alone_[u] == 0) return kNoNode;
    float* const sums = ratings.sums.data();
    NodeId* const touched = ratings.touched.data();
    std::size_t count = 0;
    for (const NodeId net : level_.hypergraph.nets_of(u)) {
      std::span<const NodeId> pins = level_.hypergraph.pins_of(net);
      const Weight weight = level_.hypergraph.net_weight(net);
      if (pins.size() < 2 || pins.size() > settings_.max_net_size || weight == 0) continue;
      const float share = static_cast<float>(weight) / static_cast<float>(pins.size() - 1);
      if (pins.size() > settings_.rated_pins) {
        pins = pins.subspan(scale_down(mix(seed_ + net, u), pins.size() - settings_.rated_pins + 1),
                            settings_.rated_pins);
      }
      for (const NodeId pin : pins) {
        const NodeId cluster = leader_[pin];
        touched[count] = cluster;
        count += sums[cluster] == 0 ? 1 : 0;
        sums[cluster] += share;
      }
    }
    NodeId best = kNoNode;
    float best_score = 0;
    float highest = 0;
    const auto salt = static_cast<std::uint32_t>(mix(seed_, u));
    const auto rank = [&](NodeId v) { return std::pair(alone_[v], (v ^ salt) * 0x9e3779b1U); };
    for (const NodeId cluster : std::span(touched, count)) {
      float score = std::exchange(sums[cluster], 0.0F);
      if (cluster == u) continue;
      if (score > highest) {
        highest = score;
        favourite_[u] = cluster;
      }
      // Favouring light clusters keeps their weights even.
      score /= std::sqrt(static_cast<float>(std::max<Weight>(1, weights_[cluster])));
      if (score < best_score || !may_join(u, cluster)) continue;
      if (score > best_score || rank(cluster) > rank(best)) {
        best = cluster;
        best_score = score;
      }
    }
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
  Weight max_weight_ = 0;
  std::uint64_t seed_;
  Vector<NodeId> order_;  ///< The free nodes.
  Vector<NodeId> leader_;
  Vector<NodeId> favourite_;  ///< The best-rated cluster, whether or not it has room.
  Vector<Weight> weights_;
  std::size_t extras_;  ///< The further weights of a node.
  Vector<Weight> extra_weights_;
  Vector<Weight> max_extras_;
  Vector<std::uint8_t> alone_;
  std::size_t free_clusters_ = 0;
};

}  // namespace

std::optional<Coarser<Level>> coarsen(const Level& level, std::span<const BlockId> blocks,
                                      std::size_t target, double shrink, std::uint64_t seed,
                                      Threads& threads, const ClusterSettings& settings) {
  if (level.nodes() <= target) return std::nullopt;
  HeavyEdgeClustering clustering(level, blocks, target, settings, seed);
  const std::size_t before = clustering.free_clusters();
  const auto enough =
      std::max(target, static_cast<std::size_t>(static_cast<double>(before) / shrink));
  clustering.join_neighbors(enough, threads);
  if (clustering.free_clusters() > before * 3 / 4) {
    clustering.join_samples(std::max(enough, before * 2 / 3));
  }
  Clustering clusters = clustering.result();
  if (clusters.clusters > level.nodes() - level.nodes() / 10 - 1) return std::nullopt;
  return Coarser<Level>{contract(level, clusters.cluster_of, clusters.clusters),
                        std::move(clusters.cluster_of)};
}

}  // namespace sluice::multilevel::hyper
