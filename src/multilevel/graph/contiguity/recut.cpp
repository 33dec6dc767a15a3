#include "multilevel/graph/contiguity/recut.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "containers/collections.hpp"
#include "containers/rating_map.hpp"
#include "multilevel/graph/contiguity/spanning_tree.hpp"
#include "multilevel/graph/refinement/block_lists.hpp"

namespace sluice::multilevel {
namespace {

class Recutter {
 public:
  /// It mends either the overload or, without adding to that, the shortfall.
  Recutter(Assignment& state, bool fills, std::uint64_t seed, Threads& threads)
      : state_(state),
        fills_(fills),
        loads_(state.loads),
        tree_(state.graph, threads),
        random_(seed),
        members_(state, threads),
        visits_(loads_.count(), 0),
        beside_(loads_.count()) {}

  void run() {
    const auto nodes = static_cast<std::int64_t>(state_.graph.nodes() + state_.graph.entries());
    work_left_ = kPasses * nodes + kLeastWork;
    for (bool has_gained = true; has_gained && work_left_ > 0;) {
      has_gained = false;
      for (BlockId b = 0; b < loads_.blocks() && --work_left_ > 0; ++b) {
        heartbeat_at(b);
        for (int attempt = 0; attempt < kAttempts && fault(b) > 0; ++attempt) {
          has_gained |= relieve(b);
        }
      }
    }
  }

 private:
  static constexpr std::int64_t kPasses = 10;
  static constexpr std::int64_t kLeastWork = 1 << 18;
  static constexpr int kAttempts = 3;
  static constexpr int kLongestChain = 24;
  static constexpr std::size_t kMostPartners = 8;
  static constexpr double kLackPerExcess = 0.5;
  static constexpr double kNoise = 1e-6;

  /// A way to part two blocks: the nodes that change sides.
  struct Parting {
    /// The faults that are left, and the growth of the cut.
    std::tuple<double, Weight> rank{std::numeric_limits<double>::infinity(), 0};
    BlockId partner = kNoBlock;
    Vector<NodeId> movers;
  };

  [[nodiscard]] double excess(BlockId b, std::span<const Weight> loads) const {
    double sum = 0;
    for (std::size_t c = 0; c < loads.size(); ++c) {
      sum +=
          loads_.scale(c) * static_cast<double>(std::max<Weight>(0, loads[c] - loads_.limit(b, c)));
    }
    return sum;
  }
  [[nodiscard]] double lack(BlockId b, Weight load) const {
    return static_cast<double>(std::max<Weight>(0, loads_.floor(b) - load));
  }
  /// What is to be mended in the block.
  [[nodiscard]] double fault(BlockId b) const {
    if (fills_) return lack(b, loads_.load(b));
    double sum = 0;
    for (std::size_t c = 0; c < state_.level.constraints; ++c) {
      sum += loads_.scale(c) * static_cast<double>(std::max<Weight>(0, -loads_.room(b, c)));
    }
    return sum;
  }

  /// Passes the fault along a chain of blocks, which is kept up to where it had fallen most.
  bool relieve(BlockId block) {
    undo_.clear();
    Vector<BlockId> chain;
    double change = 0;
    double best = 0;
    std::size_t kept = 0;
    for (int step = 0; step < kLongestChain && fault(block) > 0 && work_left_ > 0; ++step) {
      chain.push_back(block);
      ++visits_[block];
      const Parting parting = best_parting(block);
      if (parting.partner == kNoBlock) break;
      change -= fault(block) + fault(parting.partner);
      for (const NodeId u : parting.movers) {
        undo_.push_back({u, state_.blocks[u]});
        move(u, state_.blocks[u] == block ? parting.partner : block);
      }
      change += fault(block) + fault(parting.partner);
      if (change < best - kNoise) std::tie(best, kept) = std::pair(change, undo_.size());
      block = parting.partner;
    }
    for (; undo_.size() > kept; undo_.pop_back()) move(undo_.back().node, undo_.back().block);
    for (const BlockId b : chain) visits_[b] = 0;
    return kept > 0;
  }

  void move(NodeId u, BlockId to) {
    state_.move(u, to);
    members_.note_move(u);
  }

