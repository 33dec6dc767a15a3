#include "multilevel/graph/pairwise/borders.hpp"

#include <algorithm>

#include "containers/node_slots.hpp"
#include "containers/sorting.hpp"
#include "multilevel/common/connections.hpp"
#include "multilevel/common/degrees.hpp"

namespace sluice::multilevel {
namespace {

constexpr std::size_t kMostBorders = 16;
constexpr std::size_t kNodesPerTask = 256;

/// A block's own nodes on its heaviest borders.
class HalfBorders {
 public:
  explicit HalfBorders(const Assignment& state) : state_(state) {}

  void add(NodeId u) {
    if (is_in_large_clique(state_.graph, u)) return;
    const BlockId own = state_.blocks[u];
    for (const auto [block, weight] : counter_.of(state_.graph, u, state_.loads.count(),
                                                  [&](NodeId v) { return state_.blocks[v]; })) {
      if (block == own) continue;
      NodeId slot = others_.find(static_cast<NodeId>(block));
      if (slot == kNoNode) {
        slot = others_.add(static_cast<NodeId>(block));
        borders_.push_back({{own, block}});
      }
      borders_[slot].weight += weight;
      borders_[slot].nodes.push_back(u);
    }
  }

  /// Then it is ready for another block.
  Vector<Border> take() {
    others_.clear();
    long_sort(borders_, std::greater(),
              [](const Border& half) { return std::pair(half.weight, -half.pair[1]); });
    const auto first = std::make_move_iterator(borders_.begin());
    Vector<Border> heaviest(
        first, first + static_cast<std::ptrdiff_t>(std::min(borders_.size(), kMostBorders)));
    borders_.clear();
    return heaviest;
  }

 private:
  const Assignment& state_;
  ConnectionCounter counter_;
  NodeSlots others_;
  Vector<Border> borders_;
};

Vector<Border> joined(Vector<Vector<Border>> parts) {
  Vector<Border> all;
  for (Vector<Border>& part : parts) {
    heartbeat_at(all.size());
    std::ranges::move(part, std::back_inserter(all));
  }
  return all;
}

/// Each stretch grows breadth-first from where the last one stopped.
Vector<Border> stretches_of(const Graph& graph, const Border& border, std::size_t count) {
  NodeSlots slots;
  for (const NodeId u : border.nodes) slots.add(u);
  Buffer<std::uint8_t> taken(border.nodes.size(), 0);
  Buffer<NodeId> starts(border.nodes.rbegin(), border.nodes.rend());
  Vector<Border> stretches(count, {border.pair});
  for (Border& stretch : stretches) {
    Vector<NodeId>& nodes = stretch.nodes;
    const auto offer = [&](NodeId u) {
      const NodeId slot = slots.find(u);
      if (slot == kNoNode || taken[slot] != 0) return;
      if (nodes.size() > border.nodes.size() / count) return starts.push_back(u);
      taken[slot] = 1;
      nodes.push_back(u);
    };
    for (std::size_t next = 0; nodes.size() <= border.nodes.size() / count && !starts.empty();) {
      const NodeId start = starts.back();
      starts.pop_back();
      for (offer(start); next < nodes.size(); ++next) {
        for (const NodeId v : graph.neighbors(nodes[next])) offer(v);
      }
    }
  }
  return stretches;
}

}  // namespace

Vector<Border> find_borders(const Assignment& state, const Boundary& boundary,
                            std::span<const std::uint8_t> wanted, Threads& threads) {
  const Buffer<NodeId> nodes = boundary.list(threads);
  const auto blocks = static_cast<NodeId>(state.loads.count());
  const Grouping by_block =
      group_by(threads,
               tabulate(threads, nodes.size(),
                        [&](std::size_t i) { return static_cast<NodeId>(state.blocks[nodes[i]]); }),
               blocks);
  const std::size_t grain = 1 + kNodesPerTask * blocks / (nodes.size() + blocks);
  Vector<Vector<Border>> halves(blocks);
  threads.for_ranges(blocks, grain, [&](NodeId begin, NodeId end) {
    HalfBorders own(state);
    for (NodeId b = begin; b < end; ++b) {
      for (const NodeId i : by_block.of(b)) own.add(nodes[i]);
      halves[b] = own.take();
    }
  });
  Vector<Vector<Border>> parts((blocks + grain - 1) / grain);
  threads.for_ranges(blocks, grain, [&](NodeId begin, NodeId end) {
    for (const Vector<Border>& of_block : std::span(halves).subspan(begin, end - begin)) {
      for (const Border& half : of_block) {
        const auto [a, b] = half.pair;
        if (a > b || wanted[a] + wanted[b] == 0) continue;
        const auto other = std::ranges::find(halves[b], std::array{b, a}, &Border::pair);
        if (other == halves[b].end()) continue;
        Vector<NodeId>& both = parts[begin / grain].emplace_back(half).nodes;
        both.insert(both.end(), other->nodes.begin(), other->nodes.end());
      }
    }
  });
  return joined(std::move(parts));
}

Vector<Border> cut_into_stretches(const Graph& graph, Vector<Border> borders, std::size_t length,
                                  Threads& threads) {
  Vector<Vector<Border>> parts(borders.size());
  threads.for_each(borders.size(), [&](std::size_t i) {
    const std::size_t count = (borders[i].nodes.size() + length / 2) / length;
    if (count > 1) {
      parts[i] = stretches_of(graph, borders[i], count);
    } else {
      parts[i].push_back(std::move(borders[i]));
    }
  });
  return joined(std::move(parts));
}

}  // namespace sluice::multilevel
