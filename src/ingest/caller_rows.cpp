#include "ingest/caller_rows.hpp"

#include <algorithm>
#include <type_traits>

namespace sluice {
namespace {

/// Unsigned, so that any id may be passed.
std::uint64_t rebased(std::int64_t id, int base) { return static_cast<std::uint64_t>(id) - base; }

/// So that adding the base again, for a message, can't overflow.
std::int64_t rebased_for_message(std::int64_t id, int base) {
  return std::max(id, std::numeric_limits<std::int64_t>::min() + 1) - base;
}

/// Returns the position of the first id that doesn't fit, or `count`.
template <class Int>
std::size_t narrow(const Int* ids, std::size_t count, int base, NodeId* into) {
  std::uint64_t bits = 0;
#pragma omp simd reduction(| : bits)
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t id = rebased(ids[i], base);
    bits |= id;
    into[i] = static_cast<NodeId>(id);
  }
  if (bits >> 32 == 0) return count;
  return std::find_if(ids, ids + count, [&](Int id) { return rebased(id, base) >> 32 != 0; }) - ids;
}

template <class Int>
const Weight* widen(const Int* weights, std::size_t count, Buffer<Weight>& into) {
  if (weights == nullptr) return nullptr;
  if constexpr (std::is_same_v<Int, Weight>) {
    return weights;
  } else {
    into.assign(weights, weights + count);
    return into.data();
  }
}

}  // namespace

NodeId checked_count(std::int64_t count, const char* plural_noun) {
  if (count < 0 || count > kMaxNodes) {
    fail(Fault::kArgument, "the number of {} is {}; it must be from 0 to {}", plural_noun, count,
         kMaxNodes);
  }
  return static_cast<NodeId>(count);
}

template <class Int>
void CallerRows<Int>::check_offsets(const char* noun) const {
  if (base != 0 && base != 1) fail(Fault::kArgument, "base is {}; it must be 0 or 1", base);
  if (count < 0 || count > kMaxNodes) checked_count(count, fmt::format("{}s", noun).c_str());
  if (count == 0) return;
  if (offsets == nullptr) fail(Fault::kArgument, "offsets is NULL");
  if (offsets[0] < base) {
    fail(Fault::kInput, "the offset of {} {} is {}, below the base {}", noun, id(0), offsets[0],
         base);
  }
  int falls = 0;
#pragma omp simd reduction(| : falls)
  for (std::int64_t row = 0; row < count; ++row) falls |= offsets[row + 1] < offsets[row] ? 1 : 0;
  if (falls != 0) {
    const Int* const fall = std::is_sorted_until(offsets, offsets + count + 1);
    fail(Fault::kInput, "the offsets decrease at {} {}, from {} to {}", noun,
         id(fall - offsets - 1), fall[-1], fall[0]);
  }
  if (targets == nullptr && offsets[count] != offsets[0]) {
    fail(Fault::kArgument, "the offsets span {} entries, but the array of ids is NULL",
         offsets[count] - offsets[0]);
  }
}

template <class Int>
NodeBatch RowConverter::convert(const CallerRows<Int>& rows, const Intake& intake) {
  NodeBatch batch;
  if (rows.count == 0) return batch;
  const auto count = static_cast<std::size_t>(rows.count);
  if (rows.ids != nullptr) {
    ids_.resize(count);
    const std::size_t bad = narrow(rows.ids, count, rows.base, ids_.data());
    if (bad < count) intake.refuse_node(rebased_for_message(rows.ids[bad], rows.base));
    batch.ids = ids_.data();
  } else if (rebased(rows.first, rows.base) > kMaxNodes - count) {
    intake.refuse_node(rebased_for_message(rows.first, rows.base));
  }
  batch.first = static_cast<NodeId>(rebased(rows.first, rows.base));

  const Int start = rows.offsets[0];
  arrays_.offsets.resize(count + 1);
  for (std::size_t i = 0; i <= count; ++i) arrays_.offsets[i] = rows.offsets[i] - start;
  batch.rows = {static_cast<NodeId>(count), arrays_.offsets.data(), nullptr,
                widen(rows.row_weights, count, arrays_.row_weights)};
  const std::size_t entries = arrays_.offsets.back();
  if (entries == 0) return batch;

  const Int* const targets = rows.targets + (start - rows.base);
  // In place, a negative id reads as one above 2^31, which only so small a graph is sure to refuse.
  const Shape& shape = intake.shape();
  const std::int64_t limit = shape.hypergraph ? shape.edges : shape.nodes;
  if (sizeof(Int) == sizeof(NodeId) && rows.base == 0 && limit != kUnknown && limit >> 31 == 0) {
    batch.rows.targets = reinterpret_cast<const NodeId*>(targets);
  } else {
    arrays_.targets.resize(entries);
    const std::size_t bad = narrow(targets, entries, rows.base, arrays_.targets.data());
    if (bad < entries) {
      const auto row = std::upper_bound(arrays_.offsets.begin(), arrays_.offsets.end(), bad) -
                       arrays_.offsets.begin() - 1;
      intake.refuse_target(rows.id(row) - rows.base, rebased_for_message(targets[bad], rows.base));
    }
    batch.rows.targets = arrays_.targets.data();
  }
  if (rows.target_weights != nullptr) {
    batch.rows.target_weights =
        widen(rows.target_weights + (start - rows.base), entries, arrays_.target_weights);
  }
  return batch;
}

