#include "multilevel/hypergraph/communities.hpp"

#include <algorithm>
#include <utility>

#include "containers/parallel.hpp"
#include "core/random.hpp"
#include "core/steps.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/hypergraph/contraction.hpp"
#include "multilevel/hypergraph/score_table.hpp"
#include "multilevel/hypergraph/tasks.hpp"

namespace sluice::multilevel::hyper {
namespace {

/// Above 1, it makes communities smaller than plain modularity would, which cuts less.
constexpr double kResolution = 8;
/// A larger net says nothing about which of its pins belong together.
constexpr std::size_t kLargestCommunityNet = 500;
/// The steps of a round. With fewer, more neighbours move at once, and may trade places.
constexpr std::size_t kLouvainSteps = 16;
/// A round is the last of its level, and a level the last, if one vertex in so many changes.
constexpr NodeId kVerticesPerLastMove = 100;
constexpr NodeId kVerticesPerLastMerge = 50;
/// The edge weights add up to this, which leaves them precise as positive whole numbers.
constexpr double kTotalVolume = 0x1p52;

/// The nodes, then the nets of three pins or more; a net of two is an edge. A vertex weighs its
/// volume, which contraction then keeps.
class IncidenceGraph {
 public:
  IncidenceGraph(const Hypergraph& hypergraph, Threads& threads)
      : hypergraph_(hypergraph),
        threads_(threads),
        by_size_(has_few_nets(hypergraph)),
        rank_(tabulate(threads, hypergraph.nets(),
                       [&](NodeId net) -> NodeId { return is_vertex(net) ? 1 : 0; })) {}

  Graph build() {
    const std::size_t vertices = hypergraph_.nodes() + exclusive_sums<NodeId>(threads_, rank_);
    arrays_.offsets = filled<EdgeId>(threads_, vertices + 1, 0);
    arrays_.row_weights.resize(vertices);
    const double total = visit_rows();
    const auto entries = exclusive_sums<EdgeId>(threads_, arrays_.offsets);
    arrays_.targets.resize(entries);
    arrays_.target_weights.resize(entries);
    scale_ = kTotalVolume / (1 + total);
    visit_rows();
    return Graph(std::move(arrays_));
  }

 private:
  [[nodiscard]] bool is_vertex(NodeId net) const {
    const std::size_t size = hypergraph_.by_net().degree(net);
    return size > 2 && size <= kLargestCommunityNet;
  }

  /// Where nets are few and large, they would otherwise outweigh the small ones.
  [[nodiscard]] double strength(NodeId u, NodeId net) const {
    const auto weight = static_cast<double>(hypergraph_.net_weight(net));
    return by_size_ ? weight * static_cast<double>(hypergraph_.by_node().degree(u)) /
                          static_cast<double>(hypergraph_.by_net().degree(net))
                    : weight;
  }

  /// Counts the edges of a node, or of a net if `item` is beyond the nodes. Once the scale is
  /// known, it writes them. Returns their strength.
  double visit_row(NodeId item) {
    const NodeId nodes = hypergraph_.nodes();
    if (item >= nodes && !is_vertex(item - nodes)) return 0;
    const NodeId vertex = item < nodes ? item : nodes + rank_[item - nodes];
    EdgeId place = arrays_.offsets[vertex];
    double sum = 0;
    Weight volume = 0;
    const auto add = [&](NodeId target, double weight) {
      if (scale_ != 0) {
        arrays_.targets[place] = target;
        volume += arrays_.target_weights[place] = 1 + static_cast<Weight>(scale_ * weight);
      }
      sum += weight;
      ++place;
    };
    if (item >= nodes) {
      const NodeId net = item - nodes;
      for (const NodeId pin : hypergraph_.pins_of(net)) add(pin, strength(pin, net));
    } else {
      for (const NodeId net : hypergraph_.nets_of(item)) {
        const std::span<const NodeId> pins = hypergraph_.by_net().quiet_row(net);
        if (pins.size() == 2) {
          add(pins[0] ^ pins[1] ^ item, (strength(pins[0], net) + strength(pins[1], net)) / 2);
        } else if (is_vertex(net)) {
          add(nodes + rank_[net], strength(item, net));
        }
      }
    }
    if (scale_ == 0) arrays_.offsets[vertex] = place;
    arrays_.row_weights[vertex] = volume;
    return sum;
  }

  double visit_rows() {
    const std::size_t grain =
        std::min(rows_holding(hypergraph_.by_node()), rows_holding(hypergraph_.by_net()));
    return parallel_sum(threads_, hypergraph_.nodes() + hypergraph_.nets(), grain,
                        [&](NodeId begin, NodeId end) {
                          double sum = 0;
                          for (NodeId item = begin; item < end; ++item) sum += visit_row(item);
                          return sum;
                        });
  }

  const Hypergraph& hypergraph_;
  Threads& threads_;
  bool by_size_;
  Buffer<NodeId> rank_;  ///< Of each net, among those that are vertices.
  double scale_ = 0;
  AdjacencyArrays arrays_;
};

/// The vertices of a step choose at once, and then all move. Volumes are whole numbers, so the
/// order in which threads add them up changes nothing.
class LocalMoving {
 public:
  LocalMoving(const Graph& graph, Threads& threads)
      : graph_(graph),
        threads_(threads),
        tables_(threads),
        labels_(tabulate(threads, graph.nodes(), [](NodeId u) { return u; })),
        volumes_(tabulate(threads, graph.nodes(), [&](NodeId u) { return graph.weight(u); })),
        resolution_(kResolution /
                    static_cast<double>(std::max<Weight>(1, graph.total_node_weight()))) {}

