#include "streaming/live/repair.hpp"

#include <cmath>

#include "containers/sorting.hpp"
#include "core/budget.hpp"
#include "streaming/live/global_repair.hpp"
#include "streaming/live/instalments.hpp"
#include "streaming/live/local_repair.hpp"
#include "streaming/live/placer.hpp"
#include "streaming/sketch/stored/retries.hpp"

namespace sluice::live {
namespace {

/// After so many changes for each node, a global repair is due. Its work is then in proportion to
/// them, and less than that of a local one.
constexpr double kChangesForGlobal = 1.0 / 8;
/// It is also due once the cut is this far above what the last one found, and above what that left,
/// unless hardly anything has changed.
constexpr double kTolerableOverFound = 1.3;
constexpr double kTolerableOverLeft = 1.05;
constexpr double kFewChanges = 1.0 / 256;
/// A better partition is not begun if it would take more repairs than this, unless balance needs
/// it.
constexpr double kMostInstalments = 64;
/// A global repair moves about this share of the nodes at least.
constexpr double kLeastGlobalMoves = 1.0 / 32;
/// The engine's time follows its memory, and it runs many times in a stream's life.
constexpr double kEngineShare = 0.5;
constexpr double kLeastEngineBytes = 3e6;

/// Lower is better.
struct Merit {
  Weight excess;                                   ///< Above the limits.
  BlockId empty;                                   ///< Blocks that should not be.
  double cost;                                     ///< The cut and the moves' price.
  auto operator<=>(const Merit&) const = default;  // NOLINT(modernize-use-nullptr)
};

class Repair {
 public:
  Repair(const RepairRequest& request, Layout& layout, MoveLog& moved)
      : request_(request),
        nodes_(request.nodes),
        layout_(layout),
        moved_(moved),
        threads_(request.context.threads),
        most_moves_(request.terms.most_moves.value_or(kMaxWeightSum)),
        limits_(aims()),
        plan_(make_plan()),
        job_{request.graph, nodes_, request.homes,  limits_, request.terms.move_price,
             request.seed,  plan_,  request.context} {}

  RepairOutcome run() {
    choose();
    if (has_proposed_) {
      const bool is_final = !outcome_.keeps_goal;
      const double left = is_final ? static_cast<double>(outcome_.cut) : 0;
      const double found = proposal_ ? static_cast<double>(proposal_->cut) : left;
      const double tolerable = std::max(kTolerableOverFound * found, kTolerableOverLeft * left);
      outcome_.verdict = {static_cast<Weight>(std::min(tolerable, 0x1p61)),
                          is_final ? excess_of(outcome_.layout ? *outcome_.layout : layout_) : 0};
    }
    return std::move(outcome_);
  }

 private:
  void choose() {
    layout_.index.update(request_.graph, layout_.blocks, threads_);
    outcome_.cut = layout_.index.cut();
    if (layout_.count() == 1 || nodes_.count == 0) return;
    outcome_.lacked_moves = most_moves_ == 0;
    if (most_moves_ == 0) return;
    if (has_changed_by(kChangesForGlobal)) propose(false);
    // The least that a local repair has to move is the excess.
    if (proposal_ && beats(static_cast<double>(excess_of(layout_)), true) && adopt()) return;
    if (request_.goal != nullptr && !has_proposed_ && approach(*request_.goal)) return;
    repair_here();
    const bool has_drifted = outcome_.cut > request_.verdict.tolerable_cut;
    if (needs_balancing() || (has_drifted && has_changed_by(kFewChanges)))
      propose(needs_balancing());
    if (proposal_ && beats(moved_stakes(), false) && !adopt() && moved_.empty()) repair_here();
  }

  void repair_here() {
    move_by([&] {
      outcome_.is_complete = repair_locally(job_, request_.changed, most_moves_, layout_, moved_);
    });
  }

