// Multilevel cycles for signed clustering: from scratch, from one parent and from two.
#include "clustering/signed/cycles.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "clustering/signed/fusion.hpp"
#include "clustering/signed/local_search.hpp"
#include "core/steps.hpp"
#include "multilevel/common/coarsening/clustering.hpp"
#include "multilevel/common/coarsening/contraction.hpp"
#include "multilevel/common/cycle.hpp"

namespace sluice::signed_clustering {
namespace {

/// The last temperature, in typical edge weights: hardly any losing move is made below it.
constexpr double kCold = 0.12;

/// The mean magnitude of a sample without its largest, which may be ties of enormous weight.
double typical_weight(const Graph& graph) {
  Vector<double> sample;
  for (EdgeId e = 0; e < graph.entries(); e += graph.entries() / 2048 + 1) {
    const Weight weight = graph.adjacency().target_weight(e);
    if (weight != 0) sample.push_back(static_cast<double>(std::abs(weight)));
  }
  if (sample.empty()) return 1;
  std::sort(sample.begin(), sample.end());
  sample.resize(sample.size() - sample.size() / 32);
  // Such ties may be many, and then show by a jump, unless all but a few weights are above it.
  constexpr double kJump = 64;
  const auto jump =
      std::adjacent_find(sample.begin() + std::ssize(sample) / 8, sample.end(),
                         [](double weight, double next) { return next > kJump * weight; });
  if (jump != sample.end()) sample.erase(jump + 1, sample.end());
  return std::accumulate(sample.begin(), sample.end(), 0.0) / static_cast<double>(sample.size());
}

}  // namespace

struct Cycles::Scheme {
  Cycles& owner;
  double heat;
  /// If given, the first level contracts only within these, whatever the labels are.
  std::span<const BlockId> fences{};
  /// If not 0, the fences are numbered densely up to this, and each becomes one coarse node.
  BlockId whole_fences = 0;
  /// Only stirs each level at the one temperature, and keeps the outcome even if it is worse.
  bool stirs = false;

  Labels run(Labels start = {}) {
    return multilevel::run_cycle(*this, owner.graph_, std::move(start));
  }

  std::optional<multilevel::Coarser<Graph>> coarsen(const Graph& graph,
                                                    std::span<const BlockId> labels, int depth) {
    // Contrived weights can make each level merge one pair only.
    constexpr int kMaxDepth = 32;
    if (depth == kMaxDepth) return std::nullopt;
    // A second round floods a large cluster, and leaves no levels of medium grain.
    const multilevel::ClusteringRules rules{
        .rounds = 1, .groups = depth == 0 && !fences.empty() ? fences : labels};
    const Phase phase("coarsening");
    const auto fence_of = [&](NodeId u) { return static_cast<NodeId>(fences[u]); };
    auto [group_of, groups] =
        depth == 0 && whole_fences > 0
            ? multilevel::Clustering{tabulate(owner.threads_, graph.nodes(), fence_of),
                                     static_cast<NodeId>(whole_fences)}
            : multilevel::cluster(graph, rules, owner.random_.next(), owner.threads_);
    if (groups == graph.nodes() && (depth > 0 || fences.empty())) return std::nullopt;
    Graph coarse = multilevel::contract(graph, group_of, groups, owner.threads_);
    return multilevel::Coarser<Graph>{std::move(coarse), std::move(group_of)};
  }

  static Labels initial(const Graph& graph, int /*depth*/) { return singletons(graph.nodes()); }

  void refine(const Graph& graph, std::span<BlockId> labels, int depth) {
    if (!stirs && owner.termination_.should_stop()) return;
    const Phase phase("local search");
    Threads& threads = owner.threads_;
    NodeMover mover(graph, labels,
                    owner.is_undivided_ ? Chunks::whole(graph, threads) : Chunks(graph, threads),
                    threads);
    const double unit = owner.typical_weight_;
    // Coarse levels have heavier edges and are cheaper: they get more heat and more sweeps.
    if (stirs) {
      const double temperature = heat * unit * (depth == 0 ? 1 : 1.3);
      anneal(mover, temperature, temperature, depth == 0 ? 5 : 3, owner.random_);
      parallel_for(threads, labels.size(), [&](std::size_t u) { labels[u] = mover.labels()[u]; });
    } else {
      anneal(mover, heat * unit * (depth == 0 ? 1 : 2), kCold * unit,
             owner.sweeps_ * (depth == 0 ? 1 : 3), owner.random_);
      propagate_labels(mover, 8, owner.random_);
      search_with_rollback(mover, std::llround(unit), owner.random_);
      fuse(graph, labels, mover.labels(), threads);
    }
  }
};

Cycles::Cycles(const Graph& graph, std::uint64_t seed, Threads& threads, Termination& termination)
    : graph_(graph),
      random_(seed),
      threads_(threads),
      termination_(termination),
      typical_weight_(typical_weight(graph)) {}

Clustering Cycles::from_scratch(double heat) {
  return canonical(graph_, Scheme{*this, heat}.run(), threads_);
}

Clustering Cycles::improve(const Clustering& start, double heat) {
  return canonical(graph_, Scheme{*this, heat}.run(start.labels), threads_);
}

Clustering Cycles::recombine(const Clustering& first, const Clustering& second, double heat) {
  const Clustering parts = common_parts(graph_, first.labels, second.labels, threads_);
  Scheme scheme{*this, heat, parts.labels, parts.clusters};
  return canonical(graph_, scheme.run(crossover(graph_, second, first, parts, threads_)), threads_);
}

Clustering Cycles::mutate(const Clustering& parent, double heat) {
  return canonical(graph_, Scheme{*this, heat, parent.labels}.run(), threads_);
}

Clustering Cycles::temper(const Clustering& start, double heat,
                          FunctionRef<double(int)> share_done) {
  Labels labels = start.labels;
  for (int cycle = 0; !termination_.should_stop(); ++cycle) {
    const double share = share_done(cycle);
    if (share >= 1) break;
    Scheme scheme{.owner = *this, .heat = heat + (kCold - heat) * share, .stirs = true};
    labels = scheme.run(std::move(labels));
  }
  const Clustering cooled =
      canonical(graph_, Scheme{*this, kCold}.run(std::move(labels)), threads_);
  const Clustering parts = common_parts(graph_, cooled.labels, start.labels, threads_);
  return canonical(graph_, crossover(graph_, cooled, start, parts, threads_), threads_);
}

}  // namespace sluice::signed_clustering
