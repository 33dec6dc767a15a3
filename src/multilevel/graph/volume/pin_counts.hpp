// How many pins each net of a volume model has in each block, in memory linear in the pins.
#pragma once

#include "multilevel/graph/volume/model.hpp"

namespace sluice::multilevel {

/// A net of few pins lists its blocks. One with at least as many pins as there are blocks has a
/// place for each, so that no search is longer than a degree or than k.
class PinCounts {
 public:
  PinCounts(const VolumeModel& model, std::span<const BlockId> blocks, BlockId count)
      : model_(model), pins_(model.by_pin()), nets_(model.nets()) {
    for (NodeId pin = 0; pin < pins_.rows; ++pin) {
      for (const NodeId net : pins_.row(pin)) ++nets_[net].start;
    }
    EdgeId total = 0;
    for (Net& net : nets_) {
      const EdgeId places = std::min<EdgeId>(net.start, count);
      net.listed = net.start >= static_cast<EdgeId>(count) ? kDense : 0;
      net.start = std::exchange(total, total + places);
    }
    long_fill(entries_, total, Entry{});
    for (NodeId pin = 0; pin < pins_.rows; ++pin) {
      for (const NodeId net : pins_.row(pin)) add(nets_[net], blocks[pin]);
    }
  }

  /// By how much the volume falls if the pin moves.
  [[nodiscard]] Weight gain(NodeId pin, BlockId from, BlockId to) const {
    Weight sum = 0;
    for (const NodeId id : pins_.row(pin)) {
      const Net& net = nets_[id];
      const Entry* const entries = entries_.data() + net.start;
      int change = -1;
      if (net.listed == kDense) {
        change += (entries[from].pins == 1 ? 1 : 0) + (entries[to].pins > 0 ? 1 : 0);
      } else {
        for (NodeId i = 0; i < net.listed; ++i) {
          const auto [block, pins] = entries[i];
          change += static_cast<int>((block == to) | ((block == from) & (pins == 1)));
        }
      }
      sum += change * model_.size(id);
    }
    return sum;
  }

  void move(NodeId pin, BlockId from, BlockId to) {
    for (const NodeId net : pins_.row(pin)) {
      remove(nets_[net], from);
      add(nets_[net], to);
    }
  }

 private:
  static constexpr NodeId kDense = kNoNode;

  struct Net {
    EdgeId start = 0;
    NodeId listed = 0;
  };
  struct Entry {
    BlockId block = kNoBlock;
    NodeId pins = 0;
  };

  /// The block's entry, or the first free one.
  Entry& find(const Net& net, BlockId block) {
    Entry* const entries = entries_.data() + net.start;
    if (net.listed == kDense) return entries[block];
    NodeId i = 0;
    while (i < net.listed && entries[i].block != block) ++i;
    return entries[i];
  }

  void add(Net& net, BlockId block) {
    Entry& entry = find(net, block);
    entry.block = block;
    if (entry.pins++ == 0 && net.listed != kDense) ++net.listed;
  }

  void remove(Net& net, BlockId block) {
    Entry& entry = find(net, block);
    if (--entry.pins > 0 || net.listed == kDense) return;
    Entry& last = entries_[net.start + --net.listed];
    entry = last;
    last = {};
  }

  const VolumeModel& model_;
  Adjacency pins_;
  Vector<Net> nets_;
  Vector<Entry> entries_;
};

}  // namespace sluice::multilevel
