#include "session.hpp"
#include "stoppable_progress.hpp"

namespace sluice::cli {
namespace {

int run_cluster(const Arguments& arguments) {
  Session session(arguments);
  static_cast<void>(session.output_path(".clusters"));  // Refused before the run, if at all.
  StoppableProgress progress(session);
  return session.deliver(session.run(sluice_cluster).get(), ".clusters");
}

const Registration cluster_command(
    30, {"cluster",
         "Split a graph with positive and negative edges into any number of clusters",
         "sluice cluster trust.graph --algorithm memetic --time-limit 30",
         "cluster",
         {kInputFile,
          {"-o,--output",
           "Where to write each node's cluster; - is standard output (default FILE.clusters)"}},
         run_cluster});

}  // namespace
}  // namespace sluice::cli
