#include "streaming/live/repair.hpp"

#include <cmath>

#include "containers/sorting.hpp"
#include "core/budget.hpp"
#include "streaming/live/global_repair.hpp"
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
/// A global repair moves at least this share of the nodes, so it is no use under a lower limit.
constexpr double kLeastGlobalMoves = 1.0 / 32;
/// If it moves more nodes than it may, it is tried again at a higher price.
constexpr int kPriceRaises = 2;
constexpr double kPriceRaise = 6;
constexpr double kLeastRaisedPrice = 0.5;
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
    const auto left = static_cast<double>(outcome_.cut);
    const double found = proposal_ ? static_cast<double>(proposal_->cut) : left;
    outcome_.tolerable_cut = static_cast<Weight>(
        std::min(std::max(kTolerableOverFound * found, kTolerableOverLeft * left), 0x1p61));
    return std::move(outcome_);
  }

 private:
  void choose() {
    layout_.index.update(request_.graph, layout_.blocks, threads_);
    outcome_.cut = layout_.index.cut();
    if (most_moves_ == 0 || layout_.count() == 1 || nodes_.count == 0) return;
    if (has_changed_by(kChangesForGlobal)) propose();
    // The least that a local repair has to move is the excess.
    if (proposal_ && beats(static_cast<double>(merit_of(layout_, 0).excess), true)) return adopt();
    repair_here();
    const Merit local = merit_of(layout_, 0);
    const bool has_drifted = outcome_.cut > request_.tolerable_cut;
    if (local.excess > 0 || local.empty > 0 || (has_drifted && has_changed_by(kFewChanges))) {
      propose();
    }
    if (proposal_ && beats(moved_stakes(), false)) adopt();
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

  void propose() {
    if (outcome_.tried_globally ||
        static_cast<double>(most_moves_) < kLeastGlobalMoves * nodes_.count) {
      return;
    }
    outcome_.tried_globally = true;
    const Vector<BlockId> wanted = wanted_blocks();
    RepairJob job = job_;
    try {
      for (int raise = 0; raise <= kPriceRaises && !proposal_; ++raise) {
        sketch::retry_leaner(plan_, threads_, [&] {
          Storage storage(request_.resources.spill);
          storage.allow(plan_.usual_row_bytes, std::numeric_limits<double>::infinity());
          proposal_ = repartition_all(job, wanted, storage);
        });
        if (proposal_->moves > most_moves_) proposal_.reset();
        job.move_price = std::max(kPriceRaise * job.move_price, kLeastRaisedPrice);
      }
    } catch (const OverBudget&) {
      outcome_.lacked_memory = true;
    } catch (const StorageFull&) {
      outcome_.lacked_memory = true;
    }
  }

  void repair_here() {
    sketch::retry_leaner(plan_, threads_, [&] {
      undo_moves(nodes_, layout_, moved_);
      layout_.index.update(request_.graph, layout_.blocks, threads_);
      outcome_.is_complete = repair_locally(job_, request_.changed, most_moves_, layout_, moved_);
    });
    outcome_.cut = layout_.index.cut();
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

  [[nodiscard]] Merit merit_of(const Layout& layout, double cost) const {
    Merit merit{0, 0, cost};
    for (BlockId b = 0; b < layout.count(); ++b) {
      merit.excess += std::max<Weight>(0, layout.loads[b] - limits_[b]);
    }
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

  void adopt() {
    outcome_.cut = proposal_->cut;
    outcome_.layout = std::move(proposal_->layout);
    outcome_.is_complete = true;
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