  /// Not for about the excess that the last global repair had to leave, such as a giant node's.
  [[nodiscard]] bool needs_balancing() const {
    const Merit merit = merit_of(layout_, 0);
    const Weight stubborn = request_.verdict.stubborn_excess;
    const bool is_new = std::abs(merit.excess - stubborn) > stubborn / 2;
    return merit.empty > 0 || (merit.excess > 0 && (is_new || has_changed_by(kFewChanges)));
  }

  [[nodiscard]] bool is_within_reach(double moves) const {
    return moves <= kMostInstalments * static_cast<double>(most_moves_);
  }

  /// While a declared graph grows everywhere, each block needs room for its part of the growth.
  [[nodiscard]] Vector<Weight> aims() const {
    const bool keeps_room = !request_.packs && !request_.terms.most_moves;
    const auto leeway = static_cast<Weight>(kLeeway * static_cast<double>(nodes_.total_weight));
    const Weight total = std::min(nodes_.total_weight + leeway, request_.final_weight);
    return request_.balance.limits(keeps_room ? total : request_.final_weight);
  }

  /// It goes by the graph alone, so a restored stream plans as the saved one would have.
  [[nodiscard]] sketch::StoredPlan make_plan() const {
    const double weight_bytes = nodes_.weights.empty() ? 0 : sizeof(Weight);
    const double held = static_cast<double>(request_.graph.bytes()) +
                        (2 * bytes_per_node(layout_.count()) + weight_bytes) * nodes_.bound;
    sketch::StoredPlan plan =
        sketch::plan_stored({.nodes = 1.0 * nodes_.count,
                             .entries = static_cast<double>(request_.graph.entries()),
                             .blocks = layout_.count(),
                             .bytes_per_node = weight_bytes},
                            request_.resources.room - held, false);
    const double usual = sketch::usual_engine_bytes(
        nodes_.count, static_cast<double>(request_.graph.entries()), layout_.count());
    plan.engine_bytes =
        std::min(plan.engine_bytes, std::max(kEngineShare * usual, kLeastEngineBytes));
    return plan;
  }

  [[nodiscard]] bool has_changed_by(double share) const {
    return static_cast<double>(request_.changes) >= share * nodes_.count;
  }

  /// All, or as few of the heaviest as hold the graph so far.
  [[nodiscard]] Vector<BlockId> wanted_blocks() const {
    Vector<BlockId> blocks(layout_.count());
    std::iota(blocks.begin(), blocks.end(), 0);
    if (!request_.packs) return blocks;
    long_stable_sort(blocks, std::greater(), [&](BlockId b) { return layout_.loads[b]; });
    constexpr double kRounding = 1e-6;
    double needed =
        static_cast<double>(nodes_.total_weight) / static_cast<double>(request_.final_weight);
    std::size_t count = 0;
    do {
      needed -= request_.balance.share(blocks[count++]);
    } while (needed > kRounding && count < blocks.size());
    blocks.resize(count);
    long_sort(blocks);
    return blocks;
  }

  void propose(bool for_balance) {
    if (has_proposed_) return;
    outcome_.lacked_moves = !for_balance && !is_within_reach(kLeastGlobalMoves * nodes_.count);
    if (outcome_.lacked_moves) return;
    has_proposed_ = true;
    const Vector<BlockId> wanted = wanted_blocks();
    try {
      sketch::retry_leaner(plan_, threads_, [&] {
        Storage storage(request_.resources.spill);
        storage.allow(plan_.usual_row_bytes, std::numeric_limits<double>::infinity());
        proposal_ = repartition_all(job_, wanted, storage);
      });
    } catch (const OverBudget&) {
      outcome_.lacked_memory = true;
    } catch (const StorageFull&) {
      outcome_.lacked_memory = true;
    }
  }

  /// Has work() move nodes, in place of any moves that were made before.
  void move_by(FunctionRef<void()> work) {
    sketch::retry_leaner(plan_, threads_, [&] {
      undo_moves(nodes_, layout_, moved_);
      layout_.index.update(request_.graph, layout_.blocks, threads_);
      work();
    });
    outcome_.cut = layout_.index.cut();
  }

