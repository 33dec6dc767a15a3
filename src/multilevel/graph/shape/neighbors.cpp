#include "multilevel/graph/shape/neighbors.hpp"

#include <algorithm>
#include <tuple>

#include "containers/collections.hpp"
#include "containers/rating_map.hpp"
#include "containers/sorting.hpp"
#include "multilevel/graph/contiguity/branches.hpp"
#include "multilevel/graph/refinement/border_moves.hpp"

namespace sluice::multilevel {
namespace {

/// The edges between each two blocks, and how many blocks each one touches.
class Contacts {
 public:
  explicit Contacts(const Assignment& state) : degrees_(state.loads.count(), 0) {
    for (NodeId u = 0; u < state.graph.nodes(); ++u) {
      for (const NodeId v : state.graph.neighbors(u)) {
        if (v < u) change(state.blocks[u], state.blocks[v], 1);
      }
    }
  }

  [[nodiscard]] std::int64_t edges(BlockId a, BlockId b) const {
    const auto found = edges_.find(key_of(a, b));
    return found == edges_.end() ? 0 : found->second;
  }
  [[nodiscard]] NodeId degree(BlockId b) const { return degrees_[b]; }
  [[nodiscard]] NodeId largest_degree() const { return std::ranges::max(degrees_); }
  /// The sum of the degrees' fourth powers, in which the largest ones count most.
  [[nodiscard]] WideWeight crowding() const { return crowding_; }
  [[nodiscard]] std::int64_t mean_edges() const {
    return total_ / std::max<std::int64_t>(1, pairs_);
  }

  void change(BlockId a, BlockId b, int by) {
    if (a == b) return;
    total_ += by;
    std::int64_t& count = edges_[key_of(a, b)];
    const bool flips = count == 0 || count + by == 0;
    count += by;
    if (!flips) return;
    pairs_ += by;
    for (NodeId* const degree : {&degrees_[a], &degrees_[b]}) {
      crowding_ -= fourth_power(*degree);
      crowding_ += fourth_power(*degree += by);
    }
  }

 private:
  static std::uint64_t key_of(BlockId a, BlockId b) {
    return static_cast<std::uint64_t>(std::min(a, b)) << 32 | std::max(a, b);
  }
  static WideWeight fourth_power(NodeId degree) {
    return WideWeight{degree} * degree * degree * degree;
  }

  HashMap<std::uint64_t, std::int64_t> edges_;
  Vector<NodeId> degrees_;
  WideWeight crowding_ = 0;
  std::int64_t total_ = 0;
  std::int64_t pairs_ = 0;
};

class NeighborShedder {
 public:
  NeighborShedder(Assignment& state, const Hierarchy* hierarchy, bool keeps_pieces,
                  Threads& threads)
      : state_(state), moves_(state, hierarchy), contacts_(state), thirds_(state.loads.count()) {
    if (keeps_pieces) branches_.emplace(state, threads);
  }

  void run() {
    for (int round = 0; round < kMostRounds; ++round) {
      const WideWeight before = contacts_.crowding();
      end_weak_contacts();
      smooth();
      if (contacts_.crowding() == before) return;
    }
  }

 private:
  static constexpr int kMostRounds = 6;
  static constexpr int kSmoothingPasses = 3;
  /// So many of the blocks beside a contact are tried as its heir.
  static constexpr std::size_t kMostThirds = 4;
  /// A contact is weak below this fraction of the mean's edges. Larger ones cost too much cut, and
  /// are given up only by the blocks that have the most neighbours.
  static constexpr double kWeak = 0.25;
  static constexpr double kWeakForCrowded = 1;

