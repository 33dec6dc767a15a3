#include "streaming/buffered/graph/multilevel_fennel.hpp"

#include "containers/sorting.hpp"
#include "multilevel/common/coarsening/contraction.hpp"

namespace sluice::buffered {
namespace {

constexpr int kRefinementRounds = 2;
/// A hub's move takes a round more to reach its leaves, and another to reach theirs.
constexpr int kRoundsWithHubs = 4;
/// How many growing blocks may ask for a node in vain. It bounds the time spent on hubs.
constexpr int kMostRefusals = 2;

}  // namespace

LevelState MultilevelFennel::run(const Model& model) {
  contract_anchors(model);
  start(model);
  for (std::size_t depth = model.levels.size() - 1;; --depth) {
    const LevelState state{model,   model.levels[depth],     anchors_[depth].view(), labels_,
                           border_, blocks_.loads().blocks()};
    place_waiting(state, depth == 0);
    refine(state);
    if (depth == 0) return state;
    project(model.levels[depth - 1]);
  }
}

void MultilevelFennel::contract_anchors(const Model& model) {
  anchors_.resize(std::max(anchors_.size(), model.levels.size()));
  for (std::size_t depth = 1; depth < model.levels.size(); ++depth) {
    const Adjacency fine = anchors_[depth - 1].view();
    const NodeId clusters = model.levels[depth].graph.nodes();
    const multilevel::Members members(model.levels[depth - 1].coarse_node, clusters);
    AdjacencyArrays& coarse = anchors_[depth];
    coarse.clear();
    for (NodeId c = 0; c < clusters; ++c) {
      sums_.gather([&](const auto& add) {
        for (const NodeId u : members.of(c)) {
          fine.for_each(u, [&](NodeId block, Weight weight) { add(block + 1, weight); });
        }
      });
      append_anchors(sums_, coarse);
    }
  }
}

void MultilevelFennel::start(const Model& model) {
  const ModelLevel& coarsest = model.levels.back();
  const BlockId k = blocks_.loads().blocks();
  labels_.assign(coarsest.graph.nodes(), kNoBlock);
  border_.assign(coarsest.graph.nodes(), 1);
  std::ranges::transform(coarsest.groups, labels_.begin(),
                         [k](BlockId group) { return group < k ? group : group - k; });
}

void MultilevelFennel::project(const ModelLevel& fine) {
  labels_.swap(coarse_labels_);
  border_.swap(coarse_border_);
  labels_.resize(fine.graph.nodes());
  border_.resize(fine.graph.nodes());
  for (NodeId u = 0; u < fine.graph.nodes(); ++u) {
    labels_[u] = coarse_labels_[fine.coarse_node[u]];
    border_[u] = coarse_border_[fine.coarse_node[u]];
  }
}

void MultilevelFennel::place_waiting(const LevelState& state, bool finest) {
  const Graph& graph = state.level.graph;
  waiting_.clear();
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    if (state.blocks[u] == kNoBlock) waiting_.push_back(u);
  }
  if (waiting_.empty()) return;
  // Nodes that outweigh any cluster are the hardest to fit, so they go first.
  const Weight heavy =
      std::max(state.model.cluster_cap, state.model.total / state.block_count / 16);
  if (graph.max_node_weight() > heavy && graph.has_node_weights()) {
    long_stable_sort(waiting_, std::greater(),
                     [&](NodeId u) { return std::max(heavy, graph.weight(u)); });
  }
  frontier_.grow(graph.nodes());
  volumes_.resize(graph.nodes());
  refusals_.resize(graph.nodes());
  for (const NodeId u : waiting_) {
    Weight volume = 1;
    graph.for_each_neighbor(u, [&](NodeId /*v*/, Weight weight) { volume += weight; });
    state.anchors.for_each(
        u, [&](NodeId /*b*/, Weight weight) { volume += weight / state.model.edge_factor; });
    volumes_[u] = static_cast<float>(volume);
    refusals_[u] = 0;
  }
  for (const NodeId u : waiting_) {
    if (state.blocks[u] == kNoBlock) grow_from(state, u, finest);
  }
}

void MultilevelFennel::grow_from(const LevelState& state, NodeId seed, bool finest) {
  const Graph& graph = state.level.graph;
  const BlockId growing = choose(state, seed, finest);
  if (growing == kNoBlock) return;
  const auto place = [&](NodeId u, BlockId block) {
    state.blocks[u] = block;
    blocks_.add(block, state.fennel_weight(u));
    graph.for_each_neighbor(u, [&](NodeId v, Weight weight) {
      state.border[v] = 1;
      if (block != growing || state.blocks[v] != kNoBlock || refusals_[v] >= kMostRefusals) return;
      const float before = frontier_.contains(v) ? frontier_.key(v) : 0;
      frontier_.set(v, before + static_cast<float>(weight) / volumes_[v]);
    });
  };
  place(seed, growing);
  while (!frontier_.empty()) {
    const NodeId u = frontier_.pop();
    const BlockId block = choose(state, u, finest);
    // A node that would rather open a block does so as a seed, when this one is complete.
    if (block == growing || (block != kNoBlock && rater_.to(block) > 0)) {
      place(u, block);
    } else {
      ++refusals_[u];
    }
  }
}

BlockId MultilevelFennel::choose(const LevelState& state, NodeId u, bool finest) {
  const Weight weight = state.level.graph.weight(u);
  BlockLoads& loads = blocks_.loads();
  rater_.gather(state, u);
  const BlockId block = rater_
                            .best(state, u,
                                  [&](BlockId b) {
                                    // What lies between a block's share and its limit is kept for
                                    // refinement.
                                    return loads.fits(b, weight) &&
                                           (blocks_.within_share(b, weight) || rater_.to(b) == 0);
                                  })
                            .to;
  if (block != kNoBlock) return block;
  return finest || loads.fits(loads.lightest(), weight) ? loads.lightest() : kNoBlock;
}

void MultilevelFennel::refine(const LevelState& state) {
  const Graph& graph = state.level.graph;
  active_.assign(state.border.begin(), state.border.end());
  const int rounds = state.model.has_hubs ? kRoundsWithHubs : kRefinementRounds;
  bool moved = true;
  for (int round = 0; moved && round < rounds; ++round) {
    moved = false;
    for (NodeId u = 0; u < graph.nodes(); ++u) {
      if (active_[u] == 0) continue;
      active_[u] = 0;
      if (state.blocks[u] == kNoBlock || state.is_fixed(u) || !improve(state, u)) continue;
      moved = true;
      for (const NodeId v : graph.neighbors(u)) active_[v] = state.border[v] = 1;
    }
  }
}

bool MultilevelFennel::improve(const LevelState& state, NodeId u) {
  const Weight weight = state.level.graph.weight(u);
  const BlockId from = state.blocks[u];
  BlockLoads& loads = blocks_.loads();
  const multilevel::Connections connections = rater_.gather(state, u);
  const bool overloaded = weight > 0 && !loads.fits(from, 0);
  if (!overloaded && connections.size() == (rater_.to(from) > 0 ? 1U : 0U)) {
    state.border[u] = 0;
    return false;
  }
  const Rater::Move move = rater_.best(state, u, [&](BlockId b) { return loads.fits(b, weight); });
  if (move.to == kNoBlock || (move.gain <= 0 && !overloaded)) return false;
  blocks_.add(from, -state.fennel_weight(u));
  blocks_.add(move.to, state.fennel_weight(u));
  state.blocks[u] = move.to;
  return true;
}

}  // namespace sluice::buffered
