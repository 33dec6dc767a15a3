#include "multilevel/hypergraph/pin_counts.hpp"

#include <algorithm>

#include "containers/parallel.hpp"
#include "multilevel/hypergraph/tasks.hpp"

namespace sluice::multilevel::hyper {

PinCounts::PinCounts(const Hypergraph& hypergraph, std::span<const BlockId> blocks,
                     std::size_t block_count, Threads& threads)
    : offsets_(hypergraph.by_net().offsets),
      sizes_(hypergraph.nets()),
      entries_(hypergraph.pins()) {
  // A net adds up to its size times min(size, k) affinities, which is kept below this squared.
  constexpr std::size_t kAlwaysCounted = 256;
  const std::size_t most_pins =
      std::max(kAlwaysCounted, kAlwaysCounted * kAlwaysCounted / block_count);
  const auto count = [&](NodeId net) {
    const std::span<const NodeId> pins = hypergraph.pins_of(net);
    NodeId size = 0;
    if (pins.size() >= 2 && pins.size() <= most_pins && hypergraph.net_weight(net) != 0) {
      Entry* const row = entries_.data() + offsets_[net];
      const BlockId first = blocks[pins[0]];
      NodeId in_first = 0;
      for (const NodeId pin : pins) {
        if (blocks[pin] == first) {
          ++in_first;
        } else {
          add_pin(row, size, blocks[pin]);
        }
      }
      row[size++] = {first, in_first};
    }
    sizes_[net] = size;
  };
  parallel_for(threads, hypergraph.nets(), count, rows_holding(hypergraph.by_net()));
}

}  // namespace sluice::multilevel::hyper
