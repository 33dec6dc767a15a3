#include "support.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>

namespace {

int64_t metric_of(const sluice_result* result, const char* name) {
  int64_t value = -1;
  sluice_result_int(result, name, &value);
  return value;
}

/// Output goes by way of a rename, so it needs a folder.
struct OutputPath {
  std::string path =
      std::filesystem::temp_directory_path() / ("sluice-fuzz-" + std::to_string(getpid()));
  ~OutputPath() { unlink(path.c_str()); }
};

void partition_and_evaluate(sluice_input* input, sluice_options* options) {
  sluice_result* result = nullptr;
  sluice_result* again = nullptr;
  const OutputPath output;
  if (succeeded(sluice_partition(input, options, &result))) {
    expect(sluice_result_write(result, output.path.c_str()) == SLUICE_OK,
           "a result can be written");
    const sluice_status status = sluice_evaluate_file(input, options, output.path.c_str(), &again);
    if (status != SLUICE_ERROR_MEMORY) {
      expect(status == SLUICE_OK, "a result can be read back");
      expect(metric_of(result, "cut") == metric_of(again, "cut"), "the cut is recounted");
    }
  }
  sluice_result_destroy(result);
  sluice_result_destroy(again);
}

void convert_and_recount(sluice_input* input, sluice_options* options, const sluice_result* counts,
                         size_t choice) {
  const char* const graph_formats[] = {"metis", "parhip", "mtx"};
  const char* const hypergraph_formats[] = {"hmetis", "netl", "hmetis"};
  const char* const format =
      (metric_of(counts, "nets") < 0 ? graph_formats : hypergraph_formats)[choice % 3];
  const OutputPath output;
  sluice_options_set(options, "output-format", format);
  if (!succeeded(sluice_convert(input, options, output.path.c_str()))) return;
  sluice_options* plain = nullptr;
  sluice_input* copy = nullptr;
  sluice_result* again = nullptr;
  sluice_options_create(&plain);
  sluice_options_set(plain, "format", format);
  expect(sluice_input_from_file(output.path.c_str(), plain, &copy) == SLUICE_OK &&
             sluice_check(copy, plain, &again) == SLUICE_OK,
         "a converted file can be read");
  for (const char* const name : {"fault-count", "nodes", "nets", "pins", "edges"}) {
    // A matrix merges parallel edges.
    if (choice % 3 == 2 && std::string_view(name) == "edges") continue;
    expect(metric_of(counts, name) == metric_of(again, name), "converting keeps the counts");
  }
  sluice_result_destroy(again);
  sluice_input_destroy(copy);
  sluice_options_destroy(plain);
}

void read_side_files(sluice_input* input, sluice_options* options, std::string_view content) {
  const std::string path = file_with(1, content);
  int64_t count = 0;
  const int64_t* nodes = nullptr;
  sluice_result* result = nullptr;
  succeeded(sluice_input_read_nodes(input, path.c_str(), &count, &nodes));
  succeeded(sluice_evaluate_file(input, options, path.c_str(), &result));
  succeeded(sluice_options_set_from_file(options, "target-weights", path.c_str(), input));
  sluice_result_destroy(result);
}

}  // namespace

void expect(bool promise, const char* what) {
  if (promise) return;
  std::fprintf(stderr, "broken: %s; the last error was: %s\n", what, sluice_last_error());
  std::abort();
}

bool succeeded(sluice_status status) {
  expect(status != SLUICE_ERROR_INTERNAL, "no internal error");
  return status >= 0;
}

std::string file_with(int slot, std::string_view content) {
  static const int descriptors[] = {memfd_create("first", 0), memfd_create("second", 0)};
  const int file = descriptors[slot];
  expect(ftruncate(file, 0) == 0 &&
             pwrite(file, content.data(), content.size(), 0) == std::ssize(content),
         "the input can be stored");
  return "/proc/self/fd/" + std::to_string(file);
}

Choices::Choices(const uint8_t* data, size_t size)
    : rest_(reinterpret_cast<const char*>(data), size) {
  sluice_options_create(&options_);
  sluice_options_set(options_, "max-memory", "9M");
}

void Choices::pick(const char* option, std::initializer_list<const char*> values) {
  if (rest_.empty()) return;
  sluice_options_set(options_, option,
                     values.begin()[static_cast<uint8_t>(rest_[0] - '0') % values.size()]);
  rest_.remove_prefix(1);
}

void Choices::exercise() {
  const size_t feed = rest_.rfind("\f\n");
  sluice_input* input = nullptr;
  if (!succeeded(
          sluice_input_from_file(file_with(0, rest_.substr(0, feed)).c_str(), options_, &input))) {
    return;
  }
  // Only memory holds back a header's count of nets, and the sanitizers' is scarce.
  int64_t nets = 0;
  sluice_input_count(input, "nets", &nets);
  sluice_result* counts = nullptr;
  if (nets < 100000 && succeeded(sluice_check(input, options_, &counts)) &&
      metric_of(counts, "fault-count") == 0 && metric_of(counts, "nodes") < 2000) {
    sluice_options_set(options_, "max-memory", "32M");
    sluice_options_set(options_, "blocks", "3");
    sluice_options_set(options_, "algorithm", "fennel");
    partition_and_evaluate(input, options_);
    convert_and_recount(input, options_, counts, rest_.size());
    if (feed != std::string_view::npos) read_side_files(input, options_, rest_.substr(feed + 2));
  }
  sluice_result_destroy(counts);
  sluice_input_destroy(input);
}
