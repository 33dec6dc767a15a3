#include "multilevel/hypergraph/contraction.hpp"

#include <algorithm>
#include <bit>

#include "containers/parallel.hpp"
#include "core/random.hpp"
#include "multilevel/hypergraph/local_ids.hpp"
#include "multilevel/hypergraph/tasks.hpp"

namespace sluice::multilevel::hyper {
namespace {

/// The length of a task whose steps each touch a few scattered cells.
constexpr std::size_t kScatteredGrain = kLightGrain / 8;

/// Each net's clusters first take the place of its pins, so no task needs another's sizes.
class NetContraction {
 public:
  NetContraction(const Hypergraph& fine, Threads& threads)
      : fine_(fine.by_net()),
        threads_(threads),
        grain_(rows_holding(fine_)),
        buckets_(static_cast<NodeId>(std::min(kMostBuckets, 1 + fine.nets() / kScatteredGrain))),
        pins_(fine.pins()),
        nets_(fine.nets()),
        bucket_of_(fine.nets()) {}

  AdjacencyArrays run(std::span<const NodeId> cluster_of, NodeId clusters, Remnants remnants) {
    threads_.for_ranges(fine_.rows, grain_, [&](NodeId begin, NodeId end) {
      LocalIds seen;
      for (NodeId net = begin; net < end; ++net) map(net, cluster_of, clusters, remnants, seen);
    });
    const Grouping by_bucket = group_by(threads_, bucket_of_, buckets_ + 1);
    release(bucket_of_);
    threads_.for_each(buckets_,
                      [&](std::size_t b) { merge_twins(by_bucket.of(static_cast<NodeId>(b))); });
    return gather();
  }

 private:
  /// With the one for nets that vanish, group_by sorts them in a single pass.
  static constexpr std::size_t kMostBuckets = 511;

  struct Net {
    Weight weight;
    NodeId size;  ///< 0 if it vanishes.
    std::uint32_t fingerprint;
  };

  [[nodiscard]] std::span<const NodeId> clusters_of(NodeId net) const {
    return {pins_.data() + fine_.offsets[net], nets_[net].size};
  }

  void map(NodeId net, std::span<const NodeId> cluster_of, NodeId clusters, Remnants remnants,
           LocalIds& seen) {
    NodeId* const pins = pins_.data() + fine_.offsets[net];
    const std::span<const NodeId> row = fine_.row(net);
    NodeId size = 0;
    std::size_t lost = 0;
    std::uint64_t hash = 0;
    seen.clear();
    for (const NodeId pin : row) {
      const NodeId cluster = cluster_of[pin];
      const NodeId is_new = (seen.add(cluster) ? 1 : 0) & (cluster != clusters ? 1 : 0);
      lost += cluster == clusters ? 1 : 0;
      pins[size] = cluster;
      size += is_new;
      hash += mix(cluster + 1) * is_new;
    }
    const Weight weight = fine_.weight(net);
    const bool stays = size >= 2 && weight != 0 && (lost == 0 || remnants == Remnants::kKeep);
    nets_[net] = {weight, stays ? size : 0, static_cast<std::uint32_t>(hash)};
    bucket_of_[net] = stays ? static_cast<NodeId>((hash >> 32) * buckets_ >> 32) : buckets_;
  }

  [[nodiscard]] bool are_twins(NodeId net, NodeId other, LocalIds& seen) const {
    if (nets_[net].fingerprint != nets_[other].fingerprint || nets_[net].size != nets_[other].size)
      return false;
    seen.clear();
    for (const NodeId cluster : clusters_of(net)) seen.insert(cluster);
    for (const NodeId cluster : clusters_of(other)) seen.insert(cluster);
    return seen.size() == nets_[net].size;
  }

  /// The first of identical nets takes the others' weight.
  void merge_twins(std::span<const NodeId> bucket) {
    Buffer<NodeId> table(std::bit_ceil(4 * bucket.size() + 1), kNoNode);
    const std::size_t mask = table.size() - 1;
    LocalIds seen;
    for (const NodeId net : bucket) {
      heartbeat_at(net);
      std::size_t place = nets_[net].fingerprint & mask;
      while (table[place] != kNoNode && !are_twins(net, table[place], seen)) {
        place = (place + 1) & mask;
      }
      if (table[place] == kNoNode) {
        table[place] = net;
      } else {
        nets_[table[place]].weight += nets_[net].weight;
        nets_[net].size = 0;
      }
    }
  }