void RowConverter::prepare_node(std::int64_t node, std::int64_t degree, const std::int64_t* targets,
                                const Intake& intake) {
  const int base = intake.rules().base;
  if (degree < 0) fail(Fault::kArgument, "node {} has the negative degree {}", node, degree);
  if (degree > 0 && targets == nullptr) {
    fail(Fault::kArgument, "node {} has degree {}, but neighbors is NULL", node, degree);
  }
  if (rebased(node, base) >= kMaxNodes) intake.refuse_node(rebased_for_message(node, base));
  const auto count = static_cast<std::size_t>(degree);
  if (arrays_.targets.size() < count) arrays_.targets.resize(count);
  const std::size_t bad = narrow(targets, count, base, arrays_.targets.data());
  if (bad < count) intake.refuse_target(node - base, rebased_for_message(targets[bad], base));
}

template <class Int>
Buffer<Weight> copy_weights(const Int* weights, std::int64_t count, int base, const char* noun) {
  if (weights == nullptr) return {};
  Weight sum = 0;
  for (std::int64_t i = 0; i < count; ++i) {
    if (weights[i] < 0) {
      fail(Fault::kInput, "{} {} has the negative weight {}; it must be 0 or more", noun, i + base,
           weights[i]);
    }
    if (weights[i] > kMaxWeightSum - sum) {
      fail(Fault::kInput, "at {} {} the sum of the weights passes 2^62; scale them down", noun,
           i + base);
    }
    sum += weights[i];
  }
  return Buffer<Weight>(weights, weights + count);
}

template <class Int>
AdjacencyArrays copy_rows(const CallerRows<Int>& rows, std::int64_t target_count,
                          const char* row_noun, const char* target_noun) {
  rows.check_offsets(row_noun);
  AdjacencyArrays arrays;
  if (rows.count > 0) arrays.targets.reserve(rows.offsets[rows.count] - rows.offsets[0]);
  for (std::int64_t row = 0; row < rows.count; ++row) {
    for (Int e = rows.offsets[row]; e < rows.offsets[row + 1]; ++e) {
      const Int target = rows.targets[e - rows.base];
      if (rebased(target, rows.base) >= static_cast<std::uint64_t>(target_count)) {
        fail(Fault::kInput,
             "{} {} lists {} {}, which is out of range: the {}s are numbered from {} to {}",
             row_noun, row + rows.base, target_noun, target, target_noun, rows.base,
             target_count - 1 + rows.base);
      }
      arrays.targets.push_back(static_cast<NodeId>(target - rows.base));
    }
    arrays.end_row();
  }
  arrays.row_weights = copy_weights(rows.row_weights, rows.count, rows.base, row_noun);
  return arrays;
}

template struct CallerRows<std::int32_t>;
template struct CallerRows<std::int64_t>;
template NodeBatch RowConverter::convert(const CallerRows<std::int32_t>&, const Intake&);
template NodeBatch RowConverter::convert(const CallerRows<std::int64_t>&, const Intake&);
template Buffer<Weight> copy_weights(const std::int32_t*, std::int64_t, int, const char*);
template Buffer<Weight> copy_weights(const std::int64_t*, std::int64_t, int, const char*);
template AdjacencyArrays copy_rows(const CallerRows<std::int32_t>&, std::int64_t, const char*,
                                   const char*);
template AdjacencyArrays copy_rows(const CallerRows<std::int64_t>&, std::int64_t, const char*,
                                   const char*);

}  // namespace sluice
