#pragma once

#include <cstdint>

#include "core/function_ref.hpp"
#include "ingest/intake.hpp"

namespace sluice {

/// CSR arrays as a caller holds them: signed, of either width, in either base, and unchecked.
template <class Int>
struct CallerRows {
  std::int64_t count = 0;
  const Int* offsets = nullptr;
  const Int* targets = nullptr;
  const Int* row_weights = nullptr;
  const Int* target_weights = nullptr;
  int base = 0;
  std::int64_t first = 0;  ///< The first row's id, in `base`.
  const Int* ids = nullptr;

  [[nodiscard]] std::int64_t id(std::int64_t row) const { return ids ? ids[row] : first + row; }

  [[nodiscard]] CallerRows slice(std::int64_t begin, std::int64_t end) const {
    CallerRows part = *this;
    part.count = end - begin;
    part.offsets += begin;
    part.first += begin;
    if (row_weights) part.row_weights += begin;
    if (ids) part.ids += begin;
    return part;
  }

  /// Refuses a bad count or base, missing arrays, and offsets that don't ascend. `noun` is what a
  /// row stands for.
  void check_offsets(const char* noun) const;
};

/// Brings a caller's rows into the library's types, in buffers that it reuses. Arrays whose layout
/// is already right are not copied. What it returns lasts until its next call.
class RowConverter {
 public:
  /// The offsets must have been checked. An id that no NodeId can hold is refused by `intake`.
  template <class Int>
  NodeBatch convert(const CallerRows<Int>& rows, const Intake& intake);

  NodeBatch convert_node(std::int64_t node, Weight weight, std::int64_t degree,
                         const std::int64_t* targets, const Weight* target_weights,
                         const Intake& intake) {
    const int base = intake.rules().base;
    const auto count = static_cast<std::uint64_t>(degree);
    const std::uint64_t id = static_cast<std::uint64_t>(node) - base;
    bool is_done = count <= std::min(arrays_.targets.size(), kShortRow) && targets != nullptr &&
                   id < kMaxNodes;
    // The test keeps the loop scalar, which is faster for so few.
    for (std::size_t i = 0; is_done && i < count; ++i) {
      const std::uint64_t bits = static_cast<std::uint64_t>(targets[i]) - base;
      arrays_.targets[i] = static_cast<NodeId>(bits);
      is_done = bits >> 32 == 0;
    }
    if (!is_done) prepare_node(node, degree, targets, intake);
    node_offsets_[1] = count;
    node_weight_ = weight;
    return {{1, node_offsets_, arrays_.targets.data(), weight == 1 ? nullptr : &node_weight_,
             target_weights},
            static_cast<NodeId>(id)};
  }

 private:
  static constexpr std::size_t kShortRow = 32;

  /// Checks the arguments of any single node, and narrows its targets.
  void prepare_node(std::int64_t node, std::int64_t degree, const std::int64_t* targets,
                    const Intake& intake);

  AdjacencyArrays arrays_;
  Buffer<NodeId> ids_;
  EdgeId node_offsets_[2] = {0, 0};
  Weight node_weight_ = 1;
};

/// A checked copy, with row weights but no target weights. The nouns are for messages such as
/// "net 3 lists node 9, which is out of range".
template <class Int>
AdjacencyArrays copy_rows(const CallerRows<Int>& rows, std::int64_t target_count,
                          const char* row_noun, const char* target_noun);

/// A checked copy: no weight is negative, and the sum is within kMaxWeightSum. Empty for null.
template <class Int>
Buffer<Weight> copy_weights(const Int* weights, std::int64_t count, int base, const char* noun);

/// Refuses a count that is negative or above kMaxNodes.
NodeId checked_count(std::int64_t count, const char* plural_noun);

}  // namespace sluice
