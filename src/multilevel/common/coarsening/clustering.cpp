// Size-capped label propagation (Raghavan, Albert and Kumara; Meyerhenke, Sanders and Schulz). The
// chunks of a wave choose at the same time, and their wishes are then granted in a fixed order.
#include "multilevel/common/coarsening/clustering.hpp"

#include <atomic>
#include <bit>
#include <numeric>

#include "containers/collections.hpp"
#include "containers/parallel.hpp"
#include "multilevel/common/coarsening/cluster_chooser.hpp"

namespace sluice::multilevel {
namespace {

/// With fewer waves, more neighbours choose unaware of each other. More lengthen the span.
constexpr std::size_t kWaves = 8;
/// A dense graph has more, so that only about so many of a node's neighbours choose with it. In a
/// clique they all choose the same cluster, which admits few. Weights make their choices differ.
constexpr EdgeId kNeighborsAtOnce = 2;
constexpr EdgeId kWeightedNeighborsAtOnce = 16;
/// Up to this many chunks, their nodes choose in random order. Beyond it, the order of their
/// numbers is quicker and as good.
constexpr std::size_t kFewChunks = 48;

/// The wishes are granted by lanes, each of which owns some of the clusters.
constexpr std::size_t kWishesPerLane = 1024;
constexpr std::size_t kMostLanes = 64;
/// Where the nodes are in a good order, most wishes of a chunk are for one stripe.
constexpr NodeId kLabelsPerStripe = 128;

/// Of so many lone nodes that favour one cluster, any two may merge.
constexpr NodeId kMostSiblings = 1 << 12;

NodeId lanes_for(std::size_t items) {
  return static_cast<NodeId>(
      std::bit_floor(std::clamp<std::size_t>(items / kWishesPerLane, 1, kMostLanes)));
}

class Clusterer {
 public:
  Clusterer(const Graph& graph, const ClusteringRules& rules, Threads& threads)
      : state_{graph, rules.groups, rules.frozen}, threads_(threads), workers_(threads) {
    const auto total = static_cast<std::uint64_t>(graph.total_node_weight());
    while (graph.has_node_weights() && total >> state_.size_shift > kNoNode - graph.nodes()) {
      ++state_.size_shift;
    }
    state_.cap =
        static_cast<NodeId>(std::min<Weight>(rules.max_weight >> state_.size_shift, kNoNode));
    state_.founders_stay = rules.rounds == 1;
    state_.labels = tabulate(threads, graph.nodes(), [](NodeId u) { return u; });
    state_.sizes = tabulate(threads, graph.nodes(), [&](NodeId u) { return state_.size_of(u); });
  }

  void propagate(std::uint64_t seed) {
    release(used_);
    const NodePieces pieces(state_.graph);
    Buffer<std::size_t> chunks(pieces.count());
    std::iota(chunks.begin(), chunks.end(), 0);
    Random(seed).shuffle(chunks);
    const bool are_few = chunks.size() <= kFewChunks;
    const Graph& graph = state_.graph;
    const EdgeId at_once = graph.has_edge_weights() ? kWeightedNeighborsAtOnce : kNeighborsAtOnce;
    const std::size_t waves =
        std::max<std::size_t>(kWaves, graph.entries() / (graph.nodes() + EdgeId{1}) / at_once);
    Vector<Chunk> wave((chunks.size() + waves - 1) / waves);
    const NodeId lanes = lanes_for(graph.nodes() / waves);
    for (std::size_t first = 0; first < chunks.size(); first += wave.size()) {
      wave.resize(std::min(wave.size(), chunks.size() - first));
      threads_.for_each(wave.size(), [&](std::size_t i) {
        const std::size_t chunk = chunks[first + i];
        Random random(mix(seed, chunk));
        Worker& worker = workers_.local(state_);
        worker.chooser.choose(pieces.start(chunk), pieces.start(chunk + 1), are_few, random,
                              wave[i].wishes);
        if (lanes > 1) sort_by_lane(wave[i], lanes, worker.unsorted);
      });
      if (lanes > 1) {
        grant_by_lanes(wave, lanes);
      } else {
        for (Chunk& chunk : wave) grant_in_turn(chunk.wishes);
      }
    }
  }

