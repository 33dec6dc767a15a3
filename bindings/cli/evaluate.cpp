#include "session.hpp"
#include "summary.hpp"

namespace sluice::cli {
namespace {

int run_evaluate(const Arguments& arguments) {
  Session session(arguments);
  const Owned<sluice_result> result =
      session.run([&](sluice_input* input, const sluice_options* options, sluice_result** out) {
        return sluice_evaluate_file(input, options, arguments.get("BLOCKS").c_str(), out);
      });
  print_summary(result.get(), arguments);
  return kDone;
}

const Registration evaluate_command(50, {"evaluate",
                                         "Measure a partition's quality and balance",
                                         "sluice evaluate mesh.graph mesh.graph.part.32",
                                         "evaluate",
                                         {kInputFile, {"BLOCKS", "One 0-based block a line"}},
                                         run_evaluate});

}  // namespace
}  // namespace sluice::cli
