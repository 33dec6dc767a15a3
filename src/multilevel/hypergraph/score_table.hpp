#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <span>
#include <utility>

#include "containers/buffer.hpp"
#include "core/types.hpp"

namespace sluice::multilevel::hyper {

/// Sums positive scores by cluster, for one node at a time. Few clusters have a cell each, and many
/// are hashed, so that a thread's memory follows a node's degree and not the level's size.
class ScoreTable {
 public:
  /// scores(add) calls add(cluster, score) for at most `most` of the clusters below `range`. Then
  /// visit(cluster, sum) gets them in the order of their first score.
  template <class Scores, class Visit>
  [[gnu::always_inline]] void sum(NodeId range, std::size_t most, const Scores& scores,
                                  const Visit& visit) {
    most = std::min<std::size_t>(most, range);
    const std::size_t hashed = std::bit_ceil(std::max(kFewestHashed, 2 * most));
    const bool is_direct = range <= std::max(kMostDirect, hashed);
    const std::size_t size = is_direct ? range : hashed;
    if (size > sums_.size()) sums_.resize(size, 0);
    if (most >= used_.size()) used_.resize(most + 1);
    float* const sums = sums_.data();
    NodeId* const used = used_.data();
    std::size_t count = 0;
    if (is_direct) {
      scores([&](NodeId cluster, float score) {
        used[count] = cluster;
        count += sums[cluster] == 0 ? 1 : 0;
        sums[cluster] += score;
      });
    } else {
      if (size > clusters_.size()) clusters_.resize(size, kNoNode);
      NodeId* const clusters = clusters_.data();
      const int shift = 64 - std::countr_zero(size);
      scores([&](NodeId cluster, float score) {
        std::size_t place = cluster * 0x9e3779b97f4a7c15ULL >> shift;
        // Only a collision branches; whether the cluster is new can't be predicted.
        while (std::min(clusters[place] ^ cluster, ~clusters[place]) != 0) [[unlikely]] {
            place = (place + 1) & (size - 1);
          }
        used[count] = static_cast<NodeId>(place);
        count += std::exchange(clusters[place], cluster) == kNoNode ? 1 : 0;
        sums[place] += score;
      });
    }
    for (const NodeId place : std::span(used, count)) {
      visit(is_direct ? place : std::exchange(clusters_[place], kNoNode),
            std::exchange(sums[place], 0.0F));
    }
  }

 private:
  /// Either table about fits the first level of the cache.
  static constexpr std::size_t kMostDirect = 8192;
  static constexpr std::size_t kFewestHashed = 4096;

  Buffer<float> sums_;
  Buffer<NodeId> clusters_;
  Buffer<NodeId> used_;
};

}  // namespace sluice::multilevel::hyper
