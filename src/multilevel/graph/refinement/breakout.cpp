// Nodes with the same weights are of one kind. The search only counts the kinds in each block, so
// its detours cancel out and cost no cut. The nodes that carry out its net result are chosen last.
#include "multilevel/graph/refinement/breakout.hpp"

#include <algorithm>
#include <array>
#include <compare>
#include <utility>

#include "containers/collections.hpp"
#include "containers/node_heap.hpp"
#include "core/random.hpp"
#include "multilevel/graph/refinement/border_moves.hpp"

namespace sluice::multilevel {
namespace {

/// One node of a kind changes its block.
struct Transfer {
  NodeId kind;
  BlockId from;
  BlockId to;
};

/// For each free node the first with the same weights, and kNoNode for the others.
Vector<NodeId> kinds_of_nodes(const Assignment& state) {
  const Level& level = state.level;
  const auto compare = [&](NodeId u, NodeId v) {
    std::size_t c = 0;
    while (c + 1 < level.constraints && level.weight(u, c) == level.weight(v, c)) ++c;
    return level.weight(u, c) <=> level.weight(v, c);
  };
  const auto less = [&](NodeId u, NodeId v) { return std::is_lt(compare(u, v)); };
  Set<NodeId, decltype(less)> firsts(less);
  Vector<NodeId> kinds(level.nodes(), kNoNode);
  for (NodeId u = 0; u < level.nodes(); ++u) {
    heartbeat_at(u);
    if (!level.is_fixed(u) && state.loads.scaled_weight(u) > 0) kinds[u] = *firsts.insert(u).first;
  }
  return kinds;
}

/// Each bound has a penalty. A block at fault makes the exchange that lowers the penalised faults
/// most, and if there is none, its broken bounds get dearer until one pays.
class Breakout {
 public:
  Breakout(const Assignment& state, std::span<const Weight> floors, std::span<const NodeId> kinds)
      : level_(state.level),
        loads_(state.loads),
        floors_(floors),
        bounds_(level_.constraints + 1),
        blocks_(loads_.count()),
        slacks_(loads_.count() * bounds_),
        penalties_(loads_.count() * bounds_, 1),
        faults_(bounds_, 0) {
    Map<std::pair<BlockId, NodeId>, NodeId> counts;
    for (NodeId u = 0; u < level_.nodes(); ++u) {
      const BlockId own = state.blocks[u];
      if (kinds[u] != kNoNode) ++counts[{own, kinds[u]}];
      for (const NodeId v : state.graph.neighbors(u)) {
        if (state.blocks[v] != own) note_contact(blocks_[own].beside, state.blocks[v]);
      }
    }
    Pacemaker pacemaker;
    for (const auto& [key, count] : counts) {
      pacemaker.step();
      blocks_[key.first].piles.push_back({key.second, count});
    }
    for (BlockId b = 0; b < loads_.blocks(); ++b) count_faults(b, 1);
  }

  /// The way to the best state that was seen.
  Vector<Transfer> run() {
    const std::int64_t nodes = level_.nodes();
    const std::int64_t patience = std::min(kMostPatience, kPatiencePerNode * nodes);
    const std::int64_t most_work = kSpellsOfPatience * patience + kWorkPerNode * nodes;
    std::pair best = rank();
    std::size_t kept = 0;
    for (std::int64_t end = patience; !waiting_.empty() && work_ < std::min(end, most_work);) {
      heartbeat();
      const BlockId block = waiting_.front();
      waiting_.pop_front();
      blocks_[block].waits = false;
      if (price(block) == 0) continue;
      // Neighbours keep the blocks compact, and single nodes cost less cut than bundles.
      if (!exchange(block, blocks_[block].beside, 1) &&
          !exchange(block, partners_for(block, kMostPartners), 1) &&
          !exchange(block, partners_for(block, kPartnersForBundles), kLargestBundle)) {
        raise_penalties(block);
      }
      if (rank() >= best) continue;
      best = rank();
      kept = log_.size();
      end = work_ + patience;
    }
    log_.resize(kept);
    return std::move(log_);
  }

