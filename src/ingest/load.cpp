#include "ingest/load.hpp"

#include <algorithm>
#include <numeric>

#include "core/budget.hpp"
#include "graph/compact_rows.hpp"
#include "ingest/symmetry.hpp"
#include "ingest/validation.hpp"

namespace sluice {
namespace {

class Discard final : public BatchSink {
  void consume(const NodeBatch& /*batch*/) override {}
};

/// The algorithms in memory rely on each entry's having a twin at the edge's other end.
bool is_mirrored(const PassFacts& facts) {
  return facts.listing == Listing::kBothEnds && !facts.uneven_entries;
}

/// So that the result doesn't depend on whether a producer spelt out unit weights.
void drop_if_all_ones(Buffer<Weight>& weights) {
  if (std::all_of(weights.begin(), weights.end(), [](Weight w) { return w == 1; })) {
    release(weights);
  }
}

const Weight* unless_all_ones(const Weight* weights, std::size_t count) {
  const bool all_ones =
      weights == nullptr || std::all_of(weights, weights + count, [](Weight w) { return w == 1; });
  return all_ones ? nullptr : weights;
}

Buffer<NodeId> inverse_of(const Buffer<NodeId>& order) {
  Buffer<NodeId> inverse(order.size());
  for (NodeId place = 0; place < order.size(); ++place) inverse[order[place]] = place;
  return inverse;
}

PassFacts facts_of(const Hypergraph& hypergraph) {
  PassFacts facts{.nodes = hypergraph.nodes(),
                  .nets = hypergraph.nets(),
                  .back_edges = hypergraph.pins(),
                  .total_node_weight = hypergraph.total_node_weight()};
  for (NodeId u = 0; u < hypergraph.nodes(); ++u) {
    if (hypergraph.weight(u) <= facts.heaviest_weight) continue;
    facts.heaviest_weight = hypergraph.weight(u);
    facts.heaviest_node = u;
  }
  return facts;
}

}  // namespace

bool is_worth_packing(const Shape& shape) {
  // So many edges take 8 MiB in plain arrays.
  constexpr std::int64_t kLeastEdges = 1 << 20;
  // In a graph as dense as this, each move has whole rows decoded again, and that takes most of the
  // time.
  constexpr std::int64_t kMostEdgesPerNode = 256;
  return !shape.hypergraph && shape.edges >= kLeastEdges &&
         shape.edges / kMostEdgesPerNode <= shape.nodes;
}

Collector::Collector(const Shape& shape, Threads* packers)
    : packers_(is_worth_packing(shape) ? packers : nullptr) {
  if (packers_ != nullptr) return;
  const std::int64_t entries =
      shape.hypergraph ? shape.pins : 2 * std::min(shape.edges, kMaxWeightSum);
  // A declared count may be absurd, and then it is better refused for what it is.
  if (!budget().fits(8 * static_cast<double>(shape.nodes) + 4 * static_cast<double>(entries)))
    return;
  if (shape.nodes > 0) rows_.offsets.reserve(shape.nodes + 1);
  if (entries > 0) rows_.targets.reserve(entries);
  if (entries > 0 && shape.edge_weighted) rows_.target_weights.reserve(entries);
}

void Collector::consume(const NodeBatch& batch) {
  for (NodeId row = 0; row < batch.size(); ++row) {
    if (ids_.empty()) {
      if (batch.id(row) == count_ + row) continue;
      ids_.resize(count_ + row);
      std::iota(ids_.begin(), ids_.end(), NodeId{0});
    }
    ids_.push_back(batch.id(row));
  }
  count_ += batch.size();
  if (packers_ == nullptr) return rows_.append(batch.rows);
  // Enough for all threads to pack at once, and little beside the graph.
  constexpr EdgeId kMostWaiting = 32 * kPageSize;
  for (NodeId begin = 0, end = 0; begin < batch.size(); begin = end) {
    end = page_end(batch.rows, begin);
    rows_.append(batch.rows.slice(begin, end));
    if (rows_.rows() + rows_.targets.size() >= kMostWaiting) pack_waiting_rows();
  }
}

void Collector::pack_waiting_rows() {
  drop_if_all_ones(rows_.row_weights);
  drop_if_all_ones(rows_.target_weights);
  Buffer<Weight>& node_weights = compact_.rows.row_weights;
  if (!node_weights.empty() || !rows_.row_weights.empty()) {
    node_weights.resize(compact_.packed.rows(), 1);
    rows_.row_weights.resize(rows_.rows(), 1);
    append(node_weights, rows_.row_weights.data(), rows_.row_weights.size());
  }
  const EdgeId before = compact_.packed.entries();
  compact_.packed.append(rows_.view(), *packers_);
  if (compact_.edge_weights.view().width() > 0)
    rows_.target_weights.resize(rows_.targets.size(), 1);
  const std::uint64_t bits =
      rows_.target_weights.empty() ? 0 : NarrowWeights::bits_of(rows_.target_weights) | 1;
  compact_.edge_weights.grow(compact_.packed.entries(), bits, *packers_);
  compact_.edge_weights.store(before, rows_.target_weights);
  rows_.clear();
}

Graph Collector::take_compact_graph() {
  pack_waiting_rows();
  rows_ = {};
  compact_.packed.seal();
  compact_.rows.row_weights.shrink_to_fit();
  compact_.edge_weights.shrink_to_fit();
  return {std::exchange(compact_, {}), *packers_};
}

AdjacencyArrays Collector::take_rows_by_id() {
  AdjacencyArrays rows = std::exchange(rows_, {});
  drop_if_all_ones(rows.row_weights);
  drop_if_all_ones(rows.target_weights);
  if (ids_.empty()) return rows;
  return Graph(rows.view()).copy_rows(inverse_of(std::exchange(ids_, {})));
}

Graph Collector::take_graph(const PassFacts& facts, bool symmetrize, int base) {
  Graph graph = packers_ != nullptr ? take_compact_graph() : Graph(take_rows_by_id());
  if (!ids_.empty()) graph = Graph(graph.copy_rows(inverse_of(std::exchange(ids_, {}))));
  if (is_mirrored(facts)) return graph;
  graph = graph.plain();
  if (facts.listing != Listing::kLaterEnd && !symmetrize) require_symmetry(graph.adjacency(), base);
  return Graph(symmetrized(graph.adjacency()));
}

Hypergraph Collector::take_hypergraph(const PassFacts& facts, int base) {
  AdjacencyArrays rows = take_rows_by_id();
  Buffer<Weight> net_weights(rows.target_weights.empty() ? 0 : facts.nets, kUnknown);
  for (NodeId u = 0; !net_weights.empty() && u < rows.rows(); ++u) {
    rows.view().for_each(u, [&](NodeId net, Weight weight) {
      if (net_weights[net] != kUnknown && net_weights[net] != weight) {
        refuse_net_weight(u + base, net + base, weight, net_weights[net]);
      }
      net_weights[net] = weight;
    });
  }
  std::replace(net_weights.begin(), net_weights.end(), kUnknown, Weight{0});
  return Hypergraph::from_nodes(std::move(rows), facts.nets, std::move(net_weights));
}

Graph load_graph(Source& source, const LoadRules& rules, Context& context, PassFacts* facts) {
  const Shape shape = source.shape();
  if (shape.hypergraph) fail(Fault::kInput, "this needs a graph, but the input is a hypergraph");
  if (!rules.signed_weights) require_whole_weights(source);
  IntakeRules intake_rules = rules_for(source, rules.base);
  intake_rules.any_listing = true;
  intake_rules.signed_weights = rules.signed_weights;
  PassFacts own_facts;
  if (facts == nullptr) facts = &own_facts;

  Discard discard;
  Intake check(shape, intake_rules, discard, context.progress);
  if (std::optional<Source::Resident> resident = source.resident(check)) {
    *facts = read_pass(source, check, context);
    if (facts->dropped == 0 && is_mirrored(*facts)) {
      Adjacency& rows = resident->rows;
      rows.row_weights = unless_all_ones(rows.row_weights, rows.rows);
      rows.target_weights = unless_all_ones(rows.target_weights, rows.entries());
      return Graph(rows, resident->owner);
    }
  }
  Collector collector(shape, rules.may_pack ? &context.threads : nullptr);
  Intake intake(shape, intake_rules, collector, context.progress);
  *facts = read_pass(source, intake, context);
  Graph graph;
  naming_origin(source,
                [&] { graph = collector.take_graph(*facts, rules.symmetrize, intake_rules.base); });
  facts->back_edges = graph.entries() / 2;
  return graph;
}

Hypergraph load_hypergraph(Source& source, int base, Context& context, PassFacts* facts) {
  if (const Hypergraph* resident = source.resident_hypergraph()) {
    if (facts != nullptr) *facts = facts_of(*resident);
    return *resident;
  }
  Collector collector(source.shape());
  Intake intake(source.shape(), rules_for(source, base), collector, context.progress);
  const PassFacts pass = read_pass(source, intake, context);
  if (facts != nullptr) *facts = pass;
  Hypergraph hypergraph;
  naming_origin(source, [&] { hypergraph = collector.take_hypergraph(pass, intake.rules().base); });
  return hypergraph;
}

SignedGraph load_signed_graph(Source& source, LoadRules rules, Context& context) {
  rules.signed_weights = true;
  const std::unique_ptr<Source> valued = source.with_values(context);
  Source& chosen = valued ? *valued : source;
  return {load_graph(chosen, rules, context), chosen.weight_unit};
}

void name_asymmetry(Source& source, const LoadRules& rules, Context& context) {
  constexpr double kBytesPerNode = 24;
  constexpr double kBytesPerEdge = 48;
  const Shape shape = source.shape();
  const double bytes = kBytesPerNode * static_cast<double>(shape.nodes) +
                       kBytesPerEdge * static_cast<double>(shape.edges);
  if (source.repeatable() && !source.online() && budget().fits(bytes))
    load_graph(source, rules, context);
}

PassFacts survey(Source& source, const IntakeRules& rules, Context& context) {
  Discard discard;
  Intake intake(source.shape(), rules, discard, context.progress);
  return read_pass(source, intake, context);
}

}  // namespace sluice