  AdjacencyArrays gather() {
    struct Start {
      NodeId net;
      EdgeId pin;
    };
    Buffer<Start> starts((fine_.rows + grain_ - 1) / grain_);
    threads_.for_ranges(fine_.rows, grain_, [&](NodeId begin, NodeId end) {
      Start count{};
      for (NodeId net = begin; net < end; ++net) {
        count = {count.net + (nets_[net].size != 0 ? 1 : 0), count.pin + nets_[net].size};
      }
      starts[begin / grain_] = count;
    });
    Start total{};
    for (Start& start : starts) {
      start = std::exchange(total, {total.net + start.net, total.pin + start.pin});
    }
    AdjacencyArrays coarse;
    coarse.offsets = Buffer<EdgeId>(std::size_t{total.net} + 1);
    coarse.offsets[0] = 0;
    coarse.row_weights.resize(total.net);
    coarse.targets.resize(total.pin);
    threads_.for_ranges(fine_.rows, grain_, [&](NodeId begin, NodeId end) {
      Start next = starts[begin / grain_];
      for (NodeId net = begin; net < end; ++net) {
        if (nets_[net].size == 0) continue;
        for (const NodeId cluster : clusters_of(net)) coarse.targets[next.pin++] = cluster;
        coarse.row_weights[next.net] = nets_[net].weight;
        coarse.offsets[++next.net] = next.pin;
      }
    });
    return coarse;
  }

  const Adjacency& fine_;
  Threads& threads_;
  std::size_t grain_;
  NodeId buckets_;
  Buffer<NodeId> pins_;
  Buffer<Net> nets_;
  Buffer<NodeId> bucket_of_;
};

}  // namespace

Clustering number_labels(std::span<const NodeId> labels, Threads& threads) {
  Buffer<NodeId> numbers = filled<NodeId>(threads, labels.size(), 0);
  parallel_for(threads, labels.size(),
               [&](std::size_t u) { store_shared(numbers[labels[u]], NodeId{1}); });
  const auto count = exclusive_sums<NodeId>(threads, numbers);
  return {tabulate(threads, labels.size(), [&](std::size_t u) { return numbers[labels[u]]; }),
          count};
}

Level contract(const Level& level, std::span<const NodeId> cluster_of, NodeId clusters,
               Threads& threads, Remnants remnants) {
  const std::size_t extras = level.bare.constraints - 1;
  Buffer<Weight> weights(clusters);
  Vector<Weight> extra_weights(clusters * extras, 0);
  Vector<BlockId> fixed(level.bare.fixed.empty() ? 0 : clusters, kNoBlock);
  Vector<BlockId> communities(level.communities.empty() ? 0 : clusters);
  {
    const Grouping members = group_by(threads, cluster_of, clusters + 1);
    const auto add_up = [&](NodeId cluster) {
      weights[cluster] = 0;
      for (const NodeId u : members.of(cluster)) {
        weights[cluster] += level.hypergraph.weight(u);
        for (std::size_t c = 0; c < extras; ++c) {
          extra_weights[cluster * extras + c] += level.bare.weight(u, c + 1);
        }
        if (level.is_fixed(u)) fixed[cluster] = level.bare.fixed[u];
        if (!communities.empty()) communities[cluster] = level.communities[u];
      }
    };
    parallel_for(threads, clusters, add_up, kScatteredGrain);
  }
  AdjacencyArrays nets =
      NetContraction(level.hypergraph, threads).run(cluster_of, clusters, remnants);
  Level coarse(Hypergraph::from_clean_nets(std::move(nets), clusters, std::move(weights), threads),
               std::move(fixed));
  coarse.communities = std::move(communities);
  coarse.bare.constraints = level.bare.constraints;
  coarse.bare.extra_weights = std::move(extra_weights);
  return coarse;
}

}  // namespace sluice::multilevel::hyper
