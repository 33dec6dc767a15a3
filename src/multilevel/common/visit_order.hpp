#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>

#include "core/random.hpp"
#include "graph/node_pieces.hpp"
#include "multilevel/common/label_vote.hpp"

namespace sluice::multilevel {

/// Orders a chunk's nodes by rising class of degree: leaves choose first, so that hubs find
/// clusters worth joining, and rows of one length follow each other, so that loops are predicted.
class VisitOrder {
 public:
  /// Of the numbers below `count`, which is at most NodePieces::kMostNodes, those that are wanted.
  /// Given `random`, each class is shuffled.
  template <class Degree, class Wanted>
  std::span<const NodeId> of(NodeId count, const Degree& degree_of, const Wanted& wanted,
                             Random* random = nullptr) {
    ends_.fill(0);
    NodeId size = 0;
    for (NodeId i = 0; i < count; ++i) {
      const EdgeId degree = degree_of(i);
      classes_[i] = static_cast<std::uint8_t>(
          std::min(degree, kOwnClasses) +
          (degree > kOwnClasses ? std::bit_width(degree / kOwnClasses) : 0));
      const NodeId is_wanted = wanted(i) ? 1 : 0;
      ends_[classes_[i] + 1] += is_wanted;
      spare_[size] = i;
      size += is_wanted;
    }
    if (random != nullptr) random->shuffle(std::span(spare_).first(size));
    for (std::size_t c = 1; c < ends_.size(); ++c) ends_[c] += ends_[c - 1];
    for (const NodeId i : std::span(spare_).first(size)) sorted_[ends_[classes_[i]]++] = i;
    return {sorted_.data(), size};
  }

  /// The last order, with each class dealt out so that the members of a LabelVote's batch lie far
  /// apart, and are seldom neighbours.
  std::span<const NodeId> spread() {
    NodeId size = 0;
    for (const NodeId end : ends_) {
      const NodeId begin = size;
      const NodeId stride =
          static_cast<NodeId>((end - begin + LabelVote::kLanes - 1) / LabelVote::kLanes);
      for (NodeId first = begin; first < begin + stride; ++first) {
        for (NodeId i = first; i < end; i += stride) spare_[size++] = sorted_[i];
      }
    }
    return {spare_.data(), size};
  }

  /// How many at the start of the last order have rows that a LabelVote takes.
  [[nodiscard]] std::size_t short_rows() const { return ends_[kOwnClasses]; }

 private:
  /// The degrees up to this have a class each.
  static constexpr EdgeId kOwnClasses = LabelVote::kLongestRow;

  std::array<NodeId, kOwnClasses + 64> ends_;
  std::array<std::uint8_t, NodePieces::kMostNodes> classes_;
  std::array<NodeId, NodePieces::kMostNodes> spare_;
  std::array<NodeId, NodePieces::kMostNodes> sorted_;
};

}  // namespace sluice::multilevel