  [[nodiscard]] std::span<const NodeId> labels() const { return labels_; }

  /// Returns how many vertices moved.
  std::size_t run_round(std::uint64_t seed) {
    const SubRounds order{kLouvainSteps, seed};
    const std::size_t run = std::clamp<std::size_t>(graph_.nodes() / kLeastRuns, 1, kLongestRun);
    const std::size_t windows = order.windows((graph_.nodes() + run - 1) / run);
    const std::size_t grain =
        1 + kEntriesPerTask * graph_.nodes() / (run * (graph_.entries() + graph_.nodes() + 1));
    Buffer<NodeId> choices(windows * run);
    std::size_t moved = 0;
    for (std::size_t step = 0; step < order.steps; ++step) {
      const auto run_in = [&](std::size_t window) {
        const std::size_t first =
            std::min<std::size_t>(graph_.nodes(), order.item(step, window) * run);
        return Run{static_cast<NodeId>(first),
                   {choices.data() + window * run, std::min(run, graph_.nodes() - first)}};
      };
      parallel_for(
          threads_, windows, [&](std::size_t window) { choose(run_in(window)); }, grain);
      moved += parallel_sum(threads_, windows, kMovesPerTask / run,
                            [&](std::size_t window, std::size_t end) {
                              std::size_t count = 0;
                              for (; window < end; ++window) count += move(run_in(window));
                              return count;
                            });
    }
    return moved;
  }

 private:
  static constexpr std::size_t kEntriesPerTask = 512;
  static constexpr std::size_t kMovesPerTask = 512;
  /// A run doesn't see the volumes that it adds, so a longer one would chain strangers together.
  static constexpr std::size_t kLongestRun = 4;
  static constexpr std::size_t kLeastRuns = 1024;

  /// Consecutive vertices, with their new communities. They are kind to the cache, and each sees
  /// the choices of those before it, since they are often neighbours.
  struct Run {
    NodeId first;
    std::span<NodeId> choices;
  };

  void choose(const Run& run) {
    ScoreTable& table = tables_.local();
    for (NodeId i = 0; i < run.choices.size(); ++i) {
      run.choices[i] = best_community(run.first + i, run.first, run.choices.data(), table);
    }
  }

  NodeId best_community(NodeId u, NodeId first, const NodeId* choices, ScoreTable& table) const {
    const NodeId own = labels_[u];
    const double price = resolution_ * static_cast<double>(graph_.weight(u));
    double own_gain = -price * static_cast<double>(volumes_[own] - graph_.weight(u));
    NodeId best = own;
    double best_gain = own_gain;
    const auto edges = [&](const auto& add) {
      graph_.for_each_neighbor(u, [&](NodeId v, Weight weight) {
        add(*(v - first < u - first ? choices + (v - first) : labels_.data() + v),
            static_cast<float>(weight));
      });
    };
    table.sum(graph_.nodes(), graph_.degree(u), edges, [&](NodeId label, float sum) {
      const double gain = sum - price * static_cast<double>(volumes_[label]);
      if (label == own) {
        own_gain += sum;
      } else if (gain > best_gain) {
        best = label;
        best_gain = gain;
      }
    });
    return best_gain > own_gain ? best : own;
  }

  std::size_t move(const Run& run) {
    std::size_t moved = 0;
    for (NodeId i = 0; i < run.choices.size(); ++i) {
      const NodeId u = run.first + i;
      if (labels_[u] == run.choices[i]) continue;
      add_shared(volumes_[std::exchange(labels_[u], run.choices[i])], -graph_.weight(u));
      add_shared(volumes_[labels_[u]], graph_.weight(u));
      ++moved;
    }
    return moved;
  }

  const Graph& graph_;
  Threads& threads_;
  PerThread<ScoreTable> tables_;
  Buffer<NodeId> labels_;
  Buffer<Weight> volumes_;
  double resolution_;
};

Clustering one_level_of_communities(const Graph& graph, int rounds, Random& random,
                                    Threads& threads) {
  LocalMoving moving(graph, threads);
  for (int round = 0; round < rounds; ++round) {
    if (moving.run_round(random.next()) <= graph.nodes() / kVerticesPerLastMove) break;
  }
  return number_labels(moving.labels(), threads);
}

}  // namespace

Vector<BlockId> find_communities(const Hypergraph& hypergraph, int rounds, std::uint64_t seed,
                                 Threads& threads) {
  if (std::int64_t{hypergraph.nodes()} + hypergraph.nets() > INT32_MAX) return {};
  const Phase phase("communities");
  Vector<BlockId> communities(hypergraph.nodes());
  Random random(seed);
  Graph graph = IncidenceGraph(hypergraph, threads).build();
  for (bool is_first = true;; is_first = false) {
    const Clustering clustering = one_level_of_communities(graph, rounds, random, threads);
    parallel_for(threads, communities.size(), [&](std::size_t u) {
      communities[u] = static_cast<BlockId>(clustering.cluster_of[is_first ? u : communities[u]]);
    });
    if (clustering.clusters >= graph.nodes() - graph.nodes() / kVerticesPerLastMerge) {
      return communities;
    }
    graph = multilevel::contract(graph, clustering.cluster_of, clustering.clusters, threads,
                                 Storing::kCompact);
  }
}

}  // namespace sluice::multilevel::hyper