 private:
  // Work is counted in exchanges that are rated, of some ten nanoseconds each. More finds rarer
  // solutions, and is all spent where there is none.
  static constexpr std::int64_t kPatiencePerNode = 1 << 15;
  static constexpr std::int64_t kMostPatience = 1 << 23;
  static constexpr std::int64_t kSpellsOfPatience = 4;
  static constexpr std::int64_t kWorkPerNode = 256;
  static constexpr std::int64_t kWorkPerOffer = 4;
  /// A step looks at so many partners, and offers of each block. More make fewer, better steps.
  static constexpr std::size_t kMostPartners = 8;
  static constexpr std::size_t kPartnersForBundles = 2;
  static constexpr std::size_t kMostOffers = 16;
  /// So many blocks are drawn in search of a partner that has what another lacks.
  static constexpr int kDrawsPerPartner = 8;
  /// Weights such as 5 and 7 differ by 1 only in bundles.
  static constexpr NodeId kLargestBundle = 4;
  /// Faster growth leaves a dead end sooner, and by a worse way.
  static constexpr double kPenaltyGrowth = 1.25;
  static constexpr double kMostPenalty = 1e6;
  static constexpr double kNoise = 1e-9;

  struct Pile {
    NodeId kind;
    NodeId count;
  };
  struct Block {
    Vector<Pile> piles;      ///< By kind.
    Vector<BlockId> beside;  ///< Some of the blocks that it touched at the start.
    bool waits = false;
  };
  /// Nodes that a block could give.
  struct Bundle {
    std::array<NodeId, kLargestBundle> kinds{};
    NodeId size = 0;
  };
  /// The first is empty.
  struct Offers {
    Vector<Bundle> bundles;
    Vector<Weight> weights;  ///< For each bundle and constraint.
  };

  static void note_contact(Vector<BlockId>& beside, BlockId other) {
    if (beside.size() == kMostPartners || std::ranges::count(beside, other) > 0) return;
    beside.push_back(other);
  }

  /// The bounds are the limits, and then the floor.
  [[nodiscard]] bool is_floor(std::size_t bound) const { return bound == level_.constraints; }
  [[nodiscard]] double scale(std::size_t bound) const {
    return is_floor(bound) ? 1 : loads_.scale(bound);
  }
  /// By how much the block keeps the bound.
  [[nodiscard]] Weight slack(BlockId b, std::size_t bound) const {
    if (!is_floor(bound)) return loads_.room(b, bound);
    return loads_.load(b) - (floors_.empty() ? 0 : floors_[b]);
  }
  /// The block's penalised faults once it has given and taken so much of each weight.
  [[nodiscard]] double price(BlockId b, const Weight* given, const Weight* taken) const {
    double sum = 0;
    for (std::size_t bound = 0; bound < bounds_; ++bound) {
      const Weight freed = is_floor(bound) ? taken[0] - given[0] : given[bound] - taken[bound];
      const Weight left = slacks_[b * bounds_ + bound] + freed;
      if (left < 0)
        sum -= penalties_[b * bounds_ + bound] * scale(bound) * static_cast<double>(left);
    }
    return sum;
  }
  /// As it is: to give and take the same changes nothing.
  [[nodiscard]] double price(BlockId b) const { return price(b, faults_.data(), faults_.data()); }
  /// The overload and the shortfall.
  [[nodiscard]] std::pair<double, Weight> rank() const {
    double overload = 0;
    for (std::size_t c = 0; !is_floor(c); ++c) {
      overload += scale(c) * static_cast<double>(faults_[c]);
    }
    return {overload, faults_.back()};
  }

  /// Adds the block's faults to the sums (sign 1), or takes them out (sign -1).
  void count_faults(BlockId b, int sign) {
    for (std::size_t bound = 0; bound < bounds_; ++bound) {
      slacks_[b * bounds_ + bound] = slack(b, bound);
      faults_[bound] += sign * std::max<Weight>(0, -slack(b, bound));
    }
    if (sign > 0 && price(b) > 0) enqueue(b);
  }

  void enqueue(BlockId b) {
    if (!std::exchange(blocks_[b].waits, true)) waiting_.push_back(b);
  }

