// A graph whose rows have all been kept, and the passes that partition it.
#pragma once

#include <optional>

#include "multilevel/graph/constraints.hpp"
#include "streaming/common/partitioner.hpp"
#include "streaming/sketch/stored/cycle.hpp"

namespace sluice::sketch {

class StoredGraph {
 public:
  /// The rows are in order, with each edge at both ends. `weights` is empty if all are 1.
  StoredGraph(const StreamTask& task, const StoredPlan& plan, Storage& storage, RowStore rows,
              Buffer<Weight> weights);

  /// The first pass partitions, and each later one improves on that. It sets the task's blocks and
  /// the result's figures, and returns the blocks' weights. Only the first throws StorageFull.
  Vector<Weight> run_pass(Result& result);

  [[nodiscard]] bool has_blocks() const { return best_.has_value(); }

  /// Gives the graph up to another sink.
  void replay(BatchSink& sink);

 private:
  [[nodiscard]] multilevel::Problem problem() const;
  [[nodiscard]] StoredJob job() const;
  [[nodiscard]] bool fits_whole() const;
  StoredResult solve(std::uint64_t seed);
  StoredResult solve_whole(std::uint64_t seed);

  const StreamTask& task_;
  StoredPlan plan_;
  Storage& storage_;
  Graph nodes_;  ///< With their true weights, where the level's may be a stand-in's.
  Vector<Weight> limits_;
  Vector<Weight> floors_;
  multilevel::Constraints constraints_;
  StoredLevel level_;
  Vector<Weight> level_limits_;
  std::optional<StoredResult> best_;  ///< Its blocks are the task's.
  std::uint64_t passes_ = 0;
};

}  // namespace sluice::sketch
