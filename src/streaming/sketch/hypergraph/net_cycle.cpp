#include "streaming/sketch/hypergraph/net_cycle.hpp"

#include <cmath>

#include "multilevel/common/limits.hpp"
#include "streaming/sketch/hypergraph/affinity_graph.hpp"
#include "streaming/sketch/hypergraph/net_band.hpp"
#include "streaming/sketch/hypergraph/net_collector.hpp"
#include "streaming/sketch/stored/balancing.hpp"
#include "streaming/sketch/stored/clustering.hpp"
#include "streaming/sketch/stored/contraction.hpp"

namespace sluice::sketch {
namespace {

namespace hyper = multilevel::hyper;

/// A level is not coarsened below this size, but loses some of its large nets instead.
constexpr double kFewestCoarseNodes = 1000;
constexpr double kFewestCoarseNodesPerBlock = 60;
/// The share of the engine's memory that those nodes may take.
constexpr double kMostShareOfCoarseNodes = 1.0 / 3;
/// The most nodes in a cluster. Few grow so large, but a lower cap tears tight groups apart.
constexpr double kNetGrowth = 20;
/// Two-hop clustering joins strangers, so it serves only to shrink a level by this much.
constexpr double kNetTwoHopShrink = 1.5;
/// A clustering that keeps more of the nodes has stalled.
constexpr double kMostKeptNodes = 0.85;
/// The slack of a coarse level's blocks, in nodes of the mean weight.
constexpr double kNetSlackInNodes = 0.5;
/// Where the coarsest level is too large, a net is kept with the chance of this size over its own.
/// The size falls by that factor until the rest fits.
constexpr double kFirstSureSize = 16;
constexpr double kSureSizeStep = 0.6;

class NetCycle {
 public:
  NetCycle(const StoredLevel& finest, NetObjective objective, const StoredJob& job,
           std::uint64_t seed)
      : finest_(finest),
        objective_(objective),
        job_(job),
        seed_(seed),
        blocks_(static_cast<BlockId>(job.limits.size())),
        pin_weight_(finest.rows.mean_row_weight() * finest.rows.rows()),
        preset_(hyper::preset_named("eco")) {}

  NetPartition run() {
    result_.blocks = solve(finest_.nodes);
    // A window's moves open up others in the windows before it.
    seed_ = mix(seed_);
    if (result_.coarsest_nodes < finest_.nodes.nodes()) refine(finest_.nodes, result_.blocks);
    return std::move(result_);
  }

  void refine(const multilevel::Level& nodes, BlockArray& blocks) {
    const Vector<Weight> limits = limits_for(nodes);
    job_.context.progress.report("refining", nodes.nodes(), finest_.nodes.nodes());
    refine_net_band(
        view_of(nodes), blocks,
        {limits, objective_, preset_, job_.context.threads, job_.context.progress, job_.floors},
        job_.plan.engine_bytes, mix(seed_ + 1, maps_.size()));
    if (!maps_.empty()) return;
    StoredAssignment state(finest_, blocks, limits, NodeSet());
    keep_promises(state);
  }

 private:
  /// `nodes` are those of the level after the last map.
  [[nodiscard]] NetLevel view_of(const multilevel::Level& nodes) const {
    return {finest_.rows, cluster_of_, nodes};
  }

  [[nodiscard]] Vector<Weight> limits_for(const multilevel::Level& nodes) const {
    return maps_.empty() ? Vector<Weight>(job_.limits.begin(), job_.limits.end())
                         : multilevel::coarse_limits(nodes, job_.limits, kNetSlackInNodes);
  }

  /// Finds each node's cluster on the level after the last map.
  void compose_maps() {
    release(cluster_of_);
    for (const ClusterMap& map : maps_) {
      Buffer<NodeId> next = map.load();
      for (std::size_t u = 0; u < cluster_of_.size(); ++u) {
        heartbeat_at(u);
        cluster_of_[u] = next[cluster_of_[u]];
      }
      if (cluster_of_.empty()) cluster_of_ = std::move(next);
    }
  }

  BlockArray solve(const multilevel::Level& nodes) {
    std::optional<multilevel::Level> coarse = coarsen(nodes);
    if (!coarse) return partition_in_memory(nodes);
    compose_maps();
    const Solution below{solve(*coarse), NodeSet(coarse->nodes())};
    coarse.reset();
    BlockArray blocks = project(below, maps_.back(), nodes.nodes(), blocks_).blocks;
    maps_.pop_back();
    compose_maps();
    refine(nodes, blocks);
    return blocks;
  }

