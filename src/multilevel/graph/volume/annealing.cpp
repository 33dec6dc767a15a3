#include "multilevel/graph/volume/annealing.hpp"

#include <bit>

#include "containers/node_set.hpp"
#include "core/random.hpp"
#include "multilevel/graph/contiguity/branches.hpp"
#include "multilevel/graph/refinement/refiner.hpp"
#include "multilevel/graph/volume/pin_counts.hpp"

namespace sluice::multilevel {
namespace {

/// Close to -log2 of a uniform draw, without a function that differs between machines.
double exponential_draw(std::uint32_t bits) {
  const int zeros = std::countl_zero(bits | 1);
  return zeros + 2 - static_cast<double>(bits << zeros) * 0x1p-31;
}

class VolumeAnnealer {
 public:
  VolumeAnnealer(Assignment& state, const Job& job, const Problem& problem, std::uint64_t seed)
      : state_(state),
        limits_(job.limits),
        threads_(job.context.threads),
        model_(*problem.volume),
        previous_(problem.previous),
        counts_(model_, state.blocks, state.loads.blocks()),
        active_(NodeSet::all(state.graph.nodes())),
        random_(seed) {
    if (problem.contiguous) branches_.emplace(state, job.context.threads);
    if (previous_.empty()) return;
    price_ = problem.migration_cost *
             static_cast<double>(model_.volume(state.blocks, state.loads.blocks())) /
             static_cast<double>(std::max<Weight>(1, state.graph.total_node_weight()));
  }

  void run(const VolumeSettings& settings) {
    sweep(0);
    const Vector<BlockId> greedy(state_.blocks.begin(), state_.blocks.end());
    const double overload = state_.loads.overload();
    const bool may_overfill = overload == 0 && state_.level.constraints == 1 && !branches_;
    for (const bool overfills : {true, false}) {
      if (overfills && !may_overfill) continue;
      if (cool(settings, overfills) >= 0 && state_.loads.overload() <= overload) return;
      move_to(greedy);
    }
  }

 private:
  /// The last sweeps keep the limits, and mend what restoring them has cost.
  static constexpr int kStrictSweeps = 2;

  /// Returns the gain. A full block can trade nodes only if it `overfills` for a while.
  double cool(const VolumeSettings& settings, bool overfills) {
    const double size = typical_size();
    const double mean_weight =
        std::max(1.0, static_cast<double>(state_.graph.total_node_weight())) / state_.graph.nodes();
    stiffness_ = overfills ? settings.stiffness * size / (mean_weight * mean_weight) : 0;
    const int sweeps = std::max(kStrictSweeps, sweeps_for(settings));
    double gain = 0;
    for (int left = sweeps - 1; left >= 0; --left) {
      if (left < kStrictSweeps && std::exchange(stiffness_, 0) > 0) gain += restore_limits();
      gain += sweep(settings.heat * size * left / sweeps);
    }
    return gain;
  }

  double restore_limits() {
    if (state_.loads.overload() == 0) return 0;
    Vector<BlockId> blocks(state_.blocks.begin(), state_.blocks.end());
    Assignment copy(state_.level, blocks, limits_);
    rebalance_level(copy, nullptr, threads_);
    return move_to(blocks);
  }

  double move_to(std::span<const BlockId> blocks) {
    double gain = 0;
    for (NodeId u = 0; u < blocks.size(); ++u) {
      if (blocks[u] == state_.blocks[u]) continue;
      gain += gain_of_move(u, state_.blocks[u], blocks[u]);
      move(u, blocks[u]);
    }
    return gain;
  }

  void move(NodeId u, BlockId to) {
    counts_.move(u, state_.blocks[u], to);
    state_.move(u, to);
    active_.insert(u);
    for (const NodeId v : state_.graph.neighbors(u)) active_.insert(v);
  }