  void raise_penalties(BlockId b) {
    enqueue(b);
    for (std::size_t bound = 0; bound < bounds_; ++bound) {
      if (slack(b, bound) >= 0) continue;
      double& penalty = penalties_[b * bounds_ + bound];
      // Chance keeps two blocks from taking turns for ever.
      penalty = kPenaltyGrowth * penalty + random_.real();
      if (penalty < kMostPenalty) continue;
      std::ranges::fill(penalties_, 1);
      work_ += std::ssize(penalties_);
    }
  }

  /// Random blocks, if possible such as have slack wherever `block` is at fault.
  std::span<const BlockId> partners_for(BlockId block, std::size_t count) {
    const auto complements = [&](BlockId other) {
      for (std::size_t bound = 0; bound < bounds_; ++bound) {
        if (slack(block, bound) < 0 && slack(other, bound) <= 0) return false;
      }
      return true;
    };
    partners_.resize(count);
    for (BlockId& partner : partners_) {
      for (int draw = 0; draw < kDrawsPerPartner; ++draw) {
        ++work_;
        partner = random_.below(loads_.blocks());
        if (complements(partner)) break;
      }
    }
    return partners_;
  }

  /// Each kind alone if they are few enough, or else random bundles of up to `largest` nodes.
  void list_offers(BlockId b, NodeId largest, Offers& offers) {
    const Vector<Pile>& piles = blocks_[b].piles;
    const bool lists_all = piles.empty() || (largest == 1 && piles.size() <= kMostOffers);
    offers.bundles.assign(1 + (lists_all ? piles.size() : kMostOffers), {});
    offers.weights.assign(offers.bundles.size() * level_.constraints, 0);
    for (std::size_t i = 1; i < offers.bundles.size(); ++i) {
      Bundle& bundle = offers.bundles[i];
      const Pile* pile = nullptr;
      for (NodeId draws = 1 + random_.below(largest); draws > 0; --draws) {
        work_ += kWorkPerOffer;
        // Making change takes several of a kind.
        if (pile == nullptr || random_.coin()) {
          pile = &piles[lists_all ? i - 1 : random_.below(piles.size())];
        }
        if (std::count(bundle.kinds.begin(), bundle.kinds.begin() + bundle.size, pile->kind) ==
            pile->count) {
          continue;
        }
        bundle.kinds[bundle.size++] = pile->kind;
        for (std::size_t c = 0; c < level_.constraints; ++c) {
          offers.weights[i * level_.constraints + c] += level_.weight(pile->kind, c);
        }
      }
    }
  }

  /// Makes the best exchange that relieves the block, if one pays.
  bool exchange(BlockId block, std::span<const BlockId> partners, NodeId largest_bundle) {
    const double own_price = price(block);
    double most_saved = 0;
    BlockId chosen = kNoBlock;
    Bundle best_out;
    Bundle best_in;
    list_offers(block, largest_bundle, own_);
    for (const BlockId partner : partners) {
      if (partner == block) continue;
      list_offers(partner, largest_bundle, other_);
      work_ += std::ssize(own_.bundles) * std::ssize(other_.bundles);
      const double before = (1 - kNoise) * (own_price + price(partner));
      for (std::size_t i = 0; i < own_.bundles.size(); ++i) {
        const Weight* const given = &own_.weights[i * level_.constraints];
        for (std::size_t j = 0; j < other_.bundles.size(); ++j) {
          const Weight* const taken = &other_.weights[j * level_.constraints];
          const double own = price(block, given, taken);
          if (own >= own_price) continue;
          const double saved = before - own - price(partner, taken, given);
          const Bundle& out = own_.bundles[i];
          const Bundle& in = other_.bundles[j];
          if (saved <= most_saved || loads_.size(block) + in.size == out.size ||
              loads_.size(partner) + out.size == in.size) {
            continue;
          }
          most_saved = saved;
          chosen = partner;
          best_out = out;
          best_in = in;
        }
      }
    }
    if (chosen == kNoBlock) return false;
    for (const BlockId b : {block, chosen}) count_faults(b, -1);
    for (NodeId i = 0; i < best_out.size; ++i) apply({best_out.kinds[i], block, chosen});
    for (NodeId i = 0; i < best_in.size; ++i) apply({best_in.kinds[i], chosen, block});
    for (const BlockId b : {chosen, block}) count_faults(b, 1);
    return true;
  }

