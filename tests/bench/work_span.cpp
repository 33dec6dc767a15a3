// Usage: work_span [--loops] partition|cluster FILE [OPTION=VALUE]...
// Prints the work and the span of each phase of a run, as a Markdown table. It times every task of
// every parallel loop on one thread: the sum is the work, and the longest chain of steps that must
// follow each other is the span. Reading the file and counting the result are left out.
// With --loops it also lists where the span is spent, by addresses that addr2line can name.
#include <fmt/core.h>
#include <link.h>
#include <sluice/sluice.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <stdexcept>

#include "step_log.hpp"

namespace {

/// Each step counts with the shortest of its times, since one interruption would pass for span.
constexpr int kRepetitions = 3;
constexpr std::size_t kLoopsListed = 25;

void check(sluice_status status) {
  if (status < 0) throw std::runtime_error(sluice_last_error());
}

std::vector<bench::TimedStep> run_once(std::span<const std::string> arguments) {
  sluice_options* options = nullptr;
  check(sluice_options_create(&options));
  const std::unique_ptr<sluice_options, void (*)(sluice_options*)> own_options(
      options, sluice_options_destroy);
  for (const std::string& setting : arguments.subspan(2)) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos) throw std::runtime_error(setting + " is not OPTION=VALUE");
    check(sluice_options_set(options, setting.substr(0, equals).c_str(), &setting[equals + 1]));
  }
  check(sluice_options_set(options, "threads", "1"));
  sluice_input* input = nullptr;
  check(sluice_input_from_file(arguments[1].c_str(), options, &input));
  const std::unique_ptr<sluice_input, void (*)(sluice_input*)> own_input(input,
                                                                         sluice_input_destroy);
  bench::StepLog log;
  sluice_result* result = nullptr;
  check((arguments[0] == "cluster" ? sluice_cluster : sluice_partition)(input, options, &result));
  sluice_result_destroy(result);
  return log.take();
}

std::uintptr_t load_address() {
  std::uintptr_t address = 0;
  dl_iterate_phdr(
      [](dl_phdr_info* program, std::size_t /*size*/, void* out) {
        *static_cast<std::uintptr_t*>(out) = program->dlpi_addr;
        return 1;
      },
      &address);
  return address;
}

void print_loops(const bench::WorkAndSpan& measured) {
  std::vector<std::pair<bench::Site, double>> sites(measured.sites.begin(), measured.sites.end());
  std::ranges::sort(sites, std::greater(), &std::pair<bench::Site, double>::second);
  sites.resize(std::min(sites.size(), kLoopsListed));
  for (const auto& [site, seconds] : sites) {
    const auto address = reinterpret_cast<std::uintptr_t>(site.loop);
    fmt::print("{:9.3f} ms  {}: {} {:#x}\n", 1000 * seconds, site.phase,
               site.is_inside ? "in" : "before", address == 0 ? 0 : address - load_address());
  }
}

}  // namespace

int main(int count, char** values) try {
  std::vector<std::string> arguments(values + 1, values + count);
  const bool lists_loops = std::erase(arguments, "--loops") > 0;
  if (arguments.size() < 2 || (arguments[0] != "partition" && arguments[0] != "cluster")) {
    throw std::runtime_error("usage: work_span [--loops] partition|cluster FILE [OPTION=VALUE]...");
  }
  std::vector<bench::TimedStep> steps = run_once(arguments);
  for (int again = 1; again < kRepetitions; ++again)
    bench::keep_shorter(steps, run_once(arguments));
  const bench::WorkAndSpan measured = bench::measure(steps);
  fmt::print("| Phase | Work, ms | Span, ms | Work / span |\n|---|--:|--:|--:|\n");
  const auto print = [](const std::string& name, const bench::Times& times) {
    fmt::print("| {} | {:.1f} | {:.2f} | {:.0f} |\n", name, 1000 * times.work, 1000 * times.span,
               times.work / std::max(times.span, 1e-9));
  };
  for (const auto& [name, times] : measured.phases) print(name, times);
  print("all", measured.all);
  if (lists_loops) print_loops(measured);
  return EXIT_SUCCESS;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return EXIT_FAILURE;
}
