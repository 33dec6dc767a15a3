// Annealing, label propagation and localised FM, each on one chunk at a time.
#include "clustering/signed/local_search.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "containers/node_heap.hpp"

namespace sluice::signed_clustering {
namespace {

/// Nearly -ln of a uniform variate, read off its exponent and mantissa: unlike std::log it is the
/// same on every machine.
double exponential(Random& random) {
  const auto uniform = static_cast<double>(static_cast<std::int64_t>(random.next() >> 12) + 1);
  const auto below_one = std::bit_cast<std::int64_t>(0x1p52) - std::bit_cast<std::int64_t>(uniform);
  return static_cast<double>(below_one) * (0x1p-52 * 0.693);
}

/// Each node takes its best move if that loses at most an exponential variate whose mean is
/// `temperature`. At 0, a move that changes nothing is made half of the time.
std::size_t move_nodes(ChunkMover& mover, double temperature, Random& random) {
  constexpr double kMostAllowed = 0x1p61;
  const bool is_cold = temperature == 0;
  std::array<NodeId, kLookahead> candidates;
  std::array<Weight, kLookahead> allowed;
  std::size_t gains = 0;
  for (NodeId next = mover.begin(); next < mover.end();) {
    std::size_t count = 0;
    Random draws(random.next());
    for (const NodeId last = std::min(mover.end(), next + kLookahead); next < last; ++next) {
      const double loss = is_cold ? 0 : std::min(temperature * exponential(draws), kMostAllowed);
      candidates[count] = next;
      allowed[count] = static_cast<Weight>(loss);
      count += mover.least_loss(next) <= static_cast<Weight>(loss) ? 1 : 0;
    }
    for (std::size_t turn = 0; turn < count; ++turn) {
      mover.prefetch({candidates.data(), count}, turn);
      const ChunkMover::Move move = mover.best_move(candidates[turn], allowed[turn], random);
      if (move.target == kNoBlock || (is_cold && move.loss == 0 && random.coin())) continue;
      mover.apply(candidates[turn], move);
      gains += move.loss < 0 ? 1 : 0;
    }
  }
  return gains;
}

class RollbackSearch {
 public:
  RollbackSearch(ChunkMover& mover, Weight reach, Random& random)
      : mover_(mover),
        reach_(reach),
        random_(random),
        first_(mover.begin()),
        looks_(mover.end() - first_, kLooks) {
    gains_.grow(looks_.size());
  }

  /// Returns whether it gained.
  bool run_from(NodeId start) {
    const auto can_follow = [&](NodeId v) { return mover_.holds(v); };
    if (!is_open(start) || std::ranges::none_of(mover_.rows().row(start), can_follow)) return false;
    offer(start);
    bool gained = false;
    Weight loss = 0;
    while (!gains_.empty() && undo_.size() < kPatience) {
      const NodeId u = first_ + gains_.pop();
      std::uint8_t& looks = looks_[u - first_];
      if (looks == 0 || mover_.least_loss(u) > reach_ - loss) continue;
      --looks;
      const ChunkMover::Move move = mover_.best_move(u, reach_ - loss, random_);
      if (move.target == kNoBlock) continue;
      if (!gains_.empty() && -move.loss < gains_.top_key() && looks > 0) {
        gains_.set(u - first_, -move.loss);
        continue;
      }
      undo_.emplace_back(u, mover_.label(u));
      mover_.apply(u, move);
      looks = 0;
      loss += move.loss;
      if (loss < 0) {
        gained = true;
        loss = 0;
        undo_.clear();
      }
      for (const NodeId v : mover_.rows().row(u)) offer(v);
    }
    gains_.clear();
    for (; !undo_.empty(); undo_.pop_back()) mover_.place(undo_.back().first, undo_.back().second);
    return gained;
  }

 private:
  static constexpr std::size_t kPatience = 8;
  /// Over all searches a node is rated this often at most and moves once, so the work is O(m log
  /// n).
  static constexpr std::uint8_t kLooks = 8;

  [[nodiscard]] bool is_open(NodeId u) const {
    return mover_.holds(u) && looks_[u - first_] > 0 && mover_.least_loss(u) <= reach_;
  }

  void offer(NodeId u) {
    if (is_open(u)) gains_.set(u - first_, -std::max(mover_.least_loss(u), -kMaxWeightSum));
  }

  ChunkMover& mover_;
  Weight reach_;
  Random& random_;
  NodeId first_;  ///< The looks and the heap count the nodes from here.
  Vector<std::uint8_t> looks_;
  multilevel::NodeHeap<Weight> gains_;       ///< Estimates, checked as they reach the top.
  Vector<std::pair<NodeId, BlockId>> undo_;  ///< Nodes moved since the best cut, and whence.
};

std::size_t sweep_at(NodeMover& mover, double temperature, Random& random) {
  return mover.sweep(random.next(), [&](ChunkMover& chunk, Random& own) {
    return move_nodes(chunk, temperature, own);
  });
}

}  // namespace

void propagate_labels(NodeMover& mover, int max_rounds, Random& random) {
  for (int round = 0; round < max_rounds; ++round) {
    if (sweep_at(mover, 0, random) == 0) return;
  }
}

void search_with_rollback(NodeMover& mover, Weight reach, Random& random) {
  mover.sweep(random.next(), [&](ChunkMover& chunk, Random& own) {
    RollbackSearch search(chunk, reach, own);
    std::size_t gains = 0;
    for (NodeId u = chunk.begin(); u < chunk.end(); ++u) gains += search.run_from(u) ? 1 : 0;
    return gains;
  });
}

void anneal(NodeMover& mover, double hot, double cold, int sweeps, Random& random) {
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    sweep_at(mover, hot + (cold - hot) * (sweep + 0.5) / sweeps, random);
  }
}

}  // namespace sluice::signed_clustering
