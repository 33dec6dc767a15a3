#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <numeric>

#include "side_files.hpp"

namespace sluice::cli {
namespace {

void write_ids(sluice_input* input, const std::string& path) {
  int64_t nodes = 0;
  check(sluice_input_count(input, "nodes", &nodes));
  std::vector<int64_t> steps(nodes + 1);
  std::iota(steps.begin(), steps.end(), 0);
  write_whole_file(path, rows_as_text(input, steps, steps));
}

void print_counts(const sluice_input* input, const Arguments& arguments, const std::string& path) {
  nlohmann::ordered_json summary;
  const bool as_text = !arguments.json && !arguments.quiet;
  for (const char* const name : {"nodes", "edges", "nets"}) {
    int64_t count = 0;
    check(sluice_input_count(input, name, &count));
    if (count == SLUICE_UNKNOWN) continue;
    summary[name] = count;
    if (as_text) fmt::print(stderr, "{:<22}{}\n", name, count);
  }
  summary["output"] = path;
  if (as_text) fmt::print(stderr, "{:<22}{}\n", "output", path);
  if (arguments.json) {
    write_whole_file("-",
                     summary.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
  }
}

int run_convert(const Arguments& arguments) {
  require_distinct_files(arguments, {"ids"});
  const std::string path = arguments.get("OUT");
  if (arguments.json && path == "-") {
    throw Failure{kUsage, "--json and the output - both want standard output; name a file"};
  }
  Session session(arguments, "IN");
  const sluice_status status = sluice_convert(session.input(), session.options(), path.c_str());
  session.progress().clear();
  check(status);
  if (arguments.own.contains("ids")) write_ids(session.input(), arguments.get("ids"));
  print_counts(session.input(), arguments, path);
  return kDone;
}

const Registration convert_command(
    70, {"convert",
         "Write a graph or a hypergraph in another format",
         "sluice convert edges.csv.gz edges.graph --ids edges.ids --max-memory 1G",
         "convert",
         {{"IN", kInputFile.help},
          {"OUT", "Ends in .graph, .parhip, .hgr, .netl or .mtx; - is standard output"},
          {"--ids", "Write the id that IN gives each node of OUT, one a line"}},
         run_convert});

}  // namespace
}  // namespace sluice::cli