  /// A node at a weak contact, on its own block's side.
  struct Touch {
    std::int64_t edges;
    BlockId own;
    BlockId other;
    NodeId node;
    auto operator<=>(const Touch&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  [[nodiscard]] bool is_weak(BlockId a, BlockId b) const {
    const bool is_crowded = std::max(contacts_.degree(a), contacts_.degree(b)) + 1 >= largest_;
    const auto edges = static_cast<double>(contacts_.edges(a, b));
    return edges > 0 && edges <= (is_crowded ? kWeakForCrowded : kWeak) *
                                     static_cast<double>(contacts_.mean_edges());
  }

  void end_weak_contacts() {
    largest_ = contacts_.largest_degree();
    Vector<Touch> touches;
    for (NodeId u = 0; u < state_.graph.nodes(); ++u) {
      const BlockId own = state_.blocks[u];
      for (const Connection& other : moves_.connections_of(u)) {
        if (other.block == own || !is_weak(own, other.block)) continue;
        touches.push_back({contacts_.edges(own, other.block), own, other.block, u});
      }
    }
    long_sort(touches);
    // Around hubs every block touches every other, and trials would take far longer than a run.
    work_left_ = static_cast<std::int64_t>(state_.graph.entries()) + (1 << 16);
    for (std::size_t end = 0; end < touches.size() && work_left_ > 0;) {
      const BlockId own = touches[end].own;
      const BlockId other = touches[end].other;
      side_.clear();
      for (; end < touches.size() && touches[end].own == own && touches[end].other == other;
           ++end) {
        if (state_.blocks[touches[end].node] == own) side_.push_back(touches[end].node);
      }
      if (is_weak(own, other)) end_contact(own, other);
    }
  }

  /// Gives the side to the block that leaves the least crowding, if any leaves less than there is.
  void end_contact(BlockId own, BlockId other) {
    std::tuple<WideWeight, Weight, BlockId> best(contacts_.crowding(), -kMaxWeightSum, kNoBlock);
    for (const BlockId third : thirds_beside(own, other)) {
      if (const std::optional<Weight> gain = hand_over(third); gain && !is_crowded_anew(third)) {
        best = std::min(best, std::tuple(contacts_.crowding(), -*gain, third));
      }
      for (; !moved_.empty(); moved_.pop_back()) move(moved_.back(), own);
    }
    if (std::get<2>(best) != kNoBlock) hand_over(std::get<2>(best));
    moved_.clear();
  }

  [[nodiscard]] bool is_crowded_anew(BlockId third) const {
    return contacts_.degree(third) > largest_ ||
           std::any_of(thirds_.begin(), thirds_.end(), [&](const RatingMap::Entry& beside) {
             return contacts_.degree(static_cast<BlockId>(beside.key)) > largest_;
           });
  }

  Vector<BlockId> thirds_beside(BlockId own, BlockId other) {
    thirds_.clear();
    for (const NodeId u : side_) {
      work_left_ -= static_cast<std::int64_t>(state_.graph.degree(u));
      for (const NodeId v : state_.graph.neighbors(u)) thirds_.add(state_.blocks[v], 1);
    }
    Vector<BlockId> blocks;
    for (const RatingMap::Entry& entry : thirds_) {
      const auto b = static_cast<BlockId>(entry.key);
      if (b != own && b != other) blocks.push_back(b);
    }
    std::ranges::sort(blocks, {}, [&](BlockId b) { return std::pair(-thirds_[b], b); });
    blocks.resize(std::min(blocks.size(), kMostThirds));
    return blocks;
  }

  /// Moves the side, and returns the gain if all of it has moved.
  std::optional<Weight> hand_over(BlockId to) {
    Weight gain = 0;
    for (std::size_t before = kNoNode; moved_.size() < side_.size();) {
      if (std::exchange(before, moved_.size()) == moved_.size()) return std::nullopt;
      for (const NodeId u : side_) {
        if (state_.blocks[u] == to) continue;
        work_left_ -= static_cast<std::int64_t>(state_.graph.degree(u));
        if (!may_move(u, to)) return std::nullopt;
        if (branches_ && !(touches(u, to) && branches_->can_leave(u))) continue;
        gain += moves_.gain(u, to);
        move(u, to);
        moved_.push_back(u);
      }
    }
    return gain;
  }

  [[nodiscard]] bool may_move(NodeId u, BlockId to) const {
    return !state_.level.is_fixed(u) && state_.loads.fits(u, to) &&
           state_.loads.can_spare(u, state_.blocks[u]);
  }

  [[nodiscard]] bool touches(NodeId u, BlockId b) const {
    return std::ranges::any_of(state_.graph.neighbors(u),
                               [&](NodeId v) { return state_.blocks[v] == b; });
  }

  void move(NodeId u, BlockId to) {
    for (const NodeId v : state_.graph.neighbors(u)) {
      contacts_.change(state_.blocks[u], state_.blocks[v], -1);
      contacts_.change(to, state_.blocks[v], 1);
    }
    state_.move(u, to);
  }

  /// Greedy moves that gain, and make no new contact.
  void smooth() {
    for (int pass = 0, moved = 1; pass < kSmoothingPasses && moved > 0; ++pass) {
      moved = 0;
      for (NodeId u = 0; u < state_.graph.nodes(); ++u) {
        const Move<Weight> best = moves_.best(u, [&](BlockId b) { return may_move(u, b); });
        if (best.gain <= 0) continue;
        const auto is_new = [&](const Connection& beside) {
          return beside.block != best.to && contacts_.edges(best.to, beside.block) == 0;
        };
        if (std::ranges::any_of(moves_.connections_of(u), is_new)) continue;
        if (branches_ && !branches_->can_leave(u)) continue;
        move(u, best.to);
        ++moved;
      }
    }
  }

  Assignment& state_;
  BorderMoves moves_;
  Contacts contacts_;
  std::optional<BranchFinder> branches_;
  RatingMap thirds_;
  Vector<NodeId> side_;
  Vector<NodeId> moved_;
  NodeId largest_ = 0;  ///< The most neighbours of a block when the round began.
  std::int64_t work_left_ = 0;
};

}  // namespace

void shed_neighbors(Assignment& state, const Hierarchy* hierarchy, bool keeps_pieces,
                    Threads& threads) {
  NeighborShedder(state, hierarchy, keeps_pieces, threads).run();
}

NodeId most_neighbors(const Assignment& state) { return Contacts(state).largest_degree(); }

}  // namespace sluice::multilevel
