#include "graph/graph.hpp"

#include <algorithm>

#include "containers/parallel.hpp"
#include "core/error.hpp"

namespace sluice {
namespace {

struct NodeWeights {
  Weight total = 0;
  Weight largest = 0;
  NodeWeights operator+(const NodeWeights& other) const {
    return {total + other.total, std::max(largest, other.largest)};
  }
};

void gather_offsets(const Adjacency& all, std::span<const NodeId> nodes, AdjacencyArrays& rows) {
  EdgeId size = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    __builtin_prefetch(all.targets + all.offsets[nodes[i]]);
    rows.offsets[i + 1] = size += all.degree(nodes[i]);
  }
}

/// Of an array with a value for each entry.
template <class Value>
void gather_values(const Adjacency& all, const Value* values, std::span<const NodeId> nodes,
                   EdgeId size, Buffer<Value>& gathered) {
  // Copying a little too much spares most rows a branch on their length.
  constexpr EdgeId kAtOnce = 64 / sizeof(Value);
  gathered.resize(size + kAtOnce);
  const EdgeId end = all.entries();
  Value* next = gathered.data();
  for (const NodeId u : nodes) {
    const EdgeId first = all.offsets[u];
    const EdgeId degree = all.degree(u);
    if (degree <= kAtOnce && end - first >= kAtOnce) {
      std::memcpy(next, values + first, kAtOnce * sizeof(Value));
    } else {
      std::copy_n(values + first, degree, next);
    }
    next += degree;
  }
  gathered.resize(size);
}

}  // namespace

Graph::Graph(AdjacencyArrays arrays)
    : Graph(std::make_shared<const AdjacencyArrays>(std::move(arrays))) {}

Graph::Graph(const Adjacency& view, std::shared_ptr<const void> owner)
    : view_(view),
      edge_weights_(view.target_weights),
      entries_(view.offsets != nullptr ? view.entries() : 0),
      owner_(std::move(owner)) {
  Threads serial;
  weigh_nodes(serial);
}

Graph::Graph(CompactArrays arrays, Threads& threads) {
  const auto own = std::make_shared<const CompactArrays>(std::move(arrays));
  owner_ = own;
  view_ = own->rows.view();
  if (own->packed.rows() > 0) {
    packed_ = &own->packed;
    view_ = {.rows = packed_->rows(), .row_weights = view_.row_weights};
  }
  edge_weights_ =
      view_.target_weights != nullptr ? WeightView(view_.target_weights) : own->edge_weights.view();
  entries_ = first_entry(nodes());
  weigh_nodes(threads);
}

void Graph::weigh_nodes(Threads& threads) {
  NodeWeights all{nodes(), nodes() > 0 ? 1 : 0};
  if (const Weight* const weights = view_.row_weights) {
    all = parallel_sum(threads, nodes(), kLightGrain, [&](NodeId begin, NodeId end) {
      NodeWeights part;
      for (NodeId u = begin; u < end; ++u) part = part + NodeWeights{weights[u], weights[u]};
      return part;
    });
  }
  total_node_weight_ = all.total;
  max_node_weight_ = all.largest;
}

Graph Graph::without_edges(NodeId nodes, Buffer<Weight> weights) {
  return Graph(Adjacency{.rows = nodes}).with_node_weights(std::move(weights));
}

const Weight* Graph::adopt(Buffer<Weight> weights) {
  if (weights.empty()) return nullptr;
  const Weight* const data = weights.data();
  owner_ = std::make_shared<const std::pair<std::shared_ptr<const void>, Buffer<Weight>>>(
      owner_, std::move(weights));
  return data;
}

Graph Graph::with_node_weights(Buffer<Weight> weights) const {
  Graph other = *this;
  other.view_.row_weights = other.adopt(std::move(weights));
  Threads serial;
  other.weigh_nodes(serial);
  return other;
}

Graph Graph::with_edge_weights(Buffer<Weight> weights) const {
  Graph other = *this;
  other.view_.target_weights = other.adopt(std::move(weights));
  other.edge_weights_ = WeightView(other.view_.target_weights);
  return other;
}

Graph Graph::plain() const { return is_plain() ? *this : Graph(copy_rows()); }

AdjacencyArrays Graph::copy_rows(std::span<const NodeId> order) const {
  AdjacencyArrays arrays;
  arrays.offsets.reserve(std::size_t{nodes()} + 1);
  arrays.targets.reserve(entries());
  for (NodeId row = 0; row < nodes(); ++row) {
    const NodeId u = order.empty() ? row : order[row];
    for_each_neighbor(u, [&](NodeId v, Weight edge) { arrays.add(v, edge); });
    arrays.end_row(weight(u));
  }
  return arrays;
}

void Graph::gather_rows(std::span<const NodeId> nodes, AdjacencyArrays& rows) const {
  rows.clear();
  rows.offsets.resize(nodes.size() + 1);
  if (packed_ != nullptr) {
    packed_->gather(nodes, rows);
  } else {
    gather_offsets(view_, nodes, rows);
    gather_values(view_, view_.targets, nodes, rows.offsets.back(), rows.targets);
    if (view_.target_weights != nullptr) {
      return gather_values(view_, view_.target_weights, nodes, rows.offsets.back(),
                           rows.target_weights);
    }
  }
  if (!has_edge_weights()) return;
  rows.target_weights.resize(rows.targets.size());
  Weight* next = rows.target_weights.data();
  // The rows of consecutive nodes are read in one go.
  for (std::size_t begin = 0, end = 0; begin < nodes.size(); begin = end) {
    for (++end; end < nodes.size() && nodes[end] == nodes[end - 1] + 1;) ++end;
    WeightView weights = edge_weights_;
    weights.skip(first_entry(nodes[begin]));
    for (Weight* const stop = rows.target_weights.data() + rows.offsets[end]; next != stop;
         weights.skip()) {
      *next++ = weights.front();
    }
  }
}

void Graph::fail_as_compact() {
  fail(Fault::kInternal, "a compact graph was taken for a plain one");
}

NodeId Graph::neighbor(NodeId u, EdgeId index) const {
  RowPiece piece;
  std::span<const NodeId> ids = open(u, piece).second;
  for (; index >= ids.size(); ids = piece.ids()) {
    index -= ids.size();
    piece.read_next();
  }
  return ids[index];
}

Weight Graph::total_edge_weight() const {
  if (!has_edge_weights()) return static_cast<Weight>(entries() / 2);
  Weight twice = 0;
  WeightView weights = edge_weights_;
  for (EdgeId e = 0; e < entries(); ++e, weights.skip()) twice += weights.front();
  return twice / 2;
}

}  // namespace sluice
