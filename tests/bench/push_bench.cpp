// The time for each neighbour entry, with validation, of one-pass runs on a triangular mesh.
#include <benchmark/benchmark.h>
#include <sluice/sluice.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <vector>

namespace {

constexpr int64_t kSide = 1500;
constexpr int64_t kNodes = kSide * kSide;

struct Mesh {
  Mesh() {
    for (int64_t v = 0; v < kNodes; ++v) {
      for (const auto [dx, dy] : {std::pair{-1, -1}, {0, -1}, {-1, 0}, {1, 0}, {0, 1}, {1, 1}}) {
        const int64_t x = v % kSide + dx;
        const int64_t y = v / kSide + dy;
        if (x >= 0 && x < kSide && y >= 0 && y < kSide) neighbors.push_back(y * kSide + x);
      }
      offsets.push_back(std::ssize(neighbors));
    }
    offsets32.assign(offsets.begin(), offsets.end());
    neighbors32.assign(neighbors.begin(), neighbors.end());
  }
  std::vector<int64_t> offsets{0}, neighbors;
  std::vector<int32_t> offsets32, neighbors32;
};

const Mesh& mesh() {
  static const Mesh instance;
  return instance;
}

void ok(sluice_status status) {
  if (status == SLUICE_OK) return;
  std::fprintf(stderr, "%s\n", sluice_last_error());
  std::exit(1);
}

/// Calls run(options) in the timed loop, with k and the thread count from the arguments.
template <class Run>
void measure(benchmark::State& state, const char* algorithm, bool deterministic, const Run& run) {
  const auto entries = static_cast<double>(mesh().neighbors.size());
  sluice_options* options = nullptr;
  ok(sluice_options_create(&options));
  ok(sluice_options_set(options, "algorithm", algorithm));
  ok(sluice_options_set_int(options, "blocks", state.range(0)));
  ok(sluice_options_set_int(options, "threads", state.range(1)));
  ok(sluice_options_set_int(options, "deterministic", deterministic ? 1 : 0));
  for (auto _ : state) run(options);
  sluice_options_destroy(options);
  const auto time_each =
      benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert;
  state.counters["per_neighbor"] = benchmark::Counter(entries, time_each);
  state.counters["per_edge"] = benchmark::Counter(entries / 2, time_each);
}

template <class Push>
void measure_stream(benchmark::State& state, const Push& push) {
  measure(state, "fennel", true, [&](const sluice_options* options) {
    sluice_stream* stream = nullptr;
    ok(sluice_stream_create(options, kNodes, std::ssize(mesh().neighbors) / 2, &stream));
    push(stream, mesh());
    ok(sluice_stream_finish(stream));
    sluice_stream_destroy(stream);
  });
}

void partition_and_destroy(benchmark::State& state, sluice_input* input,
                           const sluice_options* options) {
  sluice_result* result = nullptr;
  ok(sluice_partition(input, options, &result));
  ok(sluice_result_real(result, "cut", &state.counters["cut"].value));
  sluice_result_destroy(result);
  sluice_input_destroy(input);
}

void single_pushes(benchmark::State& state) {
  measure_stream(state, [](sluice_stream* stream, const Mesh& m) {
    int32_t block = 0;
    for (int64_t v = 0; v < kNodes; ++v) {
      ok(sluice_stream_push(stream, v, 1, m.offsets[v + 1] - m.offsets[v],
                            &m.neighbors[m.offsets[v]], nullptr, &block));
    }
  });
}

void csr_pushes(benchmark::State& state) {
  measure_stream(state, [](sluice_stream* stream, const Mesh& m) {
    std::vector<int32_t> blocks(kSide);
    for (int64_t v = 0; v < kNodes; v += kSide) {
      ok(sluice_stream_push_csr32(stream, v, kSide, nullptr, &m.offsets32[v], m.neighbors32.data(),
                                  nullptr, nullptr, blocks.data()));
    }
  });
}

void metis_file(benchmark::State& state) {
  const std::string path = std::filesystem::temp_directory_path() / "sluice-push-bench.graph";
  {
    std::ofstream file(path);
    file << kNodes << ' ' << mesh().neighbors.size() / 2 << '\n';
    for (int64_t v = 0, e = 0; v < kNodes; ++v, file << '\n') {
      for (; e < mesh().offsets[v + 1]; ++e) file << mesh().neighbors[e] + 1 << ' ';
    }
  }
  measure(state, "fennel", true, [&](const sluice_options* options) {
    sluice_input* input = nullptr;
    ok(sluice_input_from_file(path.c_str(), options, &input));
    partition_and_destroy(state, input, options);
  });
  std::filesystem::remove(path);
}

void parallel(benchmark::State& state, const char* algorithm) {
  measure(state, algorithm, false, [&](const sluice_options* options) {
    sluice_input* input = nullptr;
    ok(sluice_input_from_csr32(kNodes, mesh().offsets32.data(), mesh().neighbors32.data(), nullptr,
                               nullptr, 0, &input));
    partition_and_destroy(state, input, options);
  });
}

template <int64_t kThreads>
void at_each_k(benchmark::internal::Benchmark* run) {
  run->ArgsProduct({{2, 1024, 1 << 20}, benchmark::CreateDenseRange(1, kThreads, 1)});
  run->ArgNames({"k", "threads"})->UseRealTime()->Iterations(5)->Unit(benchmark::kMillisecond);
}

BENCHMARK(single_pushes)->Apply(at_each_k<1>);
BENCHMARK(csr_pushes)->Apply(at_each_k<1>);
BENCHMARK(metis_file)->Apply(at_each_k<2>);
BENCHMARK_CAPTURE(parallel, fennel, "fennel")->Apply(at_each_k<2>);
BENCHMARK_CAPTURE(parallel, multisection, "multisection")->Apply(at_each_k<2>);

}  // namespace

BENCHMARK_MAIN();
