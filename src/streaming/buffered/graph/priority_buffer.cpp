#include "streaming/buffered/graph/priority_buffer.hpp"

#include "core/allocation.hpp"
#include "core/heartbeat.hpp"

namespace sluice::buffered {
namespace {

/// The C library merges freed small blocks only when a larger one is asked for. For a million rows
/// at once that takes a quarter of a second, without a heartbeat. So it is done in small parts.
constexpr NodeId kRowsBetweenTidying = 1 << 14;
void tidy_heap() {
  constexpr std::size_t kLargerBlock = 4096;
  release_bytes(allocate_bytes(kLargerBlock), kLargerBlock);
}

}  // namespace

void PriorityBuffer::reserve(NodeId nodes) {
  if (nodes <= slot_of_.size()) return;
  if (slot_of_.empty()) slots_.reserve(std::size_t{std::min(nodes, capacity_)} + 1);
  slot_of_.resize(nodes, kToCome);
}

NodeId PriorityBuffer::take_slot() {
  ++size_;
  if (first_free_ != kNoNode) return std::exchange(first_free_, slots_[first_free_].next);
  slots_.emplace_back();
  return static_cast<NodeId>(slots_.size() - 1);
}

inline Weight PriorityBuffer::edge_weight(NodeId slot, std::size_t place) const {
  const bool stored = slot < edge_weights_.size() && place < edge_weights_[slot].size();
  return stored ? edge_weights_[slot][place] : 1;
}

inline void PriorityBuffer::set_entry(NodeId slot, std::size_t place, NodeId v, Weight weight) {
  slots_[slot].neighbors[place] = v;
  if (weight == edge_weight(slot, place)) return;
  edge_weights_.resize(slots_.size());
  edge_weights_[slot].resize(slots_[slot].neighbors.capacity(), 1);
  edge_weights_[slot][place] = weight;
}

inline void PriorityBuffer::add_entry(NodeId slot, NodeId v, Weight weight) {
  Buffer<NodeId>& neighbors = slots_[slot].neighbors;
  neighbors.emplace_back();
  set_entry(slot, neighbors.size() - 1, v, weight);
  ++entries_;
}

void PriorityBuffer::add_mirror(NodeId slot, NodeId v, Weight weight) {
  // To save room it replaces the node's own entry for v, if a short search finds that.
  constexpr std::size_t kMostSearched = 64;
  Slot& own = slots_[slot];
  const std::size_t end = std::min(own.neighbors.size(), own.known + kMostSearched);
  std::size_t place = own.known;
  while (place < end && own.neighbors[place] != v) ++place;
  if (place == end) {
    place = own.neighbors.size();
    add_entry(slot, v, 1);
  }
  set_entry(slot, place, own.neighbors[own.known], edge_weight(slot, own.known));
  set_entry(slot, own.known++, v, weight);
}

void PriorityBuffer::push(NodeId u, const Adjacency& rows, NodeId row) {
  const NodeId slot = take_slot();
  Slot& own = slots_[slot];
  own.node = u;
  own.gone = 0;
  own.degree = static_cast<std::uint16_t>(std::min(rows.degree(row), kHubDegree));
  if (rows.weight(row) != 1 || !node_weights_.empty()) {
    node_weights_.resize(slots_.size(), 1);
    node_weights_[slot] = rows.weight(row);
  }
  own.neighbors.reserve(rows.degree(row));
  rows.for_each(row, [&](NodeId v, Weight weight) {
    const NodeId other = slot_of_[v];
    if (other == kToCome) return;
    add_entry(slot, v, weight);
    own.gone += other == kGone ? 1 : 0;
    if (other != kGone) __builtin_prefetch(&slots_[other]);
  });
  own.known = static_cast<NodeId>(own.neighbors.size());
  rows.for_each(row, [&](NodeId v, Weight weight) {
    const NodeId other = slot_of_[v];
    if (other == kToCome) add_entry(slot, v, weight);
    if (other < kGone) add_mirror(other, u, weight);
  });
  slot_of_[u] = slot;
  link(slot, own.degree == kHubDegree ? kBuckets : bucket_for(slot));
}

void PriorityBuffer::pop(Batch& into) {
  while (buckets_[top_].first == kNoNode) --top_;
  const NodeId slot = buckets_[top_].first;
  heartbeat_at_row(slot, slots_[slot].neighbors.size());
  unlink(slot);
  Slot& own = slots_[slot];
  // Each step of the way to a neighbour's place in its list is fetched for all neighbours at once.
  for (const NodeId v : own.neighbors) {
    if (slot_of_[v] < kGone) __builtin_prefetch(&slots_[slot_of_[v]].next);
  }
  if (own.next != kNoNode) __builtin_prefetch(slots_[own.next].neighbors.data());
  for (const NodeId v : own.neighbors) {
    if (slot_of_[v] >= kGone) continue;
    const Slot& other = slots_[slot_of_[v]];
    __builtin_prefetch(other.neighbors.data());
    if (other.previous != kNoNode) __builtin_prefetch(&slots_[other.previous].next);
    if (other.next != kNoNode) __builtin_prefetch(&slots_[other.next].next);
  }
  for (std::size_t i = 0; i < own.neighbors.size(); ++i) {
    const NodeId v = own.neighbors[i];
    const NodeId other = slot_of_[v];
    if (i >= own.known && other != kToCome) continue;  // A mirror stands for it.
    into.rows.add(v, edge_weight(slot, i));
    if (other >= kGone) continue;
    ++slots_[other].gone;
    const NodeId bucket = bucket_for(other);
    if (bucket == slots_[other].bucket) continue;
    unlink(other);
    link(other, bucket);
  }
  into.rows.end_row(slot < node_weights_.size() ? node_weights_[slot] : 1);
  into.ids.push_back(own.node);
  slot_of_[own.node] = kGone;
  entries_ -= own.neighbors.size();
  release(own.neighbors);
  if (slot < edge_weights_.size()) release(edge_weights_[slot]);
  own.next = std::exchange(first_free_, slot);
  --size_;
  if (++popped_ % kRowsBetweenTidying == 0) tidy_heap();
}

inline NodeId PriorityBuffer::bucket_for(NodeId slot) const {
  const Slot& own = slots_[slot];
  // A stream that lists edges at their later end reveals a degree only by and by.
  const auto degree = static_cast<double>(std::max<NodeId>({own.degree, own.known, 1}));
  const double r = std::min(degree / kHubDegree, 1.0);
  const double score = r * r + 0.75 * (1 - r) * own.gone / degree;
  return static_cast<NodeId>(std::min(score, 1.0) * (kBuckets - 1));
}

void PriorityBuffer::link(NodeId slot, NodeId bucket) {
  Bucket& list = buckets_[bucket];
  Slot& own = slots_[slot];
  own.bucket = static_cast<std::uint16_t>(bucket);
  own.previous = list.last;
  own.next = kNoNode;
  (list.last == kNoNode ? list.first : slots_[list.last].next) = slot;
  list.last = slot;
  top_ = std::max(top_, bucket);
}

void PriorityBuffer::unlink(NodeId slot) {
  const Slot& own = slots_[slot];
  Bucket& list = buckets_[own.bucket];
  (own.previous == kNoNode ? list.first : slots_[own.previous].next) = own.next;
  (own.next == kNoNode ? list.last : slots_[own.next].previous) = own.previous;
}

}  // namespace sluice::buffered
