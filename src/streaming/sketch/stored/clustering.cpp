#include "streaming/sketch/stored/clustering.hpp"

#include <algorithm>
#include <numeric>

#include "core/random.hpp"
#include "streaming/sketch/stored/page_view.hpp"

namespace sluice::sketch {
namespace {

/// A further round is worth its time only while the level shrinks by less than this.
constexpr int kRounds = 2;
constexpr NodeId kEnoughShrink = 8;
/// Two-hop clustering has one open pack for so many nodes.
constexpr std::size_t kNodesPerPack = 32;
/// The sizes of so many clusters stay in a core's own cache.
constexpr std::size_t kCachedNodes = 1 << 18;

using Size = std::uint16_t;
constexpr Size kLargestSize = std::numeric_limits<Size>::max();

/// Weights in 16 bits: a node's shares of all constraints, with kMean for the mean node. Even a
/// weightless node takes some room.
class NodeSizes {
 public:
  static constexpr Size kMean = 16;

  explicit NodeSizes(const multilevel::Level& level) : level_(level) {
    for (std::size_t c = 0; c < level.constraints; ++c) {
      scales_.push_back(kMean * static_cast<double>(level.nodes()) /
                        static_cast<double>(level.constraints) /
                        std::max(1.0, static_cast<double>(level.total_weight(c))));
    }
  }

  Size operator()(NodeId u) const {
    if (level_.constraints == 1 && !level_.graph.has_node_weights()) return kMean;
    double size = 0;
    for (std::size_t c = 0; c < scales_.size(); ++c) {
      size += scales_[c] * static_cast<double>(level_.weight(u, c));
    }
    return static_cast<Size>(std::clamp<double>(size, 1, kLargestSize));
  }

 private:
  const multilevel::Level& level_;
  Vector<double> scales_;
};

class Clusterer {
 public:
  Clusterer(const StoredLevel& level, const ClusterRules& rules, Threads& threads)
      : level_(level),
        rules_(rules),
        threads_(threads),
        size_of_(level.nodes),
        cap_(static_cast<int>(std::min<double>(rules.growth * NodeSizes::kMean, kLargestSize - 1))),
        labels_(level.nodes.nodes()),
        sizes_(level.nodes.nodes()),
        clusters_(level.nodes.nodes()),
        workers_(threads) {
    threads.for_ranges(clusters_, 1 << 16, [&](NodeId begin, NodeId end) {
      std::iota(labels_.begin() + begin, labels_.begin() + end, begin);
      for (NodeId u = begin; u < end; ++u) sizes_[u] = size_of_(u);
    });
  }

  void pin_fixed_nodes(BlockId blocks) {
    const Vector<BlockId>& fixed = level_.nodes.fixed;
    Vector<NodeId> founders(fixed.empty() ? 0 : blocks, kNoNode);
    for (NodeId u = 0; u < fixed.size(); ++u) {
      heartbeat_at(u);
      if (fixed[u] == kNoBlock) continue;
      NodeId& founder = founders[fixed[u]];
      labels_[u] = founder = std::min(founder, u);
      sizes_[u] = founder == u ? kLargestSize : 0;
      clusters_ -= founder == u ? 0 : 1;
    }
  }

  void propagate(std::uint64_t seed) {
    map_in_waves<Wishes>(
        level_.rows.pages().size(), ~seed, threads_,
        [&](std::size_t page, Wishes& wishes) { choose(page, mix(seed, page), wishes); },
        [&](const Wishes& wishes) {
          for (const auto [u, cluster] : wishes) join(u, cluster);
        });
  }

  void merge_lone_nodes() {
    if (clusters_ <= rules_.two_hop_above) return;
    // The pack that gathers the lone nodes that favour a cluster. Rare favourites are forgotten.
    struct Pack {
      NodeId favourite = kNoNode;
      NodeId cluster = kNoNode;
    };
    Vector<Pack> packs(labels_.size() / kNodesPerPack + 1);
    map_in_waves<Wishes>(
        level_.rows.pages().size(), 0, threads_,
        [&](std::size_t page, Wishes& lone) { find_lone_nodes(page, lone); },
        [&](const Wishes& lone) {
          for (const auto [u, favourite] : lone) {
            if (clusters_ <= rules_.two_hop_above) return;
            Pack& pack = packs[scale_down(mix(favourite), packs.size())];
            if (pack.favourite != favourite || pack.cluster == kNoNode || !join(u, pack.cluster)) {
              pack = {favourite, labels_[u]};
            }
          }
        });
  }

  [[nodiscard]] NodeId clusters() const { return clusters_; }

  multilevel::Clustering take_clustering() {
    NodeSet used(sizes_.size());
    for (NodeId c = 0; c < sizes_.size(); ++c) used.insert_if(c, sizes_[c] != 0);
    release(sizes_);
    const NodeRanks ranks(std::move(used));
    threads_.for_ranges(labels_.size(), 1 << 16, [&](std::size_t begin, std::size_t end) {
      for (std::size_t u = begin; u < end; ++u) labels_[u] = ranks[labels_[u]];
    });
    return {std::move(labels_), ranks.size()};
  }

 private:
  struct Wish {
    NodeId node;
    NodeId cluster;
  };
  using Wishes = Buffer<Wish>;

