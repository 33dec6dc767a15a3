// Validates a stream batch by batch, and counts its totals. Usual batches take a vector path.
#include "ingest/intake.hpp"

#include <algorithm>

#include "ingest/validation.hpp"

namespace sluice {
namespace {

NodeId id_limit(std::int64_t declared) {
  return static_cast<NodeId>(declared == kUnknown ? kMaxNodes : declared);
}

}  // namespace

void require_declarable(const Shape& shape) {
  const auto check = [](std::int64_t count, const char* what, std::int64_t most) {
    if (count >= kUnknown && count <= most) return;
    fail(Fault::kArgument, "the number of {} is {}; it must be from 0 to {}, or SLUICE_UNKNOWN",
         what, count, most);
  };
  check(shape.nodes, "nodes", kMaxNodes);
  check(shape.edges, shape.hypergraph ? "nets" : "edges",
        shape.hypergraph ? kMaxNodes : kMaxWeightSum);
}

Intake::Intake(const Shape& shape, const IntakeRules& rules, BatchSink& sink,
               const Progress& progress)
    : shape_(shape),
      rules_(rules),
      sink_(sink),
      progress_(progress),
      node_limit_(id_limit(shape.nodes)),
      target_limit_(shape.hypergraph ? id_limit(shape.edges) : node_limit_) {
  if (shape.nodes != kUnknown) reserved_nodes_ = node_limit_;
  if (shape.hypergraph && shape.edges != kUnknown) reserved_nets_ = target_limit_;
  sink_.reserve(reserved_nodes_, reserved_nets_);
}

/// The usual batch, checked with vector code: in order, unweighted and clean. Any other is left
/// as it is, for admit_each.
template <class Scan>
[[gnu::always_inline]] inline bool Intake::admit_regular(const NodeBatch& batch,
                                                         const Scan& scan_into) {
  PassFacts& facts = tally_.facts;
  const Adjacency& rows = batch.rows;
  if (!in_order_ || batch.ids != nullptr || batch.first != facts.nodes ||
      batch.size() > node_limit_ - facts.nodes || rows.target_weights != nullptr ||
      rows.row_weights != nullptr) {
    return false;
  }
  const EdgeId entries = rows.entries();
  EdgeChecksum checksum;
  const RowScan scan = scan_into(checksum);
  const Weight largest_sum =
      std::max({facts.total_node_weight, facts.total_edge_weight, tally_.forward_weight});
  if (scan.irregular || (entries > 0 && scan.largest >= target_limit_) ||
      largest_sum > kMaxWeightSum / 2) {
    return false;
  }
  tally_.checksum.merge(checksum);
  tally_.forward_weight += static_cast<Weight>(scan.forward);
  facts.total_edge_weight += static_cast<Weight>(entries - scan.forward);
  facts.total_node_weight += batch.size();
  if (facts.heaviest_weight == 0) {
    facts.heaviest_weight = 1;
    facts.heaviest_node = batch.first;
  }
  facts.nodes += batch.size();
  facts.entries += entries;
  facts.back_edges += entries - scan.forward;
  NodeId& target_bound = shape_.hypergraph ? facts.nets : tally_.id_bound;
  if (entries > 0) target_bound = std::max(target_bound, scan.largest + 1);
  tally_.id_bound = std::max(tally_.id_bound, facts.nodes);
  return true;
}

[[gnu::always_inline]] inline void Intake::deliver(const NodeBatch& batch) {
  broken_ = true;
  if (tally_.id_bound > reserved_nodes_ || tally_.facts.nets > reserved_nets_) {
    reserved_nodes_ = std::max(reserved_nodes_, tally_.id_bound);
    reserved_nets_ = std::max(reserved_nets_, tally_.facts.nets);
    sink_.reserve(reserved_nodes_, reserved_nets_);
  }
  sink_.consume(batch);
  if (position() >= next_report_) {
    next_report_ =
        position() + std::clamp<std::int64_t>(std::max<std::int64_t>(shape_.nodes, position()) / 64,
                                              1, std::int64_t{1} << 16);
    progress_.report("reading", position(), shape_.nodes);
  }
  broken_ = false;
}

void Intake::push(const NodeBatch& batch, const Prescan* ahead) {
  // A caller who pushes node by node gets code that has nothing else in it.
  const auto scan_one = [&](EdgeChecksum& sum) {
    return scan_row(batch.rows.quiet_row(0), batch.first, sum);
  };
  if (batch.size() == 1 && !shape_.hypergraph && admit_regular(batch, scan_one))
    return deliver(batch);
  push_any(batch, ahead);
}

[[gnu::noinline]] void Intake::push_any(const NodeBatch& batch, const Prescan* ahead) {
  if (batch.size() == 0) return;
  const auto scan_all = [&](EdgeChecksum& sum) {
    const Prescan found = ahead != nullptr && ahead->first == batch.first
                              ? *ahead
                              : Prescan(batch.rows, batch.first, shape_.hypergraph);
    sum = found.checksum;
    return found.scan;
  };
  if (admit_regular(batch, scan_all)) return deliver(batch);
  Tally tally = tally_;
  admit_each(batch, tally);
  broken_ = true;  // The nodes count as arrived, so from here on a failure can't be undone.
  const bool has_loops = !shape_.hypergraph && tally.facts.dropped != tally_.facts.dropped;
  for (NodeId row = 0; has_loops && row < batch.size(); ++row) {
    batch.rows.for_each(row, [&](NodeId v, Weight weight) {
      if (v != batch.id(row)) cleaned_.add(v, weight);
    });
    cleaned_.end_row(batch.rows.weight(row));
  }
  tally_ = tally;
  deliver({shape_.hypergraph || has_loops ? cleaned_.view() : batch.rows, batch.first, batch.ids});
}

void Intake::admit_each(const NodeBatch& batch, Tally& tally) {
  for (NodeId row = 0; in_order_ && row < batch.size(); ++row) {
    if (batch.id(row) != position() + row) leave_order();
  }
  cleaned_.clear();
  NodeId row = 0;
  try {
    for (; row < batch.size(); ++row) {
      const NodeId u = batch.id(row);
      if (u >= node_limit_) refuse_node(u);
      if (has_arrived(u, tally.facts.nodes)) {
        fail(Fault::kInput, "node {} is pushed twice in one pass", u + rules_.base);
      }
      admit_node_weight(u, batch.rows.weight(row), tally.facts);
      if (shape_.hypergraph) {
        admit_nets(u, batch.rows, row, tally);
      } else {
        admit_neighbors(u, batch.rows, row, tally);
      }
      tally.id_bound = std::max(tally.id_bound, u + 1);
      ++tally.facts.nodes;
      if (!in_order_) {
        arrived_.grow(std::size_t{u} + 1);
        arrived_.insert(u);
      }
    }
  } catch (...) {
    while (!in_order_ && row > 0) arrived_.erase(batch.id(--row));
    throw;
  }
}

void Intake::leave_order() {
  arrived_ = NodeSet(position());
  for (NodeId u = 0; u < position(); ++u) arrived_.insert(u);
  in_order_ = false;
}

void Intake::admit_node_weight(NodeId u, Weight weight, PassFacts& facts) const {
  require_node_weight(u + rules_.base, weight);
  if (weight > kMaxWeightSum - facts.total_node_weight) refuse_weight_sum("node", u + rules_.base);
  facts.total_node_weight += weight;
  if (weight > facts.heaviest_weight) {
    facts.heaviest_weight = weight;
    facts.heaviest_node = u;
  }
}

void Intake::add_edge_weight(NodeId u, NodeId target, Weight weight, Weight& sum) const {
  if (weight < 0 && shape_.hypergraph) {
    fail(Fault::kInput, "node {} gives net {} the negative weight {}; it must be 0 or more",
         u + rules_.base, target + rules_.base, weight);
  }
  require_edge_weight(u + rules_.base, target + rules_.base, weight, rules_.signed_weights);
  if (weight > kMaxWeightSum - sum || weight < sum - kMaxWeightSum) {
    refuse_weight_sum(shape_.hypergraph ? "net" : "edge", u + rules_.base);
  }
  sum += std::abs(weight);
}

void Intake::admit_neighbors(NodeId u, const Adjacency& rows, NodeId row, Tally& tally) const {
  PassFacts& facts = tally.facts;
  rows.for_each(row, [&](NodeId v, Weight weight) {
    if (v >= target_limit_) refuse_target(u, v);
    if (v == u) {
      ++facts.dropped;
      return;
    }
    const bool back = has_arrived(v, facts.nodes);
    add_edge_weight(u, v, weight, back ? facts.total_edge_weight : tally.forward_weight);
    tally.checksum.add(u, v, back ? -weight : weight);
    tally.unit_correction.add(u, v, back ? weight - 1 : 1 - weight);
    tally.id_bound = std::max(tally.id_bound, v + 1);
    facts.back_edges += back ? 1 : 0;
    ++facts.entries;
  });
}

void Intake::admit_nets(NodeId u, const Adjacency& rows, NodeId row, Tally& tally) {
  PassFacts& facts = tally.facts;
  sorted_row_.clear();
  rows.for_each(row, [&](NodeId net, Weight weight) { sorted_row_.emplace_back(net, weight); });
  std::sort(sorted_row_.begin(), sorted_row_.end());
  NodeId previous = kNoNode;
  for (const auto& [net, weight] : sorted_row_) {
    if (net >= target_limit_) refuse_target(u, net);
    if (net == previous) {
      ++facts.dropped;
      continue;
    }
    add_edge_weight(u, net, weight, facts.total_edge_weight);
    cleaned_.add(net, weight);
    facts.nets = std::max(facts.nets, net + 1);
    ++facts.back_edges;
    ++facts.entries;
    previous = net;
  }
  cleaned_.end_row(rows.weight(row));
}

PassFacts Intake::end_pass() {
  require_all_nodes();
  PassFacts facts = tally_.facts;
  facts.nets = reserved_nets_;
  EdgeChecksum unweighted = tally_.checksum;
  unweighted.merge(tally_.unit_correction);
  facts.uneven_entries = !unweighted.symmetric();
  if (!tally_.checksum.symmetric()) {
    const bool later_end = rules_.later_end_only && facts.entries == facts.back_edges;
    facts.listing = later_end ? Listing::kLaterEnd : Listing::kAsymmetric;
    if (!later_end && !rules_.any_listing) refuse_asymmetry();
  }
  if (!earlier_pass_) {
    require_declared_total("node", shape_.total_node_weight, facts.total_node_weight);
  } else if (earlier_pass_->total_node_weight != facts.total_node_weight) {
    fail(Fault::kInput, "the node weights sum to {}, but in the pass before they summed to {}",
         facts.total_node_weight, earlier_pass_->total_node_weight);
  }
  if (earlier_pass_ && earlier_pass_->total_edge_weight != facts.total_edge_weight) {
    fail(Fault::kInput,
         "the edge weights sum to {}, but in the pass before they summed to {}; every pass must "
         "bring the same graph",
         facts.total_edge_weight, earlier_pass_->total_edge_weight);
  }
  broken_ = true;
  progress_.report("reading", facts.nodes, facts.nodes);
  broken_ = false;
  return facts;
}

void Intake::restart() {
  earlier_pass_ = tally_.facts;
  shape_.nodes = node_limit_ = position();
  target_limit_ = shape_.hypergraph ? reserved_nets_ : node_limit_;
  tally_ = {};
  in_order_ = true;
  arrived_ = NodeSet();
  next_report_ = 0;
}

void Intake::require_all_nodes() const {
  if (position() == reserved_nodes_) return;
  NodeId missing = in_order_ ? position() : 0;
  while (has_arrived(missing, position())) ++missing;
  fail(Fault::kInput, "only {} of the {} nodes {} have come; node {} is the first that is missing",
       position(), reserved_nodes_,
       shape_.nodes == kUnknown ? "up to the largest id named" : "declared", missing + rules_.base);
}

void Intake::refuse_asymmetry() const {
  const char* const advice = rules_.later_end_only
                                 ? "list every edge at both ends or every edge at its later end "
                                   "only, or set symmetrize=true"
                                 : "list both directions, or set symmetrize=true";
  if (const auto edge = tally_.checksum.culprit()) {
    const bool upward = edge->surplus > 0;
    fail(Fault::kInput, "edge {} {} {} has no reverse edge of the same weight; {}",
         (upward ? edge->lower : edge->higher) + rules_.base, in_order_ ? "->" : "-",
         (upward ? edge->higher : edge->lower) + rules_.base, advice);
  }
  throw UnnamedAsymmetry(
      Fault::kInput,
      fmt::format("several edges have no reverse edge of the same weight; {}", advice));
}

void Intake::refuse_node(std::int64_t node) const {
  fail(Fault::kInput, "node {} is out of range: the nodes are numbered from {} to {}",
       node + rules_.base, rules_.base, std::int64_t{node_limit_} - 1 + rules_.base);
}

void Intake::refuse_target(std::int64_t node, std::int64_t target) const {
  refuse_out_of_range(node + rules_.base, target + rules_.base, target_limit_, rules_.base,
                      shape_.hypergraph);
}

}  // namespace sluice
