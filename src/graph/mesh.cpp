#include "graph/mesh.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "graph/rating_map.hpp"

namespace sluice {
namespace {

/// Both graphs join the nodes of a hypergraph that share enough nets. In the dual those are
/// elements and mesh nodes, and in the nodal graph the reverse.
class MeshSource final : public Source {
 public:
  MeshSource(Hypergraph incidence, Buffer<Weight> weights, const MeshRules& rules)
      : nodal_(rules.nodal),
        incidence_(std::move(incidence)),
        own_(nodal_ ? incidence_.by_node() : incidence_.by_net()),
        other_(nodal_ ? incidence_.by_net() : incidence_.by_node()),
        weights_(std::move(weights)) {
    count_edges(nodal_ ? 1 : rules.common_nodes);
  }

  [[nodiscard]] Shape shape() const override {
    return {.nodes = own_.rows, .edges = edges_, .node_weighted = !weights_.empty()};
  }

  void read(Intake& into, Context& context) override {
    constexpr NodeId kBatch = 2048;
    struct Slot {
      NodeId first = 0;
      AdjacencyArrays rows;
    };
    std::vector<Slot> slots(3 * static_cast<std::size_t>(context.threads.count()));
    PerThread<RatingMap> overlaps(context.threads);
    NodeId next = 0;
    const auto end_of = [&](NodeId first) { return first + std::min(kBatch, own_.rows - first); };
    context.threads.pipeline(
        slots.size(),
        [&](std::size_t slot) {
          slots[slot].first = std::exchange(next, end_of(next));
          return slots[slot].first < own_.rows;
        },
        [&](std::size_t slot) {
          auto& [first, rows] = slots[slot];
          RatingMap& shared = overlaps.local(own_.rows);
          rows.clear();
          for (NodeId u = first; u < end_of(first); ++u) add_row(u, shared, rows);
        },
        [&](std::size_t slot) {
          into.push({slots[slot].rows.view(), slots[slot].first});
        });
  }

  void report_other_blocks(Result& result) const {
    std::vector<std::int64_t> blocks(other_.rows);
    std::vector<NodeId> sizes(result.block_count, 0);
    RatingMap votes(result.block_count);
    for (NodeId i = 0; i < other_.rows; ++i) {
      for (const NodeId u : other_.row(i)) votes.add(result.blocks[u], 1);
      if (votes.size() == 0) votes.add(i % result.block_count, 1);
      const auto rank = [&](const RatingMap::Entry& vote) {
        return std::tuple(-vote.sum, sizes[vote.key], vote.key);
      };
      const NodeId best = std::min_element(votes.begin(), votes.end(), [&](auto& a, auto& b) {
                            return rank(a) < rank(b);
                          })->key;
      ++sizes[best];
      blocks[i] = best + result.base;
      votes.clear();
    }
    result.set(nodal_ ? "element-blocks" : "mesh-node-blocks", std::move(blocks));
  }

 private:
  /// Counts what `u` shares with each other node below `bound`.
  void find_overlaps(NodeId u, NodeId bound, RatingMap& shared) const {
    shared.clear();
    for (const NodeId link : own_.row(u)) {
      for (const NodeId v : other_.row(link)) {
        if (v != u && v < bound) shared.add(v, 1);
      }
    }
  }

  [[nodiscard]] Weight smaller_size(NodeId u, NodeId v) const {
    return static_cast<Weight>(std::min(own_.degree(u), own_.degree(v)));
  }

  [[nodiscard]] bool joined(NodeId u, const RatingMap::Entry& overlap, Weight common) const {
    return overlap.sum >= common || overlap.sum + 1 >= smaller_size(u, overlap.key);
  }

  void add_row(NodeId u, RatingMap& shared, AdjacencyArrays& rows) const {
    find_overlaps(u, own_.rows, shared);
    for (const RatingMap::Entry& overlap : shared) {
      if (joined(u, overlap, common_)) rows.add(overlap.key);
    }
    std::sort(rows.targets.begin() + static_cast<std::ptrdiff_t>(rows.offsets.back()),
              rows.targets.end());
    rows.end_row(weights_.empty() ? 1 : weights_[u]);
  }

  /// Also settles what a side is. Linear elements share at most 2 nodes in a plane, and a face has
  /// 3 or more; in space, quadratic ones share 3 along an edge, and a face has 6 or more.
  void count_edges(Weight common) {
    const std::array<Weight, 3> candidates{common == 0 ? 2 : common, 3, 6};
    std::array<std::int64_t, 3> edges{};
    Weight widest = 0;
    RatingMap shared(own_.rows);
    for (NodeId u = 0; u < own_.rows; ++u) {
      find_overlaps(u, u, shared);
      for (const RatingMap::Entry& overlap : shared) {
        for (std::size_t i = 0; i < 3; ++i) edges[i] += joined(u, overlap, candidates[i]) ? 1 : 0;
        if (overlap.sum < smaller_size(u, overlap.key)) widest = std::max(widest, overlap.sum);
      }
    }
    const std::size_t chosen = common != 0 || widest < 3 ? 0 : (widest < 6 ? 1 : 2);
    common_ = candidates[chosen];
    edges_ = edges[chosen];
  }

  bool nodal_;
  Hypergraph incidence_;
  Adjacency own_;
  Adjacency other_;
  Buffer<Weight> weights_;
  Weight common_ = 1;
  std::int64_t edges_ = 0;
};

}  // namespace

std::unique_ptr<Source> mesh_source(AdjacencyArrays elements, NodeId mesh_nodes,
                                    Buffer<Weight> weights, const MeshRules& rules) {
  return std::make_unique<MeshSource>(Hypergraph::from_nets(std::move(elements), mesh_nodes, {}),
                                      std::move(weights), rules);
}

void report_mesh_blocks(const Source& source, Result& result) {
  if (const auto* mesh = dynamic_cast<const MeshSource*>(&source))
    mesh->report_other_blocks(result);
}

}  // namespace sluice
