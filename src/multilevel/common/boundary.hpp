#pragma once

#include <atomic>
#include <cstring>
#include <span>

#include "containers/parallel.hpp"
#include "graph/graph.hpp"

namespace sluice::multilevel {

/// Lists the nodes from `begin` up to `end` whose byte has any of `bits`, and returns their number.
/// It skips eight nodes at a time: on a mesh, few are marked.
std::size_t list_marked(const std::uint8_t* marks, NodeId begin, NodeId end, int bits,
                        NodeId* listed);

/// Every node with a cut edge of any weight but 0, and maybe others. It is handed from level to
/// level and from one refiner to the next, so that none of them has to read the rows deep inside
/// the blocks.
class Boundary {
 public:
  /// All nodes, as for a partition of which nothing is known, or none.
  Boundary(NodeId nodes, Threads& threads, bool all = true)
      : marks_(filled<std::uint8_t>(threads, nodes, all)) {}
  /// The members of a coarse level's boundary.
  Boundary(const Boundary& coarse, std::span<const NodeId> coarse_node, Threads& threads);

  [[nodiscard]] bool contains(NodeId u) const { return marks_[u] != 0; }
  /// For the one thread that deals with u.
  void set(NodeId u, bool is_member) { marks_[u] = is_member ? 1 : 0; }
  /// For nodes that have moved: adds them and their neighbours.
  void add_around(const Graph& graph, std::span<const NodeId> nodes, Threads& threads);

  /// In ascending order.
  [[nodiscard]] Buffer<NodeId> list(Threads& threads) const;

 private:
  Buffer<std::uint8_t> marks_;
};

/// The length of a task in a loop over so many of the graph's rows: at most NodePieces::kMostNodes.
std::size_t row_grain(const Graph& graph, std::size_t rows);

}  // namespace sluice::multilevel
