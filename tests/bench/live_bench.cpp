// How long a live stream keeps its caller waiting: for one push, and for the repair of a change.
#include <benchmark/benchmark.h>
#include <sluice/sluice.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

namespace {

using Clock = std::chrono::steady_clock;

void ok(sluice_status status) {
  if (status == SLUICE_OK) return;
  std::fprintf(stderr, "%s\n", sluice_last_error());
  std::exit(1);
}

int32_t count_nodes(void* user, int64_t count, const int64_t* /*nodes*/,
                    const int32_t* /*blocks*/) {
  *static_cast<int64_t*>(user) += count;
  return 0;
}

/// A triangular mesh that grows row by row, in 32 blocks on one thread. Its size is not declared.
class GrowingMesh {
 public:
  GrowingMesh(int64_t side, double repair_after) : side_(side) {
    sluice_options* options = nullptr;
    ok(sluice_options_create(&options));
    ok(sluice_options_set(options, "algorithm", "live"));
    ok(sluice_options_set_int(options, "blocks", 32));
    ok(sluice_options_set_real(options, "repair-after", repair_after));
    ok(sluice_options_set_assignment(options, count_nodes, &announced));
    ok(sluice_stream_create(options, SLUICE_UNKNOWN, SLUICE_UNKNOWN, &stream));
    sluice_options_destroy(options);
  }
  ~GrowingMesh() { sluice_stream_destroy(stream); }
  GrowingMesh(const GrowingMesh&) = delete;
  GrowingMesh& operator=(const GrowingMesh&) = delete;

  void push(int64_t v) const {
    int64_t earlier[3];
    int64_t degree = 0;
    if (v >= side_ && v % side_ > 0) earlier[degree++] = v - side_ - 1;
    if (v >= side_) earlier[degree++] = v - side_;
    if (v % side_ > 0) earlier[degree++] = v - 1;
    int32_t block = 0;
    ok(sluice_stream_push(stream, v, 1, degree, earlier, nullptr, &block));
  }

  sluice_stream* stream = nullptr;
  int64_t announced = 0;

 private:
  int64_t side_;
};

/// The times include one reading of the clock.
void push_latency(benchmark::State& state) {
  constexpr int64_t kSide = 1500;
  std::vector<float> times(kSide * kSide);
  for (auto _ : state) {
    const GrowingMesh mesh(kSide, static_cast<double>(state.range(0)));
    Clock::time_point last = Clock::now();
    for (int64_t v = 0; v < kSide * kSide; ++v) {
      mesh.push(v);
      const Clock::time_point now = Clock::now();
      times[v] = std::chrono::duration<float>(now - last).count();
      last = now;
    }
  }
  std::ranges::sort(times);
  state.counters["median"] = times[times.size() / 2];
  state.counters["p99.9"] = times[times.size() * 999 / 1000];
  state.counters["longest"] = times.back();
}

/// Each step hangs a new node on every node of a square patch, and flushes.
void refinement(benchmark::State& state) {
  const int64_t side = state.range(0);
  const int64_t patch = state.range(1);
  GrowingMesh mesh(side, 0);
  int64_t nodes = 0;
  while (nodes < side * side) mesh.push(nodes++);
  int64_t step = 0;
  const auto refine = [&] {
    const int64_t corner = ++step * 7919 % (side - patch) * side + step * 104729 % (side - patch);
    for (int64_t i = 0; i < patch * patch; ++i) {
      const int64_t parent = corner + i / patch * side + i % patch;
      const int64_t neighbors[] = {parent, parent + 1, parent + side};
      ok(sluice_stream_push(mesh.stream, nodes++, 1, 3, neighbors, nullptr, nullptr));
    }
    ok(sluice_stream_flush(mesh.stream));
  };
  // The first flush repartitions the whole mesh, and the second counts its cut page by page.
  refine();
  refine();
  const int64_t before = mesh.announced - nodes;
  for (auto _ : state) refine();
  state.counters["moves"] = benchmark::Counter(static_cast<double>(mesh.announced - nodes - before),
                                               benchmark::Counter::kAvgIterations);
}

BENCHMARK(push_latency)
    ->ArgName("repair-after")
    ->Arg(1)
    ->Arg(0)
    ->Iterations(1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK(refinement)
    ->ArgNames({"side", "patch"})
    ->ArgsProduct({{500, 2000}, {3, 10, 30}})
    ->Iterations(40)
    ->Unit(benchmark::kMillisecond);

}  // namespace

BENCHMARK_MAIN();
