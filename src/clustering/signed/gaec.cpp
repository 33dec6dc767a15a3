// Greedy additive edge contraction, with a table of only those pairs of clusters that a merge has
// touched. The weight between two single nodes is still that of their edge.
#include "clustering/signed/gaec.hpp"

#include <algorithm>

#include "clustering/signed/merge_queue.hpp"
#include "core/heartbeat.hpp"
#include "core/random.hpp"
#include "core/steps.hpp"

namespace sluice::signed_clustering {
namespace {

class GreedyContraction {
 public:
  explicit GreedyContraction(const Graph& graph) : graph_(graph) {
    cluster_of_.reserve(graph.nodes());
    members_.reserve(graph.nodes());
    for (NodeId u = 0; u < graph.nodes(); ++u) {
      cluster_of_.push_back(u);
      members_.push_back({u, graph.degree(u)});
      graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
        if (v < u && weight > 0) queue_.push({v, u, weight});
      });
    }
    rebuild_table();
  }

  Labels run(Termination& termination) {
    constexpr std::size_t kStepsPerCheck = 1024;
    for (std::size_t step = 1; const std::optional<ClusterPair> pair = queue_.pop(); ++step) {
      heartbeat_at(step);
      if (step % kStepsPerCheck == 0 && termination.should_stop()) break;
      prefetch_upcoming();
      if (!is_live(*pair)) continue;
      const bool is_edge = !has_merged(pair->low) && !has_merged(pair->high);
      if (is_edge || slot_of(*pair).weight == pair->weight) merge(pair->low, pair->high);
    }
    Labels labels(graph_.nodes());
    for (NodeId u = 0; u < graph_.nodes(); ++u) labels[u] = static_cast<BlockId>(cluster(u));
    return labels;
  }

 private:
  static constexpr ClusterPair kFree{kNoNode, kNoNode, 0};
  /// Set in the `cluster_of_` of each node that is no longer single.
  static constexpr NodeId kMerged = NodeId{1} << 31;
  /// So many changes of the table wait for the cache together.
  static constexpr std::size_t kBatch = 64;

  struct Member {
    NodeId next;    ///< The members of a cluster form a ring.
    EdgeId volume;  ///< Of the cluster that is named after this node.
  };

  [[nodiscard]] NodeId cluster(NodeId u) const { return cluster_of_[u] & ~kMerged; }
  [[nodiscard]] bool has_merged(NodeId u) const { return cluster_of_[u] >= kMerged; }
  [[nodiscard]] bool is_live(const ClusterPair& pair) const {
    return cluster(pair.low) == pair.low && cluster(pair.high) == pair.high;
  }

  [[nodiscard]] std::size_t home_of(const ClusterPair& pair) const {
    return scale_down(mix(pair.low, pair.high), table_.size());
  }

  /// The slot of the pair, or else a free one.
  ClusterPair& slot_of(const ClusterPair& pair) {
    for (std::size_t place = home_of(pair);; place = place + 1 < table_.size() ? place + 1 : 0) {
      ClusterPair& slot = table_[place];
      if (slot.low == kNoNode || (slot.low == pair.low && slot.high == pair.high)) return slot;
    }
  }

  /// A merge follows a chain of addresses, each of which would miss the cache.
  [[gnu::always_inline]] void prefetch_upcoming() const {
    constexpr std::size_t kNamesAhead = 24;
    constexpr std::size_t kSlotsAhead = 12;
    constexpr std::size_t kRowsAhead = 4;
    const Adjacency& rows = graph_.adjacency();
    if (const ClusterPair* const pair = queue_.upcoming(kNamesAhead)) {
      for (const NodeId u : {pair->low, pair->high}) __builtin_prefetch(&cluster_of_[u]);
    }
    if (const ClusterPair* const pair = queue_.upcoming(kSlotsAhead); pair && is_live(*pair)) {
      __builtin_prefetch(&table_[home_of(*pair)]);
      for (const NodeId u : {pair->low, pair->high}) {
        __builtin_prefetch(&members_[u]);
        __builtin_prefetch(rows.offsets + u);
      }
    }
    if (const ClusterPair* const pair = queue_.upcoming(kRowsAhead); pair && is_live(*pair)) {
      for (const NodeId u : {pair->low, pair->high}) {
        __builtin_prefetch(rows.targets + rows.offsets[u]);
        if (rows.target_weights != nullptr)
          __builtin_prefetch(rows.target_weights + rows.offsets[u]);
      }
    }
  }

