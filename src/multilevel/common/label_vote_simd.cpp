#include "multilevel/common/label_vote.hpp"

// clang-format off
#include "core/simd_dispatch.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "multilevel/common/label_vote_simd.cpp"

#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace sluice::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using multilevel::LabelVote;

/// Short rows are padded with the own label and no weight. Returns the longest's length.
inline std::size_t transpose_rows(LabelVote& vote, const Adjacency& rows,
                                  std::span<const NodeId> batch, const NodeId* label_of) {
  std::size_t longest = 0;
  HWY_ALIGN std::int32_t degrees[LabelVote::kLanes] = {};
  for (std::size_t lane = 0; lane < batch.size(); ++lane) {
    const EdgeId first = rows.offsets[batch[lane]];
    const EdgeId degree = rows.degree(batch[lane]);
    const NodeId* const targets = rows.targets + first;
    longest = std::max<std::size_t>(longest, degree);
    degrees[lane] = static_cast<std::int32_t>(degree);
    if (rows.target_weights == nullptr) {
      for (EdgeId e = 0; e < degree; ++e) vote.labels[e][lane] = label_of[targets[e]];
      continue;
    }
    const Weight* const weights = rows.target_weights + first;
    for (EdgeId e = 0; e < degree; ++e) {
      vote.labels[e][lane] = label_of[targets[e]];
      vote.weights[e][lane] = static_cast<float>(weights[e]);
    }
  }
  const hn::CappedTag<std::uint32_t, LabelVote::kLanes> d;
  const hn::RebindToSigned<decltype(d)> di;
  const hn::Rebind<float, decltype(d)> df;
  for (std::size_t lane = 0; lane < LabelVote::kLanes; lane += hn::Lanes(d)) {
    const auto own = hn::Load(d, &vote.own[lane]);
    for (std::size_t e = 0; e < longest; ++e) {
      const auto exists =
          hn::Lt(hn::Set(di, static_cast<std::int32_t>(e)), hn::Load(di, degrees + lane));
      NodeId* const labels = &vote.labels[e][lane];
      float* const weights = &vote.weights[e][lane];
      hn::Store(hn::IfThenElse(hn::RebindMask(d, exists), hn::Load(d, labels), own), d, labels);
      const auto weight = rows.target_weights != nullptr ? hn::Load(df, weights) : hn::Set(df, 1);
      hn::Store(hn::IfThenElseZero(hn::RebindMask(df, exists), weight), df, weights);
    }
  }
  return longest;
}

void count_votes(LabelVote& vote, const Adjacency& rows, std::span<const NodeId> batch,
                 const NodeId* label_of) {
  const std::size_t longest = transpose_rows(vote, rows, batch, label_of);
  const hn::CappedTag<std::uint32_t, LabelVote::kLanes> d;
  const hn::RebindToSigned<decltype(d)> di;
  const hn::Rebind<float, decltype(d)> df;
  for (std::size_t lane = 0; lane < batch.size(); lane += hn::Lanes(d)) {
    const auto strength_of = [&](hn::Vec<decltype(d)> label) HWY_ATTR {
      auto sum = hn::Zero(df);
      for (std::size_t e = 0; e < longest; ++e) {
        const auto same = hn::RebindMask(df, hn::Eq(label, hn::Load(d, &vote.labels[e][lane])));
        sum = hn::Add(sum, hn::IfThenElseZero(same, hn::Load(df, &vote.weights[e][lane])));
      }
      return sum;
    };
    const auto own = hn::Load(d, &vote.own[lane]);
    // The sign bit is turned, since only signed numbers compare in one step everywhere.
    const auto salt = hn::Xor(hn::Load(d, &vote.salt[lane]), hn::Set(d, 1U << 31));
    auto best = hn::Zero(df);
    auto best_rank = hn::Zero(di);
    for (std::size_t e = 0; e < longest; ++e) {
      const auto label = hn::Load(d, &vote.labels[e][lane]);
      const auto is_own = hn::Eq(label, own);
      // Deep inside blocks, and at flat borders, whole vectors of entries have the own label.
      const auto sum = hn::AllTrue(d, is_own)
                           ? hn::Zero(df)
                           : hn::IfThenZeroElse(hn::RebindMask(df, is_own), strength_of(label));
      hn::Store(sum, df, &vote.sums[e][lane]);
      const auto rank = hn::BitCast(di, hn::Xor(label, salt));
      const auto leads =
          hn::Or(hn::Gt(sum, best),
                 hn::And(hn::Eq(sum, best), hn::RebindMask(df, hn::Gt(rank, best_rank))));
      best = hn::IfThenElse(leads, sum, best);
      best_rank = hn::IfThenElse(hn::RebindMask(di, leads), rank, best_rank);
    }
    hn::Store(hn::Xor(hn::BitCast(d, best_rank), salt), d, &vote.best[lane]);
    hn::Store(best, df, &vote.strength[lane]);
    hn::Store(strength_of(own), df, &vote.inside[lane]);
  }
}

}  // namespace sluice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sluice {

multilevel::LabelVote::Counter multilevel::LabelVote::counter_for(VectorWidth width) {
  return SLUICE_DISPATCH(width, count_votes);
}

}  // namespace sluice
#endif
