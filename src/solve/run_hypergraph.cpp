#include "solve/algorithms.hpp"

namespace sluice {

std::vector<BlockId> run_multilevel(const Hypergraph&, const Goal&, const Options&, Context&,
                                    Result&) {
  fail(Fault::kOption, "multilevel is not available for hypergraphs yet");
}

std::unique_ptr<Partitioner> hypergraph_buffered_for(const StreamTask&, const Options&) {
  fail(Fault::kOption, "buffered is not available for hypergraphs yet");
}

double hypergraph_multilevel_memory(const Shape& shape, BlockId) {
  return 200.0 * static_cast<double>(shape.nodes + shape.edges);
}

}  // namespace sluice
