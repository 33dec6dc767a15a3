#include "multilevel/common/boundary.hpp"

#include <array>

namespace sluice::multilevel {

std::size_t list_marked(const std::uint8_t* marks, NodeId begin, NodeId end, int bits,
                        NodeId* listed) {
  const std::uint64_t mask = 0x0101010101010101ULL * bits;
  std::size_t count = 0;
  for (NodeId first = begin, size = 0; first < end; first += size) {
    size = std::min<NodeId>(sizeof mask, end - first);
    std::uint64_t word = mask;
    if (size == sizeof mask) std::memcpy(&word, marks + first, sizeof mask);
    if ((word & mask) == 0) continue;
    for (NodeId u = first; u < first + size; ++u) {
      listed[count] = u;
      count += (marks[u] & bits) != 0 ? 1 : 0;
    }
  }
  return count;
}

Boundary::Boundary(const Boundary& coarse, std::span<const NodeId> coarse_node, Threads& threads)
    : marks_(tabulate(threads, coarse_node.size(),
                      [marks = coarse.marks_.data(), coarse_node](std::size_t u) {
                        return marks[coarse_node[u]];
                      })) {}

void Boundary::add_around(const Graph& graph, std::span<const NodeId> nodes, Threads& threads) {
  const auto add = [marks = marks_.data()](NodeId v) {
    std::atomic_ref(marks[v]).store(1, std::memory_order_relaxed);
  };
  const auto add_row = [&](std::size_t i) {
    add(nodes[i]);
    for (const NodeId v : graph.neighbors(nodes[i])) add(v);
  };
  parallel_for(threads, nodes.size(), add_row, row_grain(graph, nodes.size()));
}

Buffer<NodeId> Boundary::list(Threads& threads) const {
  return parallel_collect<NodeId>(
      threads, static_cast<NodeId>(marks_.size()), kLightGrain,
      [&](NodeId begin, NodeId end, Buffer<NodeId>& part) {
        std::array<NodeId, kLightGrain> listed;  // NOLINT(*-member-init)
        append(part, listed.data(), list_marked(marks_.data(), begin, end, 1, listed.data()));
      });
}

std::size_t row_grain(const Graph& graph, std::size_t rows) {
  // In entries, of which a row that is reached out of turn costs about so many more.
  constexpr EdgeId kEntriesPerRow = 16;
  constexpr EdgeId kShortestTask = 1 << 10;
  constexpr EdgeId kLongestTask = 1 << 13;
  const EdgeId each = kEntriesPerRow + graph.entries() / std::max<NodeId>(1, graph.nodes());
  return 1 + std::clamp(rows * each / kEnoughTasks, kShortestTask, kLongestTask) / each;
}

}  // namespace sluice::multilevel
