#include "streaming/live/placer.hpp"

namespace sluice::live {
namespace {

// The pressure is a fraction of kFullPressure, and forgets an eighth of itself with each node.
constexpr int kFullPressure = 1 << 10;
constexpr int kPressureMemory = 8;
/// Above this, the stream is growing over the face of a full block, and not merely along its side.
constexpr int kPressureForHeir = 3 * kFullPressure / 4;
/// A weightless node goes to no block that has so many times its share of the nodes.
constexpr double kMostNodesOverShare = 1.5;

}  // namespace

class Placer::Decision {
 public:
  Decision(Placer& placer, Weight weight, const Balance& balance, const Layout& layout,
           const Outlook& outlook)
      : placer_(placer),
        weight_(weight),
        balance_(balance),
        layout_(layout),
        outlook_(outlook),
        factor_(1 + balance.imbalance()) {}

  BlockId choose() {
    if (outlook_.fills_empty_blocks && layout_.empty_blocks > 0) return placer_.lightest(layout_);
    const BlockId connected = best_connected();
    if (connected != kNoBlock) return connected;
    BlockId& run = placer_.run_;
    if (admits(run)) return run;
    if (weight_ > 0) return run = placer_.lightest(layout_);
    // Some block has no more than its share of the nodes.
    do {
      run = (run + 1) % layout_.count();
    } while (!admits(run));
    return run;
  }

 private:
  [[nodiscard]] bool is_within_final_limit(BlockId b, Weight load) const {
    constexpr double kSafelyBelow = 1 - 1e-9;
    const double limit =
        factor_ * placer_.blocks_[b].share * static_cast<double>(outlook_.final_weight);
    const auto wanted = static_cast<double>(load);
    if (wanted < kSafelyBelow * limit) return true;
    return kSafelyBelow * wanted < limit + 1 && load <= balance_.limit(outlook_.final_weight, b);
  }

  [[nodiscard]] bool admits(BlockId b) const {
    const Block& block = placer_.blocks_[b];
    if (weight_ == 0) {
      return layout_.sizes[b] < kMostNodesOverShare * block.share * outlook_.present_nodes;
    }
    const Weight load = layout_.loads[b] + weight_;
    const bool fits = !outlook_.is_strict || is_within_final_limit(b, load);
    if (outlook_.packs) return fits;
    const double share = block.share * static_cast<double>(outlook_.present_weight);
    return fits && static_cast<double>(load - 1) < (factor_ + kLeeway) * share;
  }

  BlockId best_connected() {
    BlockId best = kNoBlock;
    Weight most = 0;
    BlockId full = kNoBlock;
    Weight most_into_full = 0;
    placer_.connections_.for_each([&](BlockId b, Weight weight) {
      if (!admits(b)) {
        if (weight > most_into_full) std::tie(full, most_into_full) = std::tuple(b, weight);
        const BlockId heir = placer_.blocks_[b].heir;
        if (heir == kNoBlock || !admits(heir)) return;
        weight += placer_.connections_.to(heir);
        b = heir;
      }
      if (weight > most || (weight == most && layout_.loads[b] < layout_.loads[best])) {
        std::tie(best, most) = std::tuple(b, weight);
      }
    });
    const bool is_pressed = outlook_.packs && most_into_full > most;
    int& pressure = placer_.pressure_;
    pressure += ((is_pressed ? kFullPressure : 0) - pressure) / kPressureMemory;
    if (!is_pressed || pressure < kPressureForHeir || layout_.empty_blocks == 0) return best;
    pressure = 0;
    return placer_.blocks_[full].heir = placer_.lightest(layout_);
  }

  Placer& placer_;
  Weight weight_;
  const Balance& balance_;
  const Layout& layout_;
  const Outlook& outlook_;
  double factor_;
};

Placer::Placer(const Balance& balance, const Layout& layout) : connections_(balance.blocks()) {
  lightest_.grow(balance.blocks());
  blocks_.reserve(balance.blocks());
  for (BlockId b = 0; b < balance.blocks(); ++b) {
    heartbeat_at(b);
    blocks_.push_back({balance.share(b)});
    lightest_.set(b, rank_of(b, layout));
  }
}

BlockId Placer::place(Weight weight, const Balance& balance, const Layout& layout,
                      const Outlook& outlook) noexcept {
  const BlockId block = Decision(*this, weight, balance, layout, outlook).choose();
  connections_.clear();
  return block;
}

void Placer::notice_loss(BlockId b, const Layout& layout) noexcept {
  lightest_.set(b, rank_of(b, layout));
}

BlockId Placer::lightest(const Layout& layout) {
  for (;;) {
    const auto top = static_cast<BlockId>(lightest_.top());
    if (lightest_.top_key() == rank_of(top, layout)) return top;
    lightest_.set(top, rank_of(top, layout));
  }
}

void Placer::save(CheckedWriter& file) const {
  file.put(run_);
  file.put(pressure_);
  for (const Block& block : blocks_) file.put(block.heir + 1);
}

void Placer::restore(CheckedReader& file) {
  const auto count = static_cast<BlockId>(blocks_.size());
  run_ = file.get(count - 1, "a block");
  pressure_ = file.get(kFullPressure, "a pressure");
  for (Block& block : blocks_) block.heir = file.get(count, "a block") - 1;
}

}  // namespace sluice::live
