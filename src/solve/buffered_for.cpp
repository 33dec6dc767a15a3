#include "core/memory.hpp"
#include "solve/algorithms.hpp"
#include "streaming/buffered/buffered.hpp"

namespace sluice {

std::unique_ptr<Partitioner> buffered_for(const StreamTask& task, const Options& options) {
  const BufferedSettings settings{
      .batch_size = static_cast<NodeId>(options.integer("batch-size")),
      .priority_buffer = static_cast<NodeId>(options.integer("priority-buffer")),
      .ghosts = options.flag("ghosts")};
  require_memory(buffered_memory(task.shape, task.goal.blocks(), settings),
                 options.integer("max-memory"), "buffered");
  return make_buffered(task, settings);
}

}  // namespace sluice