  /// It also marks their labels as used.
  NodeId count_clusters() {
    const NodeId nodes = state_.graph.nodes();
    if (used_.empty()) {
      used_ = filled<std::uint8_t>(threads_, nodes, 0);
      parallel_for(threads_, nodes, [used = used_.data(), labels = state_.labels.data()](NodeId u) {
        std::atomic_ref(used[labels[u]]).store(1, std::memory_order_relaxed);
      });
    }
    return parallel_sum(threads_, nodes, 4 * kLightGrain, [&](NodeId begin, NodeId end) {
      return std::accumulate(used_.begin() + begin, used_.begin() + end, NodeId{0});
    });
  }

  /// Lone nodes merge if they favour the same cluster, until only so many clusters are left.
  void merge_two_hop_neighbors(NodeId enough) {
    const NodeId clusters = count_clusters();
    if (clusters <= enough) return;
    const Buffer<Sibling> lone = find_lone_nodes();
    const NodeId lanes = lanes_for(lone.size());
    const Grouping by_lane = group_by(
        threads_,
        tabulate(
            threads_, lone.size(),
            [&](std::size_t i) { return static_cast<NodeId>(mix(lone[i].family)) & (lanes - 1); }),
        lanes);
    Buffer<NodeId> joins(lone.size());
    threads_.for_each(lanes, [&](std::size_t lane) {
      pack_siblings(lone, by_lane.of(static_cast<NodeId>(lane)), joins);
    });
    // A pack's first node comes before the others, so any start of the list can merge by itself.
    Buffer<NodeId> before = tabulate(threads_, joins.size(),
                                     [&](std::size_t i) -> NodeId { return joins[i] != kNoNode; });
    exclusive_sums(threads_, std::span(before));
    parallel_for(threads_, joins.size(), [&](std::size_t i) {
      if (joins[i] != kNoNode && before[i] < clusters - enough)
        state_.labels[lone[i].node] = joins[i];
    });
    release(used_);
  }

  Clustering take_clustering() {
    count_clusters();
    Buffer<NodeId>& numbers = state_.sizes;
    parallel_for(threads_, numbers.size(), [&](std::size_t c) { numbers[c] = used_[c]; });
    const NodeId clusters = exclusive_sums(threads_, std::span(numbers));
    Buffer<NodeId>& labels = state_.labels;
    parallel_for(threads_, labels.size(), [&](std::size_t u) { labels[u] = numbers[labels[u]]; });
    return {std::move(labels), clusters};
  }

 private:
  struct Worker {
    explicit Worker(const ClusterState& state) : chooser(state) {}
    ClusterChooser chooser;
    Buffer<Wish> unsorted;
  };
  struct alignas(64) Chunk {
    Buffer<Wish> wishes;
    Buffer<NodeId> lane_ends;
  };
  struct Sibling {
    std::uint64_t family;  ///< The group, and a hash of the favoured cluster.
    NodeId node;
  };

  /// Afterwards the wish names the cluster that the node has left, or kNoNode.
  void join(Wish& wish) {
    const NodeId size = state_.size_of(wish.node);
    NodeId& joined = state_.sizes[wish.cluster];
    if (joined + size > state_.cap) {
      wish.cluster = kNoNode;
      return;
    }
    joined += size;
    std::swap(state_.labels[wish.node], wish.cluster);
  }

  /// A lane owns the clusters in its stripes. Each chunk sorts its wishes by lane.
  void sort_by_lane(Chunk& chunk, NodeId lanes, Buffer<Wish>& unsorted) const {
    const auto lane_of = [&](const Wish& wish) {
      return wish.cluster / kLabelsPerStripe & (lanes - 1);
    };
    std::swap(chunk.wishes, unsorted);
    chunk.wishes.resize(unsorted.size());
    chunk.lane_ends.assign(lanes + 1, 0);
    for (const Wish& wish : unsorted) ++chunk.lane_ends[lane_of(wish) + 1];
    std::partial_sum(chunk.lane_ends.begin(), chunk.lane_ends.end(), chunk.lane_ends.begin());
    for (const Wish& wish : unsorted) chunk.wishes[chunk.lane_ends[lane_of(wish)]++] = wish;
  }

  void grant_in_turn(std::span<Wish> wishes) {
    for (Wish& wish : wishes) {
      join(wish);
      if (wish.cluster != kNoNode) state_.sizes[wish.cluster] -= state_.size_of(wish.node);
    }
  }

