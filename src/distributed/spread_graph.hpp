#pragma once

#include "distributed/halo.hpp"
#include "graph/adjacency.hpp"

namespace sluice::distributed {

/// A graph in the ranks' memory: each has its own nodes' rows, with local ids as neighbours.
struct SpreadGraph {
  Halo halo;
  AdjacencyArrays rows;
};

/// Which cluster each node is in. The clusters are spread over the ranks too.
struct Grouping {
  /// Collective. Own node u is in the cluster of the global id own_cluster(u).
  Grouping(Communicator& comm, const Halo& nodes, Ranges cluster_ranges,
           FunctionRef<std::int64_t(NodeId)> own_cluster);

  /// Collective: gives each own node and ghost the value that its cluster's owner has for it.
  [[nodiscard]] BlockArray project(Communicator& comm, const BlockArray& of_clusters,
                                   BlockId blocks) const;

  Halo clusters;
  Buffer<NodeId> cluster_of;  ///< From the nodes' local ids to those in `clusters`.
};

/// Builds the graph of the clusters, from rows that any rank may add for any cluster.
class Contraction {
 public:
  Contraction(Communicator& comm, const Halo& clusters)
      : comm_(comm), clusters_(clusters), mail_(comm.mail()) {}

  /// The spans give each row's and each target's cluster, by its local id.
  void add(const Adjacency& rows, std::span<const NodeId> of_rows,
           std::span<const NodeId> of_targets);
  /// Collective.
  SpreadGraph finish();

 private:
  Communicator& comm_;
  const Halo& clusters_;
  Mail mail_;
};

}  // namespace sluice::distributed
