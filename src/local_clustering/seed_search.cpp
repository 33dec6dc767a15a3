#include "local_clustering/seed_search.hpp"

#include <algorithm>

#include "local_clustering/bisection_search.hpp"
#include "local_clustering/flow_search.hpp"

namespace sluice::local {
namespace {

ModelKind model_kind(const Settings& settings) {
  if (settings.algorithm == Algorithm::kPartition) return settings.model;
  return settings.expansion == Expansion::kClique ? ModelKind::kGraph : ModelKind::kHypergraph;
}

}  // namespace

void SeedSearch::search_ball(const Ball& ball, std::uint64_t random_seed) {
  if (ball.nodes.size() == 1 || best_conductance_.cut == 0) return;
  const Weight total_volume =
      census_.volume_up_to(2 * ball.volume, graph_->known_volume(), source_, settings_.motif);
  const Model model = build_model(*graph_, ball, model_kind(settings_), total_volume, scratch_);
  Random random(random_seed);
  // A good start makes the flows few and short, and only it can be the larger side of its cut.
  ModelCluster cluster = best_prefix(model);
  propagate_labels(cluster, random);
  if (settings_.algorithm == Algorithm::kFlow) {
    improve_by_flows(cluster, best_conductance_, settings_.expansion, network_);
    propagate_labels(cluster, random);
  } else if (cluster.conductance().cut > 0) {
    improve_by_bisections(cluster, settings_.bisections, random);
  }
  if (!(cluster.conductance() < best_conductance_)) return;

  best_conductance_ = cluster.conductance();
  best_.volume = cluster.volume();
  best_.nodes.clear();
  for (NodeId u = 0; u < model.rest(); ++u) {
    if (cluster.members()[u]) best_.nodes.push_back(graph_->explored().original(ball.nodes[u]));
  }
}

Cluster SeedSearch::find(NodeId seed) {
  if (!graph_ || graph_->is_large()) graph_.emplace(source_, settings_.motif);
  const NodeId start = graph_->explored().discover(seed);
  const Weight degree = graph_->degree(start);
  if (degree == 0) return {.nodes = {seed}, .outcome = Outcome::kSeedInNoMotif};
  // Every occurrence at the seed has as much volume elsewhere, so the seed is the smaller side.
  best_ = {.nodes = {seed}, .volume = degree};
  best_conductance_ = {degree, degree};

  const Weight max_volume = std::min(settings_.max_ball_volume, kMaxBallVolume);
  Random random(mix(settings_.seed, seed));
  const std::vector<Ball> balls =
      balls_by_depth(*graph_, start, settings_.depths, max_volume, scratch_);
  for (const Ball& ball : balls) search_ball(ball, random.next());
  if (best_conductance_.cut > 0 && balls.back().nodes.size() > 1) {
    search_ball(ball_by_pagerank(*graph_, start, balls.back().volume, scratch_), random.next());
  }

  std::sort(best_.nodes.begin(), best_.nodes.end());
  best_.cut = best_conductance_.cut;
  best_.conductance =
      static_cast<double>(best_.cut) / static_cast<double>(best_conductance_.volume);
  if (best_.cut == 0) best_.outcome = Outcome::kWholeComponent;
  return std::move(best_);
}

}  // namespace sluice::local
