#include "side_files.hpp"
#include "stoppable_progress.hpp"

namespace sluice::cli {
namespace {

constexpr Parameter kPartitionOutput{
    "-o,--output", "Where to write one block a line; - is standard output (default FILE.part.K)"};

template <auto Function>
int run_partitioner(const Arguments& arguments) {
  Session session(arguments);
  require_input_fits_layout_files(session, arguments);
  // Where the default name is known already, a clash is refused before the run.
  if (const auto k = arguments.options.find("blocks"); k != arguments.options.end()) {
    static_cast<void>(session.output_path(".part." + k->second));
  }
  StoppableProgress progress(session);
  const Owned<sluice_result> result = session.run(Function);
  int64_t blocks = 0;
  check(sluice_result_int(result.get(), "blocks", &blocks));
  return session.deliver(result.get(), ".part." + std::to_string(blocks),
                         layout_files(session, arguments, result.get()));
}

const Registration partition_command(10, {"partition",
                                          "Split a graph or a hypergraph into k balanced blocks",
                                          "sluice partition mesh.graph -k 32 --algorithm sketch",
                                          "partition",
                                          {kInputFile, kPartitionOutput, kPermutation, kHalos,
                                           kOtherBlocks},
                                          run_partitioner<sluice_partition>});

const Registration map_command(20,
                               {"map",
                                "Map a graph onto a hierarchical machine",
                                "sluice map mesh.graph --hierarchy 4:16:3 --distances 1:10:100",
                                "partition",
                                {kInputFile, kPartitionOutput, kPermutation, kHalos, kOtherBlocks},
                                run_partitioner<sluice_map>});

}  // namespace
}  // namespace sluice::cli