  /// Adds a map, unless this is the coarsest level.
  std::optional<multilevel::Level> coarsen(const multilevel::Level& nodes) {
    job_.context.progress.report("coarsening", finest_.nodes.nodes() - nodes.nodes(),
                                 finest_.nodes.nodes());
    NetCounts counts{.nodes = static_cast<double>(nodes.nodes())};
    view_of(nodes).for_each_net([&](NodeId /*net*/, std::span<const NodeId> pins, Weight) {
      ++counts.nets;
      counts.pins += static_cast<double>(pins.size());
      return true;
    });
    const double room = job_.plan.engine_bytes / partitioning_bytes({.nodes = 1}, blocks_);
    const double target =
        std::min(std::max(kFewestCoarseNodes, kFewestCoarseNodesPerBlock * blocks_),
                 std::max<double>(kMostShareOfCoarseNodes * room, blocks_));
    if (partitioning_bytes(counts, blocks_) <= job_.plan.engine_bytes ||
        kMostKeptNodes * counts.nodes <= target) {
      return std::nullopt;
    }
    const std::uint64_t seed = mix(seed_, maps_.size());
    std::optional<multilevel::Clustering> clustering =
        cluster({affinity_rows(view_of(nodes), pin_weight_, counts.pins, job_.storage,
                               job_.plan.sort_bytes, seed, job_.context.threads),
                 nodes},
                target, seed);
    if (!clustering) return std::nullopt;
    maps_.emplace_back(job_.storage, std::move(clustering->cluster_of));
    return contract_nodes(nodes, maps_.back(), clustering->clusters);
  }

  std::optional<multilevel::Clustering> cluster(const StoredLevel& graph, double target,
                                                std::uint64_t seed) {
    const double nodes = graph.nodes.nodes();
    // Clusters are about half full.
    ClusterRules rules{
        .growth = std::clamp(2 * nodes / target, 2.0, kNetGrowth),
        .two_hop_above = static_cast<NodeId>(std::max(target, nodes / kNetTwoHopShrink))};
    for (; rules.growth <= nodes; rules.growth *= 2) {
      multilevel::Clustering clustering =
          cluster_stored(graph, blocks_, rules, seed, job_.context.threads);
      if (clustering.clusters < kMostKeptNodes * nodes) return clustering;
      if (nodes <= 2 * target) break;
      rules.blind = true;
    }
    return std::nullopt;
  }

  /// With a sample of the nets that stands for them all, or nothing if that is too large.
  std::optional<Hypergraph> load(const multilevel::Level& nodes, double sure_size) {
    // The nodes are loaded whatever they take.
    const double node_bytes = refining_bytes({.nodes = 1.0 * nodes.nodes()}, blocks_);
    const double share =
        refining_bytes({.nodes = 1}, blocks_) / partitioning_bytes({.nodes = 1}, blocks_);
    NetCollector collector(nodes.nodes(), blocks_,
                           std::max(share * job_.plan.engine_bytes + 1, 2 * node_bytes));
    const double most_factor = std::max(1.0, 0x1p60 / std::max(pin_weight_, 1.0));
    bool fits = true;
    view_of(nodes).for_each_net([&](NodeId net, std::span<NodeId> pins, Weight weight) {
      const double chance = sure_size / static_cast<double>(pins.size());
      if (chance >= 1) return fits = collector.add(pins, weight);
      const double draw = static_cast<double>(mix(~seed_, net) >> 32) * 0x1p-32;
      if (draw >= chance) return true;
      // The draw is uniform below the chance, and so rounds without a bias.
      const double scaled = static_cast<double>(weight) * std::min(1 / chance, most_factor);
      return fits = collector.add(pins, static_cast<Weight>(scaled + draw / chance));
    });
    if (!fits) return std::nullopt;
    Buffer<Weight> weights;
    if (const Weight* const own = nodes.graph.adjacency().row_weights) {
      weights.assign(own, own + nodes.nodes());
    }
    return collector.take(std::move(weights));
  }

  BlockArray partition_in_memory(const multilevel::Level& nodes) {
    std::optional<Hypergraph> loaded = load(nodes, kMaxNodes);
    const bool is_whole = loaded.has_value();
    for (double size = kFirstSureSize; !loaded; size *= kSureSizeStep) loaded = load(nodes, size);
    result_.coarsest_nodes = loaded->nodes();
    result_.coarsest_nets = loaded->nets();
    const Vector<Weight> limits = limits_for(nodes);
    BlockArray blocks(hyper::partition(*loaded, {limits, objective_, nodes.fixed, {}, job_.floors},
                                       preset_, seed_, job_.context),
                      blocks_);
    loaded.reset();
    if (!is_whole) refine(nodes, blocks);
    return blocks;
  }

  const StoredLevel& finest_;
  NetObjective objective_;
  const StoredJob& job_;
  std::uint64_t seed_;
  BlockId blocks_;
  double pin_weight_;
  const hyper::Preset& preset_;
  Vector<ClusterMap> maps_;  ///< From each level to the next, down to the one at hand.
  Buffer<NodeId> cluster_of_;
  NetPartition result_{BlockArray()};
};

}  // namespace

NetPartition partition_nets(const StoredLevel& finest, NetObjective objective, const StoredJob& job,
                            std::uint64_t seed) {
  return NetCycle(finest, objective, job, seed).run();
}

void improve_nets(const StoredLevel& finest, NetObjective objective, const StoredJob& job,
                  std::uint64_t seed, BlockArray& blocks) {
  NetCycle(finest, objective, job, seed).refine(finest.nodes, blocks);
}

}  // namespace sluice::sketch