  /// The cluster of less volume is absorbed, so an edge is read O(log m) times.
  void merge(NodeId keeper, NodeId absorbed) {
    if (members_[keeper].volume < members_[absorbed].volume) std::swap(keeper, absorbed);
    if (!has_merged(keeper)) {
      cluster_of_[keeper] |= kMerged;
      // Its edges to merged clusters are in the table already.
      graph_.for_each_neighbor(keeper, [&](NodeId v, Weight weight) {
        if (!has_merged(v) && v != absorbed) add(keeper, v, weight);
      });
    }
    NodeId u = absorbed;
    do {
      cluster_of_[u] = keeper | kMerged;
      for (const NodeId v : graph_.neighbors(u)) __builtin_prefetch(&cluster_of_[v]);
      graph_.for_each_neighbor(u, [&](NodeId v, Weight weight) {
        const NodeId other = cluster(v);
        if (other != keeper && other != absorbed) add(keeper, other, weight);
      });
      u = members_[u].next;
    } while (u != absorbed);
    std::swap(members_[keeper].next, members_[absorbed].next);
    members_[keeper].volume += members_[absorbed].volume;
    apply_changes();
  }

  void add(NodeId a, NodeId b, Weight weight) {
    changes_.push_back({std::min(a, b), std::max(a, b), weight});
    __builtin_prefetch(&table_[home_of(changes_.back())]);
    if (changes_.size() == kBatch) apply_changes();
  }

  void apply_changes() {
    if (3 * (used_slots_ + changes_.size()) > 2 * table_.size()) rebuild_table();
    for (const ClusterPair& change : changes_) {
      ClusterPair& slot = slot_of(change);
      used_slots_ += slot.low == kNoNode ? 1 : 0;
      slot = {change.low, change.high, slot.weight + change.weight};
      if (slot.weight > 0) queue_.push(slot);
    }
    changes_.clear();
  }

  /// Drops the pairs of absorbed clusters, and leaves the table a third full.
  void rebuild_table() {
    Buffer<ClusterPair> live = std::move(table_);
    used_slots_ = 0;
    for (std::size_t i = 0; i < live.size(); ++i) {
      heartbeat_at(i);
      if (live[i].low != kNoNode && is_live(live[i])) live[used_slots_++] = live[i];
    }
    live.resize(used_slots_);
    live.shrink_to_fit();
    long_fill(table_, 3 * (used_slots_ + kBatch), kFree);
    for (std::size_t i = 0; i < live.size(); ++i) {
      heartbeat_at(i);
      slot_of(live[i]) = live[i];
    }
  }

  const Graph& graph_;
  Buffer<NodeId> cluster_of_;  ///< A cluster is named after one of its nodes.
  Buffer<Member> members_;
  Buffer<ClusterPair> table_;  ///< Hashed, with linear probing.
  std::size_t used_slots_ = 0;
  Buffer<ClusterPair> changes_;
  MergeQueue queue_;  ///< Also holds outdated pairs.
};

}  // namespace

Clustering contract_greedily(const Graph& graph, Threads& threads, Termination& termination) {
  const Phase phase("greedy contraction");
  const Labels labels = GreedyContraction(graph).run(termination);
  return canonical(graph, labels, threads);
}

}  // namespace sluice::signed_clustering
