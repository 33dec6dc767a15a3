#include "multilevel/hypergraph/gain_cache.hpp"

#include <bit>

#include "containers/parallel.hpp"
#include "containers/sorting.hpp"
#include "multilevel/hypergraph/tasks.hpp"

namespace sluice::multilevel::hyper {
namespace {

constexpr std::size_t kMostShards = 512;
constexpr std::size_t kCrossingsPerTask = 64;
constexpr std::size_t kChangesPerTask = 256;
/// A crossing makes a change for each pin, so `settle` takes them in slices to save memory.
constexpr std::size_t kShortestSlice = 1024;
constexpr std::size_t kNetsPerSliceItem = 16;
/// A sum for each of so many blocks stays in the cache.
constexpr std::size_t kFewAffinityBlocks = 1024;

int shard_bits_for(const Hypergraph& hypergraph) {
  const std::size_t rows = std::max(rows_holding(hypergraph.by_node(), kPinsPerTask / 2),
                                    hypergraph.nodes() / kMostShards);
  return static_cast<int>(std::bit_width(rows));
}

}  // namespace

GainCache::GainCache(const Level& level, std::span<BlockId> blocks, std::span<const Weight> limits,
                     NetObjective objective, Threads& threads, std::span<const Weight> floors)
    : level_(level),
      threads_(threads),
      state_(level.bare, blocks, limits),
      floors_(floors),
      cut_net_(objective == NetObjective::kCutNet),
      pin_counts_(level.hypergraph, blocks, loads().count(), threads),
      shard_bits_(shard_bits_for(level.hypergraph)),
      shards_((level.nodes() >> shard_bits_) + 1,
              BlockSums<Weight>(static_cast<std::uint32_t>(loads().count()))),
      own_affinities_(level.nodes()),
      has_shifted_(filled<std::uint8_t>(threads, level.nodes(), 0)),
      scratch_(threads) {
  threads.for_ranges(level.nodes(), std::size_t{1} << shard_bits_, [&](NodeId begin, NodeId end) {
    Scratch& scratch = scratch_.local();
    shards_[begin >> shard_bits_].grow(end - begin);
    for (NodeId u = begin; u < end; ++u) compute(u, scratch);
  });
}

Buffer<NodeId> GainCache::boundary() const {
  return parallel_collect<NodeId>(threads_, level_.nodes(), kLightGrain / 2,
                                  [&](NodeId begin, NodeId end, Buffer<NodeId>& nodes) {
                                    for (NodeId u = begin; u < end; ++u) {
                                      if (!affinities(u).empty()) nodes.push_back(u);
                                    }
                                  });
}

Weight GainCache::cost() const {
  return parallel_sum(threads_, level_.hypergraph.nets(), kLightGrain, [&](NodeId net, NodeId end) {
    Weight sum = 0;
    for (; net < end; ++net) {
      const Weight cuts = std::max<Weight>(0, std::ssize(pin_counts_[net]) - 1);
      sum += level_.hypergraph.net_weight(net) * (cut_net_ ? std::min<Weight>(cuts, 1) : cuts);
    }
    return sum;
  });
}

void GainCache::compute(NodeId u, Scratch& scratch) {
  const Hypergraph& hypergraph = level_.hypergraph;
  const BlockId own = block(u);
  own_affinities_[u] = 0;
  if (level_.is_fixed(u)) return;
  // The node itself is no part of a quorum.
  Weight own_affinity = 0;
  std::size_t entries = 0;
  for (const NodeId net : hypergraph.nets_of(u)) {
    const std::size_t size = pin_counts_[net].size();
    own_affinity += size == 1 ? hypergraph.net_weight(net) : 0;
    entries += size > 1 ? size : 0;
  }
  scratch.row.clear();
  if (entries > 0) {
    const auto cut_nets = [&](const auto& add) {
      for (const NodeId net : hypergraph.nets_of(u)) {
        if (pin_counts_[net].size() < 2) continue;
        const Weight weight = hypergraph.net_weight(net);
        const NodeId needed = quorum(net);
        for (const auto [b, pins] : pin_counts_[net]) {
          add(b, pins >= needed + (b == own ? 1 : 0) ? weight : 0);
        }
      }
    };
    const std::size_t blocks = loads().count();
    for (const auto [b, sum] : blocks <= kFewAffinityBlocks
                                   ? scratch.counter.sum_below(blocks, cut_nets)
                                   : scratch.counter.sum(std::min(entries, blocks), cut_nets)) {
      if (b == own) {
        own_affinity += sum;
      } else {
        scratch.row.push_back({b, sum});
      }
    }
    if (scratch.row.size() > 1) long_sort(scratch.row, {}, &Affinity::block);
  }
  own_affinities_[u] = own_affinity;
  shards_[u >> shard_bits_].assign(row_of(u), scratch.row);
}

Weight GainCache::shift(NodeId u, BlockId to) {
  const BlockId from = block(u);
  state_.move(u, to);
  shifts_.push_back({u, from, crossings_.size()});
  Weight gain = 0;
  for (const NodeId net : level_.hypergraph.nets_of(u)) {
    if (pin_counts_[net].empty()) continue;
    const auto [left, met] = pin_counts_.move(net, from, to);
    const Crossing crossed = crossing(net, from, to, left, met);
    gain += crossed.gain(level_.hypergraph.net_weight(net));
    if (crossed.matters()) crossings_.push_back(crossed);
  }
  return gain;
}

void GainCache::keep_shifts(std::size_t count) {
  for (; shifts_.size() > count; shifts_.pop_back()) {
    const auto [u, home, first_crossing] = shifts_.back();
    for (const NodeId net : level_.hypergraph.nets_of(u)) {
      if (!pin_counts_[net].empty()) pin_counts_.move(net, block(u), home);
    }
    state_.move(u, home);
    crossings_.resize(first_crossing);
  }
}

/// Only for the pins that have not shifted, and so were in their present block all along.
void GainCache::add_changes(const Crossing& crossing, Buffer<Change>& changes) const {
  const Weight weight = level_.hypergraph.net_weight(crossing.net);
  for (const NodeId pin : level_.hypergraph.pins_of(crossing.net)) {
    if (has_shifted_[pin] != 0 || level_.is_fixed(pin)) continue;
    if (crossing.lowers(block(pin))) changes.push_back({pin, crossing.from, -weight});
    if (crossing.raises(block(pin))) changes.push_back({pin, crossing.to, weight});
  }
}

void GainCache::apply(const Change& change) {
  const auto [u, b, weight] = change;
  if (b == kNoBlock) {
    has_shifted_[u] = 0;
    compute(u, scratch_.local());
  } else if (b == block(u)) {
    own_affinities_[u] += weight;
  } else {
    shards_[u >> shard_bits_].add(row_of(u), b, weight, cut_net_);
  }
}

void GainCache::move(NodeId u, BlockId to) {
  const BlockId from = block(u);
  shift(u, to);
  has_shifted_[u] = 1;
  changes_.assign(1, {u, kNoBlock, 0});
  for (const Crossing& crossing : crossings_) add_changes(crossing, changes_);
  raised_.clear();
  for (const Change& change : changes_) {
    apply(change);
    const BlockId own = block(change.node);
    if (change.block == from ? own == from : own != to && change.block == to) {
      raised_.push_back(change.node);
    }
  }
  shifts_.clear();
  crossings_.clear();
}

void GainCache::settle() {
  for (const Shift& shift : shifts_) has_shifted_[shift.node] = 1;
  const std::size_t total = crossings_.size() + shifts_.size();
  const std::size_t slice =
      std::max<std::size_t>(kShortestSlice, level_.hypergraph.nets() / kNetsPerSliceItem);
  for (std::size_t first = 0; first < total; first += slice) {
    const auto list = [&](std::size_t begin, std::size_t end, Buffer<Change>& part) {
      part.reserve(kChangesPerTask);
      for (std::size_t i = first + begin; i < first + end; ++i) {
        if (i < crossings_.size()) {
          add_changes(crossings_[i], part);
        } else {
          part.push_back({shifts_[i - crossings_.size()].node, kNoBlock, 0});
        }
      }
    };
    apply_all(parallel_collect<Change>(threads_, std::min(slice, total - first), kCrossingsPerTask,
                                       list));
  }
  shifts_.clear();
  crossings_.clear();
}

void GainCache::apply_all(std::span<const Change> changes) {
  const auto shards = static_cast<NodeId>(shards_.size());
  const Grouping by_shard =
      group_by(threads_,
               tabulate(threads_, changes.size(),
                        [&](std::size_t i) -> NodeId { return changes[i].node >> shard_bits_; }),
               shards);
  const auto update = [&](NodeId shard) {
    for (const NodeId i : by_shard.of(shard)) {
      heartbeat_at(i);
      apply(changes[i]);
    }
  };
  parallel_for(threads_, shards, update, 1 + kChangesPerTask * shards / (changes.size() + 1));
}

}  // namespace sluice::multilevel::hyper
