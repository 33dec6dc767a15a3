#include "local_clustering/volume_census.hpp"

#include <algorithm>
#include <optional>

#include "local_clustering/motif_graph.hpp"

namespace sluice::local {

Weight VolumeCensus::volume_up_to(Weight enough, Weight known, const NeighborSource& source,
                                  Motif motif) {
  if (std::max(known, lower_bound_.load()) >= enough) return enough;
  const std::lock_guard lock(mutex_);
  std::optional<MotifGraph> graph;
  for (; counted_volume_ < enough && counted_nodes_ < source.nodes; ++counted_nodes_) {
    if (!graph || graph->is_large()) graph.emplace(source, motif);
    counted_volume_ += graph->degree(graph->explored().discover(counted_nodes_));
  }
  lower_bound_ = counted_volume_;
  return std::min(enough, counted_volume_);
}

}  // namespace sluice::local
