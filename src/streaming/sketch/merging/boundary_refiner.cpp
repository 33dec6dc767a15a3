// Collects a window of nodes, refines an exact model of it, and keeps count of the cut.
#include "streaming/sketch/merging/boundary_refiner.hpp"

#include <numeric>

#include "containers/rating_map.hpp"
#include "containers/sorting.hpp"
#include "multilevel/graph/engine.hpp"
#include "streaming/sketch/merging/tuning.hpp"

namespace sluice::sketch {

BoundaryRefiner::BoundaryRefiner(const StreamTask& task, const RefinerSettings& settings,
                                 std::span<const Weight> limits, Vector<Weight>& loads,
                                 NodeSet near)
    : task_(task),
      settings_(settings),
      limits_(limits),
      loads_(loads),
      near_(std::move(near)),
      next_near_(task.assignment.blocks.size()),
      arrived_(task.assignment.blocks.size()),
      has_closed_node_(limits.size(), false),
      tally_(task.goal.machine()),
      open_(task.assignment.blocks.size(),
            std::min(settings.window_nodes, task.assignment.blocks.size())) {}

void BoundaryRefiner::consume(const NodeBatch& batch) {
  task_.assignment.blocks.with_labels([&](const auto* labels) {
    for (NodeId row = 0; row < batch.size(); ++row) see(batch.rows, row, batch.id(row), labels);
  });
}

bool BoundaryRefiner::window_is_full() const {
  return open_.size() >= settings_.window_nodes ||
         window_.targets.size() * (settings_.both_ends ? 1 : 2) >= settings_.window_entries;
}

template <class Label>
void BoundaryRefiner::see(const Adjacency& rows, NodeId row, NodeId u, const Label* labels) {
  const Label own = labels[u];
  const auto block = static_cast<BlockId>(own) - 1;
  bool is_cut = false;
  for (const NodeId v : rows.row(row)) is_cut |= labels[v] != own;
  if (is_cut) {
    rows.for_each(row, [&](NodeId v, Weight weight) {
      tally_.add(block, static_cast<BlockId>(labels[v]) - 1, arrived_.contains(v) ? weight : 0);
      next_near_.insert(v);
    });
  }
  arrived_.insert(u);
  const bool wanted = (is_cut || near_.contains(u)) && task_.goal.fixed_block(u) == kNoBlock;
  if (!wanted || !has_closed_node_[block] || window_is_full() ||
      rows.degree(row) > settings_.window_entries / tuning::kHubsPerWindow) {
    has_closed_node_[block] = true;
    if (!settings_.both_ends) note_late_edges(rows, row, u);
    return;
  }
  open_.insert(u);
  frozen_.push_back(false);
  window_.append(rows.slice(row, row + 1));
  if (settings_.both_ends && window_is_full()) refine_window();
}

void BoundaryRefiner::note_late_edges(const Adjacency& rows, NodeId row, NodeId u) {
  rows.for_each(row, [&](NodeId v, Weight weight) {
    const NodeId place = open_.place_of(v);
    if (place == kNoNode) return;
    if (late_edges_.size() < settings_.window_entries / tuning::kEntriesPerLateEdge) {
      late_edges_.push_back({place, u, weight});
    } else {
      frozen_[place] = true;
    }
  });
}

/// The open nodes, then one for each block. It is built from the entries that name an earlier open
/// node or a closed one, mirrored, and so is symmetric whatever the stream was.
Graph BoundaryRefiner::build_model() const {
  const BlockArray& blocks = task_.assignment.blocks;
  const Adjacency window = window_.view();
  const NodeId open = window.rows;
  const auto nodes = static_cast<NodeId>(open + limits_.size());
  AdjacencyArrays half;
  half.targets.reserve(window.entries() + late_edges_.size());
  RatingMap anchors(limits_.size());
  auto late = late_edges_.begin();
  for (NodeId place = 0; place < open; ++place) {
    window.for_each(place, [&](NodeId v, Weight weight) {
      const NodeId other = open_.place_of(v);
      if (other == kNoNode) anchors.add(blocks[v], weight);
      if (other < place) half.add(other, weight);
    });
    for (; late != late_edges_.end() && late->open == place; ++late) {
      anchors.add(blocks[late->closed], late->weight);
    }
    for (const auto& [block, weight] : anchors) half.add(open + block, weight);
    anchors.clear();
    half.end_row();
  }
  AdjacencyArrays model = mirrored(half.view(), nodes);
  model.row_weights.resize(open);
  append(model.row_weights, loads_.data(), loads_.size());
  for (NodeId place = 0; place < open; ++place) {
    model.row_weights[place] = window.weight(place);
    // A caller who changes weights between passes is refused only when the pass ends.
    Weight& rest = model.row_weights[open + blocks[open_[place]]];
    rest = std::max<Weight>(0, rest - window.weight(place));
  }
  return Graph(std::move(model));
}

void BoundaryRefiner::refine_window() {
  if (open_.size() == 0) return;
  long_stable_sort(late_edges_,
                   [](const LateEdge& a, const LateEdge& b) { return a.open < b.open; });
  const Graph model = build_model();
  Vector<BlockId> blocks(model.nodes());
  std::iota(blocks.begin() + open_.size(), blocks.end(), 0);
  Vector<BlockId> fixed = blocks;
  for (NodeId place = 0; place < open_.size(); ++place) {
    blocks[place] = task_.assignment.blocks[open_[place]];
    fixed[place] = frozen_[place] ? blocks[place] : kNoBlock;
  }
  multilevel::refine(model,
                     {.limits = limits_,
                      .hierarchy = task_.goal.machine(),
                      .fixed = fixed,
                      .floors = task_.goal.balance.floors(model.total_node_weight()),
                      .floors_bind = task_.goal.balance.floors_bind()},
                     settings_.preset, ++settings_.seed, task_.context, blocks);

  // The edges that have been counted change: the window's to arrived nodes, and the late ones.
  BlockArray& current = task_.assignment.blocks;
  const auto recount = [&](NodeId place, NodeId v, NodeId other, Weight weight) {
    const BlockId after = other == kNoNode ? current[v] : blocks[other];
    tally_.add(current[open_[place]], current[v], -weight);
    tally_.add(blocks[place], after, weight);
  };
  const auto moves = [&](NodeId place) { return blocks[place] != current[open_[place]]; };
  const Adjacency window = window_.view();
  for (NodeId place = 0; place < open_.size(); ++place) {
    if (settings_.both_ends && !moves(place)) continue;
    window.for_each(place, [&](NodeId v, Weight weight) {
      const NodeId other = open_.place_of(v);
      const bool counted_there = other != kNoNode && other > place && moves(other);
      if (arrived_.contains(v) && !counted_there) recount(place, v, other, weight);
    });
  }
  for (const LateEdge& edge : late_edges_) recount(edge.open, edge.closed, kNoNode, edge.weight);
  for (NodeId place = 0; place < open_.size(); ++place) {
    loads_[current[open_[place]]] -= window.weight(place);
    loads_[blocks[place]] += window.weight(place);
    current.set(open_[place], blocks[place]);
  }
  window_.clear();
  open_.clear();
  frozen_.clear();
}

const CutTally& BoundaryRefiner::finish() {
  refine_window();
  return tally_;
}

}  // namespace sluice::sketch