  struct Worker {
    RowStore::Reader reader;
    PageLabels labels;
    LoadChanges<int> changes;
    Buffer<NodeId> order;
  };

  /// Leaves choose first, so that hubs find clusters worth joining, and equal degrees follow each
  /// other, so that the loops over neighbours are predicted.
  static void order_by_degree(const Adjacency& rows, Buffer<NodeId>& order) {
    const auto degree_class = [&](NodeId row) {
      const EdgeId degree = rows.degree(row);
      return std::min<EdgeId>(degree, 32) + std::bit_width(degree / 64);
    };
    std::array<NodeId, 66> starts{};
    for (NodeId row = 0; row < rows.rows; ++row) ++starts[degree_class(row) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    order.resize(rows.rows);
    for (NodeId row = 0; row < rows.rows; ++row) order[starts[degree_class(row)]++] = row;
  }

  void choose(std::size_t index, std::uint64_t seed, Wishes& wishes) {
    Worker& worker = workers_.local();
    const RowPage& page = worker.reader.read(level_.rows, index);
    const Adjacency rows = page.rows.view();
    PageLabels& labels = worker.labels;
    labels.open(page, labels_.data(), 0);
    labels.fetch(0, rows.rows, labels_.data(), 0);
    if (sizes_.size() > kCachedNodes) labels.prefetch(sizes_.data());
    worker.changes.reset(labels_.size());
    order_by_degree(rows, worker.order);
    wishes.clear();
    const auto load = [&](BlockId c) { return sizes_[static_cast<NodeId>(c)] + worker.changes[c]; };
    Random random(seed);
    multilevel::EdgeCut objective;
    const BlockArray* const homes = rules_.is_confined ? rules_.homes : nullptr;
    for (const NodeId row : worker.order) {
      const NodeId u = page.first + row;
      if (level_.nodes.is_fixed(u)) continue;
      const BlockId from = labels[row];
      const int size = size_of_(u);
      const std::uint64_t bits = random.next();
      const auto move = multilevel::best_move(
          objective, u, from, labels.connections(row, labels_.size(), kPageSize),
          static_cast<std::uint32_t>(bits), [](BlockId) { return Weight{0}; },
          [&](BlockId c) {
            return load(c) + size <= cap_ && (homes == nullptr || (*homes)[c] == (*homes)[u]);
          });
      if (move.to == kNoBlock || move.gain < 0 || (move.gain == 0 && bits >> 63 == 0)) continue;
      worker.changes[from] -= size;
      worker.changes[move.to] += size;
      labels[row] = move.to;
      wishes.push_back({u, static_cast<NodeId>(move.to)});
    }
  }

  bool join(NodeId u, NodeId cluster) {
    const Size size = size_of_(u);
    if (sizes_[cluster] + size > cap_) return false;
    clusters_ += sizes_[cluster] == 0 ? 1 : 0;
    sizes_[cluster] = static_cast<Size>(sizes_[cluster] + size);
    Size& left = sizes_[std::exchange(labels_[u], cluster)];
    left = static_cast<Size>(left - size);
    clusters_ -= left == 0 ? 1 : 0;
    return true;
  }

  /// Each with the cluster at the end of its heaviest edge, or kNoNode, or with a hash of that and
  /// its home.
  void find_lone_nodes(std::size_t index, Wishes& lone) {
    const RowPage& page = workers_.local().reader.read(level_.rows, index);
    const Adjacency rows = page.rows.view();
    lone.clear();
    for (NodeId row = 0; row < rows.rows; ++row) {
      const NodeId u = page.first + row;
      const Size size = size_of_(u);
      if (sizes_[labels_[u]] != size || 2 * size > cap_ || level_.nodes.is_fixed(u)) continue;
      NodeId favourite = kNoNode;
      Weight heaviest = 0;
      rows.for_each(row, [&](NodeId v, Weight weight) {
        if (weight <= heaviest || rules_.blind) return;
        heaviest = weight;
        favourite = v;
      });
      const BlockId home = rules_.homes != nullptr ? (*rules_.homes)[u] : kNoBlock;
      const NodeId liked = favourite == kNoNode ? kNoNode : labels_[favourite];
      const bool by_home = favourite == kNoNode || rules_.is_confined;
      lone.push_back(
          {u, by_home && home != kNoBlock ? static_cast<NodeId>(mix(liked, home)) : liked});
    }
  }

  const StoredLevel& level_;
  const ClusterRules& rules_;
  Threads& threads_;
  NodeSizes size_of_;
  int cap_;
  Buffer<NodeId> labels_;  ///< A cluster bears the id of the node that began it.
  Buffer<Size> sizes_;
  NodeId clusters_;
  PerThread<Worker> workers_;
};

}  // namespace

multilevel::Clustering cluster_stored(const StoredLevel& level, BlockId blocks,
                                      const ClusterRules& rules, std::uint64_t seed,
                                      Threads& threads) {
  Clusterer clusterer(level, rules, threads);
  clusterer.pin_fixed_nodes(blocks);
  for (int round = 0; round < kRounds; ++round) {
    clusterer.propagate(mix(seed, round));
    if (clusterer.clusters() < level.nodes.nodes() / kEnoughShrink) break;
  }
  clusterer.merge_lone_nodes();
  return clusterer.take_clustering();
}

}  // namespace sluice::sketch
