#include "multilevel/common/coarsening/cluster_chooser.hpp"

#include <bit>
#include <numeric>

#include "graph/node_pieces.hpp"
#include "multilevel/common/objective.hpp"

namespace sluice::multilevel {
namespace {

/// A hub chooses by so many of its entries.
constexpr EdgeId kMostEntriesOfRow = NodePieces::kLargest;
/// A batch's nodes don't see each other's choices, so it holds at most one in so many of a graph's.
constexpr NodeId kNodesPerLane = 32;

}  // namespace

ClusterChooser::ClusterChooser(const ClusterState& state)
    : state_(state),
      changes_(std::bit_ceil(std::min(state.graph.nodes(), 4 * NodePieces::kMostNodes))),
      mask_(static_cast<NodeId>(changes_.size() - 1)) {}

/// Fetching the labels in a loop of their own lets the cache misses overlap.
void ClusterChooser::fetch_rows(NodeId begin, NodeId end) {
  const NodeId count = end - begin;
  labels_.resize(count);
  std::iota(labels_.begin(), labels_.end(), begin);
  state_.graph.gather_rows(labels_, rows_);
  // Only the last row of a chunk can be a hub's.
  if (count > 0)
    rows_.offsets[count] =
        std::min(rows_.offsets[count], rows_.offsets[count - 1] + kMostEntriesOfRow);
  const auto size = static_cast<NodeId>(rows_.offsets[count]);
  labels_.resize(count + size);
  const NodeId* const all = state_.labels.data();
  NodeId* const outside = std::copy_n(all + begin, count, labels_.data());
  NodeId* const targets = rows_.targets.data();
#pragma GCC unroll 4
  for (std::size_t e = 0; e < size; ++e) outside[e] = all[targets[e]];
#pragma omp simd
  for (NodeId e = 0; e < size; ++e) {
    const NodeId row = targets[e] - begin;
    targets[e] = row < count ? row : count + e;
  }
}

inline NodeId ClusterChooser::size_of_cluster(NodeId label) const {
  // The changes of other labels can make it seem negative.
  const std::int64_t size = std::int64_t{state_.sizes[label]} + changes_[label & mask_];
  return static_cast<NodeId>(std::clamp<std::int64_t>(size, 0, kNoNode));
}

inline bool ClusterChooser::may_join(NodeId u, NodeId label) const {
  return std::uint64_t{size_of_cluster(label)} + state_.size_of(u) <= state_.cap &&
         (state_.groups.empty() || state_.groups[label] == state_.groups[u]);
}

inline void ClusterChooser::offer(Choice& best, NodeId u, NodeId label, float strength,
                                  NodeId salt) const {
  const bool leads = strength > best.strength ||
                     (strength == best.strength && (label ^ salt) > (best.label ^ salt));
  if (leads && strength > 0 && may_join(u, label)) best = {label, strength, best.inside};
}

ClusterChooser::Choice ClusterChooser::choose_for_long_row(NodeId u, NodeId row, NodeId salt) {
  const Adjacency rows = rows_.view();
  const Connections all = counter_.sum(rows.degree(row), [&](const auto& add) {
    rows.for_each(row, [&, labels = labels_.data()](NodeId place, Weight weight) {
      add(static_cast<BlockId>(labels[place]), weight);
    });
  });
  Choice best;
  for (const auto [block, weight] : all) {
    const auto label = static_cast<NodeId>(block);
    if (label == labels_[row]) {
      best.inside = static_cast<float>(weight);
    } else {
      offer(best, u, label, static_cast<float>(weight), salt);
    }
  }
  return best;
}

inline void ClusterChooser::decide(NodeId u, NodeId row, const Choice& choice, NodeId salt) {
  const NodeId from = labels_[row];
  const NodeId size = state_.size_of(u);
  // One bit of the salt decides a tie with the own cluster.
  bool moves = (choice.strength > 0) & ((choice.strength > choice.inside) |
                                        ((choice.strength == choice.inside) & (salt >> 31 != 0)));
  if (state_.founders_stay) {
    moves &= size_of_cluster(from) <= size;
  } else {
    // Two lone nodes of a batch that chose each other would only swap their labels.
    moves &= (size_of_cluster(choice.label) > 0) | (size == 0);
  }
  const NodeId to = select(moves, choice.label, from);
  changes_[from & mask_] -= size;
  changes_[to & mask_] += size;
  labels_[row] = to;
  *next_wish_ = {u, to};
  next_wish_ += moves ? 1 : 0;
}

void ClusterChooser::choose_for_batch(NodeId begin, std::span<const NodeId> batch, Random& random) {
  const auto bits = static_cast<NodeId>(random.next());
  for (NodeId lane = 0; lane < LabelVote::kLanes; ++lane)
    vote_.salt[lane] = (bits + lane * 0x85ebca6bU) * 0x9e3779b1U;
  for (std::size_t lane = 0; lane < batch.size(); ++lane) vote_.own[lane] = labels_[batch[lane]];
  vote_.count(rows_.view(), batch, labels_.data());
  for (std::size_t lane = 0; lane < batch.size(); ++lane) {
    vote_.best[lane] = select(vote_.strength[lane] > 0, vote_.best[lane], vote_.own[lane]);
    __builtin_prefetch(&state_.sizes[vote_.best[lane]]);
  }
  for (std::size_t lane = 0; lane < batch.size(); ++lane) {
    const NodeId row = batch[lane];
    const NodeId u = begin + row;
    Choice choice{vote_.best[lane], vote_.strength[lane], vote_.inside[lane]};
    if ((choice.strength >= choice.inside) & !may_join(u, choice.label)) {
      choice.strength = 0;
      for (EdgeId e = 0; e < rows_.offsets[row + 1] - rows_.offsets[row]; ++e) {
        offer(choice, u, vote_.labels[e][lane], vote_.sums[e][lane], vote_.salt[lane]);
      }
    }
    decide(u, row, choice, vote_.salt[lane]);
  }
}

void ClusterChooser::choose(NodeId begin, NodeId end, bool shuffle, Random& random,
                            Buffer<Wish>& wishes) {
  fetch_rows(begin, end);
  const Adjacency rows = rows_.view();
  std::span<const NodeId> order = order_.of(
      end - begin, [&](NodeId row) { return rows.degree(row); },
      [&](NodeId row) { return !state_.is_frozen(begin + row); }, shuffle ? &random : nullptr);
  if (!shuffle) order = order_.spread();
  wishes.resize(order.size() + 1);
  next_wish_ = wishes.data();
  std::fill(changes_.begin(), changes_.end(), 0);
  const std::size_t lanes = std::clamp<std::size_t>(state_.graph.nodes() / kNodesPerLane,
                                                    LabelVote::kLanes / 4, LabelVote::kLanes);
  for (std::span rest = order.first(order_.short_rows()); !rest.empty();) {
    const std::span batch = rest.first(std::min(rest.size(), lanes));
    choose_for_batch(begin, batch, random);
    rest = rest.subspan(batch.size());
  }
  for (const NodeId row : order.subspan(order_.short_rows())) {
    const auto salt = static_cast<NodeId>(random.next());
    decide(begin + row, row, choose_for_long_row(begin + row, row, salt), salt);
  }
  wishes.resize(next_wish_ - wishes.data());
  rows_.release_if_large();
}

}  // namespace sluice::multilevel