  Parting best_parting(BlockId block) {
    beside_.clear();
    for (const NodeId u : members_.of(block)) {
      work_left_ -= static_cast<std::int64_t>(state_.graph.degree(u)) + 1;
      state_.graph.for_each_neighbor(u,
                                     [&](NodeId v, Weight w) { beside_.add(state_.blocks[v], w); });
    }
    Vector<std::tuple<int, Weight, BlockId>> partners;
    for (const RatingMap::Entry& entry : beside_) {
      const auto b = static_cast<BlockId>(entry.key);
      if (b != block)
        partners.emplace_back(visits_[b], fills_ ? loads_.room(b) : -loads_.room(b), b);
    }
    std::ranges::sort(partners);
    partners.resize(std::min(partners.size(), kMostPartners));
    Parting best;
    for (const auto& [visits, fullness, partner] : partners) {
      // The chain turns back only where it has to.
      if (best.partner != kNoBlock &&
          (visits > visits_[best.partner] || std::get<0>(best.rank) == 0))
        break;
      consider(block, partner, best);
    }
    return best;
  }

  /// Tries each edge of a tree of the two blocks, with either side for `block`, which must fit.
  void consider(BlockId block, BlockId partner, Parting& best) {
    const std::span<const NodeId> own_nodes = members_.of(block);
    const std::span<const NodeId> others = members_.of(partner);
    Vector<NodeId> nodes(own_nodes.begin(), own_nodes.end());
    nodes.insert(nodes.end(), others.begin(), others.end());
    for (const NodeId u : nodes)
      work_left_ -= static_cast<std::int64_t>(state_.graph.degree(u)) + 1;
    if (!tree_.span(nodes, random_)) return;
    const Vector<Weight> cuts = tree_.cuts();
    const std::size_t weights = state_.level.constraints;
    // Running sums by place: each weight, and then the nodes fixed in either block.
    const std::size_t width = weights + 2;
    Vector<Weight> sums((nodes.size() + 1) * width, 0);
    for (NodeId place = 0; place < tree_.size(); ++place) {
      const NodeId u = tree_.node(place);
      Weight* const next = &sums[(place + 1) * width];
      std::copy_n(next - width, width, next);
      for (std::size_t c = 0; c < weights; ++c) next[c] += state_.level.weight(u, c);
      if (state_.level.is_fixed(u)) ++next[weights + (state_.blocks[u] == block ? 0 : 1)];
    }
    Vector<Weight> inside(width);
    Vector<Weight> outside(width);
    NodeId chosen = 0;
    bool is_inside = false;
    for (NodeId place = 1; place < tree_.size(); ++place) {
      for (std::size_t c = 0; c < width; ++c) {
        inside[c] = sums[tree_.end(place) * width + c] - sums[place * width + c];
        outside[c] = sums[nodes.size() * width + c] - inside[c];
      }
      for (const bool takes_subtree : {true, false}) {
        const std::span<const Weight> own = takes_subtree ? inside : outside;
        const std::span<const Weight> rest = takes_subtree ? outside : inside;
        if (own[weights + 1] > 0 || rest[weights] > 0 || excess(block, own.first(weights)) > 0)
          continue;
        const double passed_on = excess(partner, rest.first(weights));
        if (fills_ && passed_on + lack(block, own[0]) > 0) continue;
        const std::tuple rank(
            passed_on + kLackPerExcess * (lack(block, own[0]) + lack(partner, rest[0])),
            cuts[place] - beside_[partner]);
        if (rank >= best.rank) continue;
        best.rank = rank;
        chosen = place;
        is_inside = takes_subtree;
      }
    }
    if (chosen == 0) return;
    best.partner = partner;
    best.movers.clear();
    for (NodeId place = 0; place < tree_.size(); ++place) {
      const bool is_own = (place >= chosen && place < tree_.end(chosen)) == is_inside;
      if (is_own != (state_.blocks[tree_.node(place)] == block))
        best.movers.push_back(tree_.node(place));
    }
  }

  Assignment& state_;
  bool fills_;
  const Loads& loads_;
  SpanningTree tree_;
  Random random_;
  BlockMembers members_;
  Vector<int> visits_;  ///< By the present chain.
  RatingMap beside_;    ///< The edges from the block at hand to each other.
  Vector<Placement> undo_;
  std::int64_t work_left_ = 0;
};

}  // namespace

void recut_overloaded_blocks(Assignment& state, std::uint64_t seed, Threads& threads) {
  if (state.loads.overload() > 0) Recutter(state, false, seed, threads).run();
}

void recut_light_blocks(Assignment& state, std::uint64_t seed, Threads& threads) {
  if (state.loads.shortfall() > 0) Recutter(state, true, seed, threads).run();
}

}  // namespace sluice::multilevel
