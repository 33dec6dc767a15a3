#include "solve/algorithms.hpp"

namespace sluice {

std::vector<BlockId> run_multilevel(const Graph&, std::span<const Buffer<Weight>>, const Goal&,
                                    const Options&, Context&, Result&) {
  fail(Fault::kOption, "multilevel is not available yet");
}

double graph_multilevel_memory(const Shape& shape, BlockId) {
  return 48.0 * static_cast<double>(shape.nodes) + 20.0 * static_cast<double>(shape.edges);
}

}  // namespace sluice