  void grant_by_lanes(std::span<Chunk> wave, NodeId lanes) {
    threads_.for_each(lanes, [&](std::size_t lane) {
      for (Chunk& chunk : wave) {
        const NodeId end = chunk.lane_ends[lane];
        for (NodeId i = lane == 0 ? 0 : chunk.lane_ends[lane - 1]; i < end; ++i)
          join(chunk.wishes[i]);
      }
    });
    threads_.for_each(wave.size(), [&](std::size_t i) {
      for (const auto [u, left] : wave[i].wishes) {
        if (left == kNoNode) continue;
        std::atomic_ref(state_.sizes[left]).fetch_sub(state_.size_of(u), std::memory_order_relaxed);
      }
    });
  }

  [[nodiscard]] Buffer<Sibling> find_lone_nodes() const {
    const Graph& graph = state_.graph;
    const NodePieces pieces(graph);
    Vector<Buffer<Sibling>> parts(pieces.count());
    pieces.for_each(threads_, [&](std::size_t piece, NodeId begin, NodeId end) {
      for (NodeId u = begin; u < end; ++u) {
        const NodeId size = state_.size_of(u);
        if (state_.sizes[state_.labels[u]] != size || size > state_.cap / 2 ||
            state_.is_frozen(u)) {
          continue;
        }
        NodeId favoured = kNoNode;
        Weight heaviest = 0;
        graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
          if (weight <= heaviest) return;
          heaviest = weight;
          favoured = v;
        });
        // The leaves of a great hub, like nodes without any edge, form many families.
        const bool is_isolated = favoured == kNoNode;
        const EdgeId families =
            (is_isolated ? graph.nodes() : graph.degree(favoured)) / kMostSiblings + 1;
        const std::uint64_t hash =
            mix(is_isolated ? kNoNode : state_.labels[favoured], u * families / graph.nodes());
        const auto group = static_cast<NodeId>(state_.groups.empty() ? 0 : state_.groups[u]);
        parts[piece].push_back({std::uint64_t{group} << 32 | hash >> 32, u});
      }
    });
    Buffer<Sibling> lone;
    concatenate(threads_, parts, lone);
    return lone;
  }

  /// Sets the cluster that each of some lone nodes could join, or kNoNode.
  void pack_siblings(std::span<const Sibling> lone, std::span<const NodeId> some,
                     std::span<NodeId> joins) const {
    struct Pack {
      NodeId cluster;
      NodeId size;
    };
    HashMap<std::uint64_t, Pack> packs;
    for (const NodeId i : some) {
      heartbeat_at(i);
      const Pack own{state_.labels[lone[i].node], state_.size_of(lone[i].node)};
      const auto [entry, is_new] = packs.try_emplace(lone[i].family, own);
      Pack& pack = entry->second;
      const bool fits = !is_new && pack.size + own.size <= state_.cap;
      joins[i] = fits ? pack.cluster : kNoNode;
      pack = fits ? Pack{pack.cluster, pack.size + own.size} : own;
    }
  }

  ClusterState state_;
  Threads& threads_;
  PerThread<Worker> workers_;
  Buffer<std::uint8_t> used_;  ///< By label. Empty unless it is current.
};

}  // namespace

Clustering cluster(const Graph& graph, const ClusteringRules& rules, std::uint64_t seed,
                   Threads& threads) {
  Clusterer clusterer(graph, rules, threads);
  for (int round = 0; round < rules.rounds; ++round) {
    if (round > 0 && clusterer.count_clusters() <= rules.enough) break;
    clusterer.propagate(mix(seed, round));
  }
  if (rules.two_hop_above < graph.nodes()) clusterer.merge_two_hop_neighbors(rules.two_hop_above);
  return clusterer.take_clustering();
}

Clustering number_clusters(std::span<const BlockId> labels, std::size_t range) {
  Clustering result{Buffer<NodeId>(labels.size())};
  Vector<NodeId> numbers(range, kNoNode);
  for (std::size_t u = 0; u < labels.size(); ++u) {
    NodeId& number = numbers[static_cast<NodeId>(labels[u])];
    const NodeId chosen = std::min(number, result.clusters);
    result.clusters += number == kNoNode ? 1 : 0;
    result.cluster_of[u] = number = chosen;
  }
  return result;
}

}  // namespace sluice::multilevel
