#pragma once

#include <cstdint>
#include <span>

#include "containers/vector.hpp"
#include "core/types.hpp"

namespace sluice {

/// How much each block may weigh: ceil((1 + imbalance) * share * total), where a block's share is
/// 1/k or its target, or else its capacity. Computed in integers, with imbalance, underload and
/// targets taken to nine decimals.
class Balance {
 public:
  /// `targets` is empty, or holds one positive fraction for each block, summing to 1.
  Balance(BlockId blocks, double imbalance, std::span<const double> targets = {});

  /// Makes the shares follow the capacities, one for each block, which no limit then passes. Unless
  /// it `keeps_imbalance`, they are the limits.
  void set_capacities(std::span<const Weight> capacities, bool keeps_imbalance);
  /// The same shares under another imbalance, without capacities or a binding underload.
  [[nodiscard]] Balance with_imbalance(double imbalance) const;
  void set_underload(double underload);

  [[nodiscard]] BlockId blocks() const { return blocks_; }
  [[nodiscard]] double imbalance() const;
  [[nodiscard]] bool uniform() const { return shares_.empty(); }
  /// The fraction of the total that the block should hold.
  [[nodiscard]] double share(BlockId block) const;

  [[nodiscard]] Weight limit(Weight total, BlockId block) const;
  [[nodiscard]] Vector<Weight> limits(Weight total) const;
  /// The limits, raised where needed to `factor` times the block's share plus `slack`. They are for
  /// whole clusters, whose excess is moved node by node afterwards.
  [[nodiscard]] Vector<Weight> relaxed_limits(Weight total, double factor, Weight slack) const;
  /// kMaxWeightSum without capacities.
  [[nodiscard]] Weight total_capacity() const;

  /// Whether an underload was set. If not, the floors are an aim.
  [[nodiscard]] bool floors_bind() const { return floors_bind_; }
  /// The least that each block should weigh: floor((1 - underload) * share * total).
  [[nodiscard]] Vector<Weight> floors(Weight total) const;

 private:
  /// factor * share * total, for a factor in billionths.
  [[nodiscard]] Weight part_of(Weight total, BlockId block, std::int64_t factor,
                               bool round_up) const;

  BlockId blocks_;
  std::int64_t factor_;  ///< 1 + imbalance, in billionths.
  Vector<std::int64_t> shares_;
  std::int64_t share_sum_;
  Vector<Weight> capacities_;
  bool keeps_imbalance_ = true;
  std::int64_t fill_ = 900'000'000;  ///< 1 - underload, in billionths.
  bool floors_bind_ = false;
};

}  // namespace sluice
