#include "multilevel/hypergraph/borders.hpp"

#include <algorithm>
#include <utility>

#include "containers/parallel.hpp"
#include "containers/sorting.hpp"
#include "multilevel/hypergraph/tasks.hpp"

namespace sluice::multilevel::hyper {
namespace {

/// A net in more blocks would be listed for too many pairs.
constexpr std::size_t kMostBlocksOfBorderNet = 6;

struct SharedNet {
  BlockPair pair;
  NodeId net;
};

Buffer<SharedNet> shared_nets(const Hypergraph& hypergraph, std::size_t most_blocks,
                              std::span<const BlockId> blocks, std::span<const std::uint8_t> wanted,
                              Threads& threads) {
  const auto list = [&](NodeId begin, NodeId end, Buffer<SharedNet>& entries) {
    Buffer<BlockId> touched;
    for (NodeId net = begin; net < end; ++net) {
      touched.clear();
      for (const NodeId pin : hypergraph.pins_of(net)) {
        if (std::ranges::find(touched, blocks[pin]) == touched.end())
          touched.push_back(blocks[pin]);
        if (touched.size() > most_blocks) break;
      }
      if (touched.size() < 2 || touched.size() > most_blocks) continue;
      for (const BlockId a : touched) {
        for (const BlockId b : touched) {
          if (a < b && (wanted[a] | wanted[b]) != 0) entries.push_back({{a, b}, net});
        }
      }
    }
  };
  return parallel_collect<SharedNet>(threads, hypergraph.nets(), rows_holding(hypergraph.by_net()),
                                     list);
}

}  // namespace

NetBorders find_borders(const Hypergraph& hypergraph, NetObjective objective,
                        std::span<const BlockId> blocks, std::span<const std::uint8_t> wanted,
                        Threads& threads) {
  Buffer<SharedNet> entries =
      shared_nets(hypergraph, objective == NetObjective::kCutNet ? 2 : kMostBlocksOfBorderNet,
                  blocks, wanted, threads);
  // A radix sort, whose two digits are the blocks.
  for (const int side : {1, 0}) {
    const Buffer<NodeId> keys = tabulate(threads, entries.size(), [&](std::size_t i) {
      return static_cast<NodeId>(entries[i].pair[side]);
    });
    const Grouping order = group_by(threads, keys, static_cast<NodeId>(wanted.size()));
    entries =
        tabulate(threads, entries.size(), [&](std::size_t i) { return entries[order.items[i]]; });
  }
  NetBorders borders;
  borders.nets = tabulate(threads, entries.size(), [&](std::size_t i) { return entries[i].net; });
  const auto list = [&](std::size_t begin, std::size_t end, Buffer<NetBorder>& found) {
    for (std::size_t first = begin; first < end; ++first) {
      const BlockPair pair = entries[first].pair;
      if (first > 0 && entries[first - 1].pair == pair) continue;
      Weight weight = 0;
      std::size_t last = first;
      for (; last < entries.size() && entries[last].pair == pair; ++last) {
        heartbeat_at(last);
        weight += hypergraph.net_weight(entries[last].net);
      }
      found.push_back({pair, {borders.nets.data() + first, last - first}, weight});
    }
  };
  borders.heaviest_first = parallel_collect<NetBorder>(threads, entries.size(), kPinsPerTask, list);
  long_sort(borders.heaviest_first, {},
            [](const NetBorder& border) { return std::pair(-border.weight, border.nets.data()); });
  return borders;
}

}  // namespace sluice::multilevel::hyper
