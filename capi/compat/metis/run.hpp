#pragma once

#include <sluice/sluice.h>

#include <memory>
#include <span>
#include <vector>

// METIS's arguments in Sluice's terms.
namespace sluice::metis {

using Index = int32_t;
using Real = float;

enum Status { kOk = 1, kBadInput = -2, kNoMemory = -3, kOtherError = -4 };

/// The places in METIS 5.1.0's array of options, in which -1 asks for the default.
enum Option {
  kScheme = 0,
  kObjective = 1,
  kCuts = 7,
  kSeed = 8,
  kFewNeighbors = 10,
  kContiguous = 11,
  kImbalance = 16,
  kNumbering = 17,
  kOptionCount = 40,
};

/// Each of these throws a Status.
void require(bool condition);
void check(sluice_status status);
Index option_of(const Index* options, Option option, Index fallback, Index least, Index most);

struct Destroy {
  void operator()(sluice_options* options) const { sluice_options_destroy(options); }
  void operator()(sluice_input* input) const { sluice_input_destroy(input); }
  void operator()(sluice_result* result) const { sluice_result_destroy(result); }
};
template <class Handle>
using Owned = std::unique_ptr<Handle, Destroy>;

/// Calls make(&handle).
template <class Handle, class Make>
Owned<Handle> made_by(const Make& make) {
  Handle* handle = nullptr;
  const sluice_status status = make(&handle);
  Owned<Handle> owned(handle);
  check(status);
  return owned;
}

std::span<const int64_t> array_of(const sluice_result* result, const char* name);

struct GraphArrays {
  Index nodes;
  const Index* offsets;
  const Index* neighbors;
  const Index* node_weights;  ///< All of a node's, then the next node's.
  const Index* edge_weights;
};

/// One partitioning call.
class Run {
 public:
  Run(bool recursive, Index constraints, Index blocks, const Real* targets, const Real* tolerances,
      const Index* options);

  [[nodiscard]] Index base() const { return base_; }
  Owned<sluice_input> input_of(const GraphArrays& graph);
  /// Fills the blocks of `nodes` nodes, and the cut or the communication volume with their `sizes`.
  Owned<sluice_result> partition(sluice_input* input, Index nodes, const Index* sizes,
                                 Index* objective, Index* blocks) const;

 private:
  void set_imbalances(double usual, const Real* tolerances);
  void set_targets(const Real* targets, Index blocks);

  Index constraints_;
  Index base_;
  bool volume_;
  Owned<sluice_options> options_ = made_by<sluice_options>(sluice_options_create);
  std::vector<Index> first_weights_;  ///< An input with several constraints borrows them.
};

}  // namespace sluice::metis
