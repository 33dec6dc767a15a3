#include "multilevel/hypergraph/tiling.hpp"

#include <algorithm>
#include <numeric>

#include "containers/sorting.hpp"
#include "core/random.hpp"
#include "multilevel/common/coarsening/clustering.hpp"
#include "multilevel/common/cycle.hpp"
#include "multilevel/common/limits.hpp"
#include "multilevel/hypergraph/bisection.hpp"
#include "multilevel/hypergraph/contraction.hpp"
#include "multilevel/hypergraph/two_way_fm.hpp"

namespace sluice::multilevel::hyper {
namespace {

/// A net heavier than the level divided by this makes several clusters, so that sides can balance.
constexpr Weight kLeastNetClusters = 4;
constexpr int kPassesAfterNets = 6;
constexpr std::size_t kPatienceAfterNets = 200;

/// Nets that share no pin go first, from the smallest: among equals, that picks all rows or all
/// columns and never a mixture. The nodes left over then join their smallest net.
Clustering cluster_by_nets(const Level& level) {
  const Hypergraph& hypergraph = level.hypergraph;
  Vector<NodeId> nets(hypergraph.nets());
  std::iota(nets.begin(), nets.end(), NodeId{0});
  long_stable_sort(nets, {}, [&](NodeId net) {
    return static_cast<double>(hypergraph.by_net().degree(net)) /
           static_cast<double>(std::max<Weight>(1, hypergraph.net_weight(net)));
  });
  const Weight most = hypergraph.total_node_weight() / kLeastNetClusters;
  Vector<BlockId> leader(level.nodes(), kNoBlock);
  const auto is_taken = [&](NodeId u) { return leader[u] != kNoBlock; };
  for (const bool only_whole : {true, false}) {
    for (const NodeId net : nets) {
      const std::span<const NodeId> pins = hypergraph.pins_of(net);
      if (pins.size() < 2 || (only_whole && std::ranges::any_of(pins, is_taken))) continue;
      BlockId current = kNoBlock;
      Weight weight = 0;
      for (const NodeId pin : pins) {
        if (is_taken(pin) || level.is_fixed(pin)) continue;
        weight += hypergraph.weight(pin);
        if (current == kNoBlock || weight > most) {
          current = static_cast<BlockId>(pin);
          weight = hypergraph.weight(pin);
        }
        leader[pin] = current;
      }
    }
  }
  for (NodeId u = 0; u < level.nodes(); ++u) {
    if (!is_taken(u)) leader[u] = static_cast<BlockId>(u);
  }
  return number_clusters(leader, leader.size());
}

}  // namespace

Vector<BlockId> bisect_by_nets(const Level& level, std::span<const Weight> limits,
                               const BisectionSettings& settings, std::uint64_t seed,
                               Threads& threads, const ClusterSettings& clusters) {
  const Clustering by_net = cluster_by_nets(level);
  const Level coarse = contract(level, by_net.cluster_of, by_net.clusters, threads);
  Vector<BlockId> sides = project_labels(
      bisect(coarse, coarse_limits(coarse.bare, limits, 0.5), settings, seed, threads, clusters),
      by_net.cluster_of);
  Random random(seed);
  TwoWayFm fm;
  fm.attach(level, sides, limits);
  fm.improve(kPassesAfterNets, kPatienceAfterNets, random);
  return sides;
}

}  // namespace sluice::multilevel::hyper
