// The pairs of clusters that greedy contraction may merge, by their weight.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>

#include "containers/buffer.hpp"
#include "core/types.hpp"

namespace sluice::signed_clustering {

/// Two clusters, and the sum of the edges between them.
struct ClusterPair {
  NodeId low;
  NodeId high;
  Weight weight;
};

/// A queue for positive weights, in buckets by their leading bits. A small weight has a bucket to
/// itself, whose oldest pair comes first: that makes compact clusters. The other buckets are heaps,
/// each far smaller than one of all pairs.
class MergeQueue {
 public:
  void push(ClusterPair pair) {
    const std::size_t index = bucket_of(pair.weight);
    if (index >= buckets_.size()) buckets_.resize(index + 1);
    top_ = std::max(top_, index);
    Buffer<ClusterPair>& pairs = buckets_[index].pairs;
    pairs.push_back(pair);
    if (index >= kSmallWeights) std::push_heap(pairs.begin(), pairs.end(), Order());
  }

  /// Removes one of the heaviest.
  std::optional<ClusterPair> pop() {
    while (top_ > 0 && buckets_[top_].pairs.empty()) --top_;
    if (top_ == 0) return std::nullopt;
    auto& [pairs, taken] = buckets_[top_];
    if (top_ >= kSmallWeights) {
      std::pop_heap(pairs.begin(), pairs.end(), Order());
      const ClusterPair pair = pairs.back();
      pairs.pop_back();
      return pair;
    }
    const ClusterPair pair = pairs[taken++];
    if (2 * taken >= pairs.size()) {
      std::copy(pairs.begin() + taken, pairs.end(), pairs.begin());
      pairs.resize(pairs.size() - std::exchange(taken, 0));
    }
    return pair;
  }

  /// A pair that may well be popped in so many turns, or null.
  [[nodiscard]] const ClusterPair* upcoming(std::size_t turns) const {
    if (top_ == 0) return nullptr;
    const auto& [pairs, taken] = buckets_[top_];
    const std::size_t place = top_ < kSmallWeights ? taken + turns : 0;
    return place < pairs.size() ? &pairs[place] : nullptr;
  }

 private:
  static constexpr int kLeadingBits = 6;
  static constexpr std::size_t kSmallWeights = std::size_t{1} << kLeadingBits;

  struct Bucket {
    Buffer<ClusterPair> pairs;
    std::size_t taken = 0;  ///< So many at the front have been popped.
  };

  /// Total, so that every standard library pops the same pair.
  struct Order {
    bool operator()(const ClusterPair& a, const ClusterPair& b) const {
      if (a.weight != b.weight) return a.weight < b.weight;
      return a.high != b.high ? a.high < b.high : a.low < b.low;
    }
  };

  static std::size_t bucket_of(Weight weight) {
    const auto bits = static_cast<std::uint64_t>(weight);
    const auto shift = static_cast<std::size_t>(std::bit_width(bits >> kLeadingBits));
    return shift * (kSmallWeights / 2) + (bits >> shift);
  }

  Vector<Bucket> buckets_;
  std::size_t top_ = 0;  ///< No later bucket holds a pair.
};

}  // namespace sluice::signed_clustering
