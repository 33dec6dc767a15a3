#include "run/search.hpp"

namespace sluice {

Vector<BlockId> search(const Graph& graph, const multilevel::Problem& problem,
                       const multilevel::Preset& preset, Vector<BlockId> start, std::uint64_t seed,
                       const Settings& /*settings*/, Context& context, Result& /*result*/) {
  if (start.empty()) return partition(graph, problem, preset, seed, context);
  refine(graph, problem, preset, seed, context, start);
  return start;
}

Vector<BlockId> search(const Hypergraph& graph, const multilevel::hyper::Problem& problem,
                       const multilevel::hyper::Preset& preset, Vector<BlockId> start,
                       std::uint64_t seed, const Settings& /*settings*/, Context& context,
                       Result& /*result*/) {
  if (start.empty()) return partition(graph, problem, preset, seed, context);
  refine(graph, problem, preset, seed, context, start);
  return start;
}

}  // namespace sluice