  void apply(const Transfer& transfer) {
    const auto [kind, from, to] = transfer;
    log_.push_back(transfer);
    loads_.move(kind, from, to);
    Vector<Pile>& source = blocks_[from].piles;
    const auto taken = std::ranges::lower_bound(source, kind, {}, &Pile::kind);
    if (--taken->count == 0) source.erase(taken);
    Vector<Pile>& target = blocks_[to].piles;
    auto given = std::ranges::lower_bound(target, kind, {}, &Pile::kind);
    if (given == target.end() || given->kind != kind) given = target.insert(given, {kind, 0});
    ++given->count;
  }

  const Level& level_;
  Loads loads_;
  std::span<const Weight> floors_;
  std::size_t bounds_;
  Vector<Block> blocks_;
  Vector<Weight> slacks_;     ///< For each block and bound.
  Vector<double> penalties_;  ///< Likewise.
  Vector<Weight> faults_;     ///< For each bound, over all blocks.
  Deque<BlockId> waiting_;
  Vector<Transfer> log_;
  Vector<BlockId> partners_;
  Offers own_;
  Offers other_;
  Random random_{0};
  std::int64_t work_ = 0;
};

/// Gives each block what the transfers give it in sum, by the moves that lose least.
void carry_out(std::span<const Transfer> transfers, std::span<const NodeId> kinds,
               Assignment& state, const Hierarchy* hierarchy) {
  using Quotas = Map<std::pair<NodeId, BlockId>, NodeId>;
  Quotas leaving;
  Quotas arriving;
  const auto use_up = [](Quotas& quotas, NodeId kind, BlockId block) {
    const auto found = quotas.find({kind, block});
    if (found == quotas.end()) return false;
    if (--found->second == 0) quotas.erase(found);
    return true;
  };
  for (const auto& [kind, from, to] : transfers) {
    if (!use_up(arriving, kind, from)) ++leaving[{kind, from}];
    if (!use_up(leaving, kind, to)) ++arriving[{kind, to}];
  }
  BorderMoves moves(state, hierarchy);
  const auto may_leave = [&](NodeId u) { return leaving.contains({kinds[u], state.blocks[u]}); };
  const auto best_move_of = [&](NodeId u) {
    Move<Weight> move = moves.best(u, [&](BlockId b) { return arriving.contains({kinds[u], b}); });
    if (move.to != kNoBlock) return move;
    move.to = arriving.lower_bound({kinds[u], 0})->first.second;
    move.gain = moves.gain(u, move.to);
    return move;
  };
  NodeHeap<Weight> heap;
  heap.grow(state.graph.nodes());
  for (NodeId u = 0; u < state.graph.nodes(); ++u) {
    heartbeat_at(u);
    if (may_leave(u)) heap.set(u, best_move_of(u).gain);
  }
  while (!leaving.empty()) {
    const Weight promised = heap.top_key();
    const NodeId u = heap.pop();
    if (!may_leave(u)) continue;
    const Move<Weight> move = best_move_of(u);
    if (move.gain < promised) {
      heap.set(u, move.gain);
      continue;
    }
    use_up(leaving, kinds[u], state.blocks[u]);
    use_up(arriving, kinds[u], move.to);
    state.move(u, move.to);
    for (const NodeId v : state.graph.neighbors(u)) {
      if (state.graph.degree(v) <= BorderMoves::kHubDegree && may_leave(v)) {
        heap.set(v, best_move_of(v).gain);
      }
    }
  }
}

}  // namespace

void exchange_in_chains(Assignment& state, std::span<const Weight> floors,
                        const Hierarchy* hierarchy) {
  const Vector<NodeId> kinds = kinds_of_nodes(state);
  const Vector<Transfer> transfers = Breakout(state, floors, kinds).run();
  if (!transfers.empty()) carry_out(transfers, kinds, state, hierarchy);
}

}  // namespace sluice::multilevel
