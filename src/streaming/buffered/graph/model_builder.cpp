#include "streaming/buffered/graph/model_builder.hpp"

#include <cmath>
#include <numeric>

#include "io/store/row_store.hpp"

namespace sluice::buffered {
namespace {

constexpr double kAlphaFactor = 1.25;
constexpr EdgeId kWellTiedDegree = 6;
constexpr int kMostWeakTies = 6;

/// Resizes without keeping the contents, and with some room for a larger batch.
template <class Element>
void reuse(Buffer<Element>& buffer, std::size_t size) {
  if (size > buffer.capacity()) {
    release(buffer);
    buffer.reserve(size + size / 8);
  }
  buffer.resize(size);
}

bool has_few_ghosts(const Model& model) {
  return 3 * model.ahead.targets.size() <= model.inner.targets.size();
}

/// Whether the degrees' deviation exceeds their mean, and not merely because most are 0.
bool has_hubs(const Adjacency& rows) {
  constexpr EdgeId kLeastHubDegree = 64;
  const RowCounts counts(rows);
  const auto sum = static_cast<double>(counts.entries);
  return counts.longest_row >= kLeastHubDegree &&
         counts.squared_degrees * counts.rows > 2 * sum * sum;
}

double weight_of(const AdjacencyArrays& edges) {
  const Buffer<Weight>& weights = edges.target_weights;
  return weights.empty()
             ? static_cast<double>(edges.targets.size())
             : std::accumulate(weights.begin(), weights.end(), 0.0,
                               [](double sum, Weight w) { return sum + static_cast<double>(w); });
}

}  // namespace

ModelBuilder::ModelBuilder(const Shape& shape, const Goal& goal, bool ghosts, bool restreaming)
    : goal_(&goal), ghosts_(ghosts && !restreaming), restreaming_(restreaming), totals_(shape) {}

void ModelBuilder::build(const Batch& batch, NodeId id_bound, Model& model) {
  model.levels.clear();
  model.ids = batch.ids;
  model.id_bound = id_bound;
  model.has_hubs = has_hubs(batch.rows.view());
  splitter_.sort(batch, model);
  follow_totals(batch.rows.view(), model);
  set_prices(batch.rows.view(), model);
  if (!ghosts_ && !restreaming_) std::ranges::fill(model.ahead.offsets, 0);
  contract_ghosts(model);
  mirror(model);
  model.finest.row_weights = batch.rows.row_weights;
  model.levels.push_back({Graph(model.finest.view())});
  if (model.ghost_weight == 0) return;
  Vector<float>& open_edges = model.levels[0].open_edges;
  open_edges.resize(model.nodes());
  const Adjacency ahead = model.ahead.view();
  for (NodeId row = 0; row < ahead.rows; ++row) {
    Weight sum = 0;
    ahead.for_each(row, [&](NodeId /*v*/, Weight weight) { sum += weight; });
    open_edges[row] = static_cast<float>(sum);
  }
}

void ModelBuilder::follow_totals(const Adjacency& rows, Model& model) {
  if (totals_.settled_for(rows)) {
    totals_.see_settled(rows);
  } else {
    for (NodeId row = 0; row < rows.rows; ++row) {
      Weight earlier = 0;
      const auto add = [&](NodeId /*v*/, Weight weight) { earlier += weight; };
      model.inner.view().for_each(row, add);
      model.back.view().for_each(row, add);
      totals_.see(rows, row, earlier);
    }
  }
  model.total = totals_.balance_total();
  model.growing = totals_.growing();
}

void ModelBuilder::set_prices(const Adjacency& rows, Model& model) {
  const double inner = weight_of(model.inner);
  const double back = weight_of(model.back);
  const double ahead = weight_of(model.ahead);
  const auto farthest =
      static_cast<double>(goal_->hierarchy ? goal_->hierarchy->max_distance() : 1);
  const double largest_score = (inner + back + ahead) * 4 * kEdgeUnit * std::max(1.0, farthest);
  model.shift = std::clamp(std::ilogb(largest_score + 1) - 60, 0, 63);

  inner_weight_ += inner;
  back_weight_ += back;
  ahead_weight_ += ahead;
  seen_weight_ += static_cast<double>(Graph(rows).total_node_weight());
  const double seen_volume = 2 * inner_weight_ + back_weight_ + ahead_weight_;
  model.ghost_weight = ghosts_ && ahead_weight_ > 0 ? seen_weight_ / seen_volume : 0;

  // Fennel's alpha is in proportion to m / n, as if a partition cut every edge. Here only the edges
  // that leave their batch count, and a little less where they are rare.
  const double leaving = ahead_weight_ > 0 ? (back_weight_ + ahead_weight_) / 2 : back_weight_;
  const double total = std::max(1.0, static_cast<double>(model.total));
  double density = leaving / std::max(1.0, seen_weight_) / std::sqrt(total);
  if (density < totals_.density()) density *= std::sqrt(std::sqrt(density / totals_.density()));
  const double alpha = kAlphaFactor * std::sqrt(goal_->blocks()) * density;
  model.penalty = std::ldexp(1.5 * alpha * kEdgeUnit, -model.shift);
}

void ModelBuilder::contract_ghosts(const Model& model) {
  ghost_edges_.clear();
  const Adjacency ahead = model.ahead.view();
  if (!ghosts_ || ahead.entries() == 0) return;
  ties_.grow(static_cast<BlockId>(ahead.rows));
  // Where the ghosts are many of the graph's nodes, an array is smaller than a table, and faster.
  if (model.id_bound <= 3 * ahead.entries()) {
    host_by_id_.assign(model.id_bound, kNoNode);
    tie_to_hosts(model, host_by_id_);
  } else {
    hosts_.reset(ahead.entries());
    tie_to_hosts(model, hosts_);
  }
}

template <class Hosts>
void ModelBuilder::tie_to_hosts(const Model& model, Hosts& hosts) {
  const Adjacency ahead = model.ahead.view();
  const Adjacency inner = model.inner.view();
  const bool few = has_few_ghosts(model);
  const EdgeId last = ahead.entries() - 1;
  for (NodeId row = 0; row < ahead.rows; ++row) {
    // A node that is well tied into its batch learns nothing from a few ghosts.
    if (ahead.degree(row) == 0 || (few && inner.degree(row) >= kWellTiedDegree)) continue;
    Weight total = 0;
    ties_.gather([&](const auto& add) {
      for (EdgeId e = ahead.offsets[row]; e < ahead.offsets[row + 1]; ++e) {
        if constexpr (std::is_same_v<Hosts, RowTable>)
          hosts.prefetch(ahead.targets[std::min(e + 16, last)]);
        NodeId& host = hosts[ahead.targets[e]];
        add(host < row ? host + 1 : 0, ahead.target_weight(e));
        total += ahead.target_weight(e);
        host = std::min(host, row);
      }
    });
    // A hub's many ties of one ghost each cost much time and say little.
    const Weight single = total / static_cast<Weight>(ahead.degree(row));
    int count = 0;
    ties_.for_each([&](BlockId host, Weight weight) {
      if (++count <= kMostWeakTies || weight > single)
        ghost_edges_.push_back({row, static_cast<NodeId>(host), weight});
    });
    ties_.clear();
  }
}

void ModelBuilder::mirror(Model& model) const {
  const Adjacency inner = model.inner.view();
  AdjacencyArrays& graph = model.finest;
  // Counted two places up, each row's start is one place up while it is filled, and ends in place.
  graph.offsets.assign(std::size_t{inner.rows} + 2, 0);
  EdgeId* const next = graph.offsets.data() + 1;
  for (NodeId row = 0; row < inner.rows; ++row) next[row + 1] = inner.degree(row);
  for (const NodeId other : model.inner.targets) ++next[other + 1];
  for (const GhostEdge& edge : ghost_edges_) {
    ++next[edge.row + 1];
    ++next[edge.host + 1];
  }
  std::partial_sum(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
  reuse(graph.targets, graph.offsets.back());
  NodeId* const targets = graph.targets.data();

  // A few ghost edges count in full, which spares all the others a weight.
  const bool weighted = inner.target_weights != nullptr || model.shift > 0 ||
                        (!ghost_edges_.empty() && !has_few_ghosts(model));
  reuse(graph.target_weights, weighted ? graph.targets.size() : 0);
  model.edge_factor = weighted ? 1 : kEdgeUnit;
  const auto join = [&](NodeId u, NodeId v, Weight weight) {
    for (const auto& [from, to] : {std::pair(u, v), std::pair(v, u)}) {
      if (weighted) graph.target_weights[next[from]] = weight;
      targets[next[from]++] = to;
    }
  };
  for (NodeId row = 0; row < inner.rows; ++row) {
    heartbeat_at_row(row, inner.degree(row));
    if (weighted) {
      inner.for_each(row, [&](NodeId v, Weight w) { join(row, v, kEdgeUnit * model.scaled(w)); });
      continue;
    }
    EdgeId own = next[row];
    for (const NodeId v : inner.row(row)) {
      targets[own++] = v;
      targets[next[v]++] = row;
    }
    next[row] = own;
  }
  for (const GhostEdge& edge : ghost_edges_) {
    join(edge.row, edge.host, kEdgeUnit / 2 * model.scaled(edge.weight));
  }
  graph.offsets.pop_back();
}

}  // namespace sluice::buffered