  /// A block's overload costs its square, like a spring.
  [[nodiscard]] double strain_of_move(NodeId u, BlockId from, BlockId to) const {
    const auto square = [](Weight room) {
      const auto overload = static_cast<double>(std::min<Weight>(room, 0));
      return overload * overload;
    };
    const Weight weight = state_.graph.weight(u);
    const Weight left = state_.loads.room(from);
    const Weight entered = state_.loads.room(to);
    return stiffness_ *
           (square(entered - weight) - square(entered) + square(left + weight) - square(left));
  }

  /// Of the nodes at the border, since large ones are kept away from it.
  [[nodiscard]] double typical_size() const {
    double sum = 0;
    const Adjacency pins = model_.by_pin();
    active_.for_each(0, pins.rows, [&](NodeId u) {
      sum += static_cast<double>(model_.size(pins.row(u).front()));
    });
    return sum / std::max<NodeId>(1, active_.count());
  }

  [[nodiscard]] int sweeps_for(const VolumeSettings& settings) const {
    double border = 1;
    active_.for_each(0, state_.graph.nodes(),
                     [&](NodeId u) { border += static_cast<double>(state_.graph.degree(u)); });
    const double affordable =
        settings.effort * static_cast<double>(state_.graph.entries()) / border;
    return static_cast<int>(std::min<double>(affordable, settings.most_sweeps));
  }

  /// The block of a random neighbour that is in another, or kNoBlock.
  [[nodiscard]] BlockId pick_target(NodeId u, std::uint64_t bits) const {
    const EdgeId degree = state_.graph.degree(u);
    EdgeId place = scale_down(bits, degree);
    for (EdgeId left = degree; left > 0; --left) {
      const BlockId block = state_.blocks[state_.graph.neighbor(u, place)];
      if (block != state_.blocks[u]) return block;
      place = place + 1 == degree ? 0 : place + 1;
    }
    return kNoBlock;
  }

  [[nodiscard]] double gain_of_move(NodeId u, BlockId from, BlockId to) const {
    const auto gain = static_cast<double>(counts_.gain(u, from, to));
    if (previous_.empty()) return gain;
    const int returns = (previous_[u] == to ? 1 : 0) - (previous_[u] == from ? 1 : 0);
    return gain + price_ * returns * static_cast<double>(state_.graph.weight(u));
  }

  double sweep(double heat) {
    double total = 0;
    const NodeSet nodes = active_;
    nodes.for_each(0, state_.graph.nodes(), [&](NodeId u) {
      const std::uint64_t bits = random_.next();
      const BlockId from = state_.blocks[u];
      const BlockId to = state_.level.is_fixed(u) ? kNoBlock : pick_target(u, bits);
      if (to == kNoBlock) return active_.erase(u);
      if ((stiffness_ == 0 && !state_.loads.fits(u, to)) || !state_.loads.can_spare(u, from))
        return;
      const double gain = gain_of_move(u, from, to);
      const double tolerated = heat * exponential_draw(static_cast<std::uint32_t>(bits));
      if (strain_of_move(u, from, to) - gain > tolerated) return;
      if (branches_ && !branches_->can_leave(u)) return;
      move(u, to);
      total += gain;
    });
    return total;
  }

  Assignment& state_;
  std::span<const Weight> limits_;
  Threads& threads_;
  const VolumeModel& model_;
  std::span<const BlockId> previous_;
  double price_ = 0;      ///< Of a unit of weight that leaves its previous block.
  double stiffness_ = 0;  ///< With 0, the limits are strict.
  PinCounts counts_;
  NodeSet active_;  ///< Every free node at a border, and maybe others.
  std::optional<BranchFinder> branches_;
  Random random_;
};

}  // namespace

void anneal_volume(Assignment& state, const Job& job, const Problem& problem, std::uint64_t seed) {
  VolumeAnnealer(state, job, problem, seed).run(job.preset.volume);
}

}  // namespace sluice::multilevel
