// Computes the blocks' limits exactly, in 128-bit integers.
#include "graph/balance.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"

namespace sluice {
namespace {

constexpr std::int64_t kBillion = 1'000'000'000;

std::int64_t billionths(double value) {
  return std::llround(value * static_cast<double>(kBillion));
}

}  // namespace

Balance::Balance(BlockId blocks, double imbalance, std::span<const double> targets)
    : blocks_(blocks), factor_(kBillion + billionths(imbalance)), share_sum_(blocks) {
  if (targets.empty()) return;
  if (std::ssize(targets) != blocks) {
    fail(Fault::kOption, "there are {} target weights for {} blocks; give one for each block",
         targets.size(), blocks);
  }
  double sum = 0;
  share_sum_ = 0;
  for (const double target : targets) {
    if (!(target > 0 && target <= 1)) {
      fail(
          Fault::kOption,
          "the target weight of block {} (counting from 0) is {}; it must be above 0 and at most 1",
          shares_.size(), target);
    }
    sum += target;
    shares_.push_back(std::max<std::int64_t>(1, billionths(target)));
    share_sum_ += shares_.back();
  }
  // The tolerance admits fractions written with three decimals, or held in single precision.
  if (std::abs(sum - 1) > 2e-3) {
    fail(Fault::kOption, "the target weights of blocks 0 to {} sum to {:g}; they must sum to 1",
         blocks - 1, sum);
  }
}

void Balance::set_capacities(std::span<const Weight> capacities, bool keeps_imbalance) {
  WideWeight sum = 0;
  for (const Weight capacity : capacities) {
    if (capacity < 1) {
      fail(Fault::kOption,
           "the capacity of block {} (counting from 0) is {}; it must be at least 1",
           capacities_.size(), capacity);
    }
    capacities_.push_back(std::min(capacity, kMaxWeightSum));
    sum += capacities_.back();
  }
  keeps_imbalance_ = keeps_imbalance;
  // Shares are exact unless they would overflow the products that they enter.
  const WideWeight unit = sum / (WideWeight{1} << 44) + 1;
  shares_.clear();
  share_sum_ = 0;
  for (const Weight capacity : capacities_) {
    shares_.push_back(std::max<std::int64_t>(1, static_cast<std::int64_t>(capacity / unit)));
    share_sum_ += shares_.back();
  }
}

Balance Balance::with_imbalance(double imbalance) const {
  Balance other(blocks_, imbalance);
  other.shares_ = shares_;
  other.share_sum_ = share_sum_;
  return other;
}

void Balance::set_underload(double underload) {
  fill_ = kBillion - billionths(underload);
  floors_bind_ = true;
}

double Balance::imbalance() const {
  return static_cast<double>(factor_ - kBillion) / static_cast<double>(kBillion);
}

double Balance::share(BlockId block) const {
  return static_cast<double>(uniform() ? 1 : shares_[block]) / static_cast<double>(share_sum_);
}

Weight Balance::part_of(Weight total, BlockId block, std::int64_t factor, bool round_up) const {
  const WideWeight share = uniform() ? 1 : shares_[block];
  const WideWeight scaled = WideWeight{factor} * total;
  const WideWeight divisor = WideWeight{kBillion} * share_sum_;
  // Dividing first keeps the products within 128 bits.
  const WideWeight part = scaled / divisor * share +
                          (scaled % divisor * share + (round_up ? divisor - 1 : 0)) / divisor;
  return static_cast<Weight>(std::min<WideWeight>(part, kMaxWeightSum));
}

Weight Balance::limit(Weight total, BlockId block) const {
  const Weight limit = keeps_imbalance_ ? part_of(total, block, factor_, true) : kMaxWeightSum;
  return capacities_.empty() ? limit : std::min(limit, capacities_[block]);
}

Weight Balance::total_capacity() const {
  const WideWeight sum = std::accumulate(capacities_.begin(), capacities_.end(), WideWeight{0});
  return capacities_.empty() ? kMaxWeightSum
                             : static_cast<Weight>(std::min<WideWeight>(sum, kMaxWeightSum));
}

Vector<Weight> Balance::floors(Weight total) const {
  const auto floor = [&](BlockId block) {
    const Weight exact = part_of(total, block, fill_, false);
    if (floors_bind_) return exact;
    // The aim is rounded up, unless a block could then spare nothing.
    return std::max(exact, std::min(part_of(total, block, fill_, true),
                                    part_of(total, block, kBillion, false) - 1));
  };
  Vector<Weight> result(blocks_, floor(0));
  for (BlockId block = 1; !uniform() && block < blocks_; ++block) result[block] = floor(block);
  return result;
}

Vector<Weight> Balance::limits(Weight total) const {
  Vector<Weight> result(blocks_, limit(total, 0));
  for (BlockId block = 1; !uniform() && block < blocks_; ++block) {
    result[block] = limit(total, block);
  }
  return result;
}

Vector<Weight> Balance::relaxed_limits(Weight total, double factor, Weight slack) const {
  Vector<Weight> result = limits(total);
  for (BlockId block = 0; block < blocks_; ++block) {
    const double fair = share(block) * static_cast<double>(total);
    result[block] = std::max(result[block], static_cast<Weight>(factor * fair) + slack);
  }
  return result;
}

}  // namespace sluice
