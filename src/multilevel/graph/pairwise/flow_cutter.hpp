// Looks for a smaller balanced cut between two blocks by incremental maximum flows (FlowCutter:
// Hamann and Strasser; Gottesbüren, Hamann and Wagner). While the minimum cut is unbalanced, the
// lighter side takes in a node beyond it, preferably one that opens no augmenting path.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "containers/node_heap.hpp"
#include "containers/vector.hpp"
#include "multilevel/common/loads.hpp"
#include "multilevel/graph/pairwise/flow_network.hpp"

namespace sluice::multilevel {

/// In a band, nodes 0 and 1 stand for what stays in each block. The others are numbered from the
/// border outwards.
class FlowCutter {
 public:
  /// Changes the band's assignment only for a balanced one whose cut is below `cut`.
  bool improve(Assignment& band, Weight cut);

  /// The same for the cut of a fresh `network`, whose first nodes are the band's. Any others are
  /// weightless, and may end on either side. Returns the new cut, or nothing if there is none or
  /// the network's work passes `most_work` first.
  std::optional<Weight> improve(Assignment& band, FlowNetwork& network, Weight cut,
                                EdgeId most_work = FlowNetwork::kAnyWork);

 private:
  struct Side {
    Vector<Weight> weights;    ///< Of the nodes that it reaches, by constraint.
    Vector<NodeId> unsettled;  ///< Nodes that it has reached since it last pierced.
    NodeHeap<std::int64_t> frontier;
  };

  struct Mark {
    NodeId step = 0;                            ///< The piercing after which it joined its side.
    std::uint8_t side = FlowNetwork::kNeither;  ///< Where its weight is counted.
    std::array<bool, 2> offered{};
  };

  [[nodiscard]] std::int64_t priority(int side, NodeId u) const;
  void count_changes();
  void offer(int side, NodeId u);
  NodeId next_to_pierce(int side);
  [[nodiscard]] Weight shortfall(int side) const;
  [[nodiscard]] std::optional<Weight> spare_room(int side) const;
  [[nodiscard]] int lighter_side() const { return shortfall(0) >= shortfall(1) ? 0 : 1; }
  void take_most_balanced_cut();

  Assignment* band_ = nullptr;
  FlowNetwork* network_ = nullptr;
  FlowNetwork graph_network_;
  std::array<Side, 2> sides_;
  Vector<Mark> marks_;
  NodeId step_ = 0;
};

}  // namespace sluice::multilevel