  /// Returns false if no node could move.
  bool approach(const BlockArray& goal) {
    move_by(
        [&] { outcome_.keeps_goal = pay_instalment(job_, goal, most_moves_, layout_, moved_); });
    // The changes have yet to get their local repair.
    outcome_.is_complete = moved_.empty();
    return !moved_.empty();
  }

  [[nodiscard]] double moved_stakes() const {
    double stakes = 0;
    for (const auto [u, from] : moved_) {
      if (from == job_.home(u) && layout_.blocks[u] != from) {
        stakes += static_cast<double>(sketch::stake_of(nodes_.weight(u)));
      }
    }
    return stakes;
  }

  [[nodiscard]] Weight excess_of(const Layout& layout) const {
    Weight excess = 0;
    for (BlockId b = 0; b < layout.count(); ++b) {
      excess += std::max<Weight>(0, layout.loads[b] - limits_[b]);
    }
    return excess;
  }

  [[nodiscard]] Merit merit_of(const Layout& layout, double cost) const {
    Merit merit{excess_of(layout), 0, cost};
    const std::int64_t spare_blocks = layout.count() - std::int64_t{nodes_.count};
    if (!request_.packs)
      merit.empty =
          layout.empty_blocks - static_cast<BlockId>(std::max<std::int64_t>(spare_blocks, 0));
    return merit;
  }

  /// Whether the proposal is better than the layout, for which so many stakes move. A `hopeful`
  /// comparison takes the layout's excess to be gone then.
  [[nodiscard]] bool beats(double stakes, bool hopeful) const {
    const double price = job_.price_at(proposal_->cut);
    Merit own = merit_of(layout_, static_cast<double>(outcome_.cut) + price * stakes);
    if (hopeful) own.excess = 0;
    return merit_of(proposal_->layout,
                    static_cast<double>(proposal_->cut) + price * proposal_->stakes) < own;
  }

  /// At once, or by instalments. Returns false if the limit on moves forbids both.
  bool adopt() {
    if (proposal_->moves <= most_moves_) {
      outcome_.cut = proposal_->cut;
      outcome_.layout = std::move(proposal_->layout);
      outcome_.is_complete = true;
      return true;
    }
    const bool balances = merit_of(proposal_->layout, 0) < merit_of(layout_, 0);
    outcome_.lacked_moves = !(balances || is_within_reach(static_cast<double>(proposal_->moves))) ||
                            !approach(proposal_->layout.blocks);
    if (outcome_.keeps_goal) outcome_.new_goal = std::move(proposal_->layout.blocks);
    return !outcome_.lacked_moves;
  }

  const RepairRequest& request_;
  const Nodes& nodes_;
  Layout& layout_;
  MoveLog& moved_;
  Threads& threads_;
  std::int64_t most_moves_;
  Vector<Weight> limits_;
  sketch::StoredPlan plan_;
  RepairJob job_;
  std::optional<Proposal> proposal_;
  bool has_proposed_ = false;
  RepairOutcome outcome_;
};

}  // namespace

RepairOutcome repair(const RepairRequest& request, Layout& layout, MoveLog& moved) {
  return Repair(request, layout, moved).run();
}

void undo_moves(const Nodes& nodes, Layout& layout, MoveLog& moved) noexcept {
  if (!moved.empty()) layout.index = CutIndex();
  for (; !moved.empty(); moved.pop_back()) {
    const auto [u, from] = moved.back();
    layout.move(u, nodes.weight(u), from);
  }
}

double bytes_per_node(BlockId blocks) {
  // The caller's blocks and the stream's own, which grow by half, and a few bits.
  return 3 * BlockArray::bytes_per_node(blocks) + 0.5;
}

}  // namespace sluice::live
