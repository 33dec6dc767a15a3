#include "multilevel/hypergraph/borders.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "containers/sorting.hpp"

namespace sluice::multilevel::hyper {
namespace {

/// A net in more blocks would be listed for too many pairs.
constexpr std::size_t kMostBlocksOfBorderNet = 6;

}  // namespace

Vector<NetBorder> find_borders(const Hypergraph& hypergraph, NetObjective objective,
                               std::span<const BlockId> blocks,
                               std::span<const std::uint8_t> wanted) {
  const std::size_t most = objective == NetObjective::kCutNet ? 2 : kMostBlocksOfBorderNet;
  Vector<std::pair<BlockPair, NodeId>> entries;
  Vector<BlockId> touched;
  for (NodeId net = 0; net < hypergraph.nets(); ++net) {
    touched.clear();
    for (const NodeId pin : hypergraph.pins_of(net)) {
      if (std::ranges::find(touched, blocks[pin]) == touched.end()) touched.push_back(blocks[pin]);
      if (touched.size() > most) break;
    }
    if (touched.size() < 2 || touched.size() > most) continue;
    for (const BlockId a : touched) {
      for (const BlockId b : touched) {
        if (a < b && (wanted[a] | wanted[b]) != 0) entries.emplace_back(BlockPair{a, b}, net);
      }
    }
  }
  long_sort(entries);
  Vector<NetBorder> borders;
  for (const auto& [pair, net] : entries) {
    heartbeat_at(net);
    if (borders.empty() || borders.back().pair != pair) borders.push_back({pair, {}});
    borders.back().nets.push_back(net);
    borders.back().weight += hypergraph.net_weight(net);
  }
  long_stable_sort(borders, std::greater(), &NetBorder::weight);
  return borders;
}

}  // namespace sluice::multilevel::hyper
