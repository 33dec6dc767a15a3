#include "containers/parallel.hpp"

#include <bit>

namespace sluice {
namespace {

/// A pass tells at most so many buckets apart, and cuts its input into at most so many pieces.
constexpr int kBucketBits = 9;
constexpr std::size_t kMostPieces = 512;
/// Two passes take more than twice the work of one, which for so many is brief.
constexpr std::size_t kMostInOnePiece = 6 * kLightGrain;

/// Groups by key >> shift.
Grouping group_by_bucket(Threads& threads, std::span<const NodeId> key_of, NodeId buckets,
                         int shift) {
  const std::size_t size = key_of.size();
  const std::size_t grain =
      std::max({kLightGrain / 4, std::size_t{4} * buckets, size / kMostPieces + 1});
  const std::size_t pieces = (size + grain - 1) / grain;
  Buffer<NodeId> places(pieces * buckets);
  threads.for_ranges(size, grain, [&](std::size_t begin, std::size_t end) {
    NodeId* const counts = places.data() + begin / grain * buckets;
    std::fill_n(counts, buckets, 0);
    for (std::size_t i = begin; i < end; ++i) ++counts[key_of[i] >> shift];
  });
  Grouping result{Buffer<NodeId>(std::size_t{buckets} + 1, 0), Buffer<NodeId>(size)};
  NodeId* const totals = result.starts.data() + 1;
  constexpr std::size_t kBucketsPerLine = 16;
  threads.for_ranges(buckets, std::max(kBucketsPerLine, kLightGrain / (pieces + 1)),
                     [&](NodeId begin, NodeId end) {
                       for (std::size_t row = 0; row < places.size(); row += buckets) {
                         for (NodeId b = begin; b < end; ++b) {
                           totals[b] += std::exchange(places[row + b], totals[b]);
                         }
                       }
                     });
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  threads.for_ranges(size, grain, [&](std::size_t begin, std::size_t end) {
    NodeId* const next = places.data() + begin / grain * buckets;
    for (NodeId b = 0; b < buckets; ++b) next[b] += result.starts[b];
    for (std::size_t i = begin; i < end; ++i) {
      result.items[next[key_of[i] >> shift]++] = static_cast<NodeId>(i);
    }
  });
  return result;
}

Grouping group_in_one_piece(std::span<const NodeId> key_of, NodeId keys) {
  // Counts go two places on, so that filling leaves each start in its place.
  Grouping result{Buffer<NodeId>(std::size_t{keys} + 2, 0), Buffer<NodeId>(key_of.size())};
  NodeId* const starts = result.starts.data();
  for (const NodeId key : key_of) ++starts[key + 2];
  std::partial_sum(result.starts.begin(), result.starts.end(), starts);
  for (NodeId i = 0; i < key_of.size(); ++i) result.items[starts[key_of[i] + 1]++] = i;
  result.starts.pop_back();
  return result;
}

}  // namespace

Grouping group_by(Threads& threads, std::span<const NodeId> key_of, NodeId keys) {
  const bool are_few = keys <= NodeId{1} << kBucketBits;
  if (key_of.size() + keys <= (are_few ? kLightGrain / 2 : kMostInOnePiece))
    return group_in_one_piece(key_of, keys);
  if (are_few) return group_by_bucket(threads, key_of, keys, 0);
  const int shift = static_cast<int>(std::bit_width(keys - 1)) - kBucketBits;
  Grouping result = group_by_bucket(threads, key_of, ((keys - 1) >> shift) + 1, shift);
  const Buffer<NodeId> bucket_starts =
      std::exchange(result.starts, Buffer<NodeId>(std::size_t{keys} + 1));
  result.starts[0] = 0;
  const std::size_t buckets = bucket_starts.size() - 1;
  const std::size_t grain = 1 + kLightGrain / 4 * buckets / (key_of.size() + keys);
  threads.for_ranges(buckets, grain, [&](std::size_t begin, std::size_t end) {
    // A key's count, and then its next place, waits where the key after it will have its start.
    NodeId* const next = result.starts.data() + 1;
    const std::size_t last = std::min<std::size_t>(keys, end << shift);
    std::fill(next + (begin << shift), next + last, 0);
    const Buffer<NodeId> items(result.items.begin() + bucket_starts[begin],
                               result.items.begin() + bucket_starts[end]);
    for (const NodeId i : items) ++next[key_of[i]];
    NodeId place = bucket_starts[begin];
    for (std::size_t key = begin << shift; key < last; ++key) {
      place += std::exchange(next[key], place);
    }
    for (const NodeId i : items) result.items[next[key_of[i]]++] = i;
  });
  return result;
}

}  // namespace sluice
