// Sketches a 3-D mesh that a callback generates, with no file: 14 neighbours a node, as in a cubic
// lattice of tetrahedra. The peak memory is the process's, so run one size at a time.
#include <benchmark/benchmark.h>
#include <sluice/sluice.h>
#include <sys/resource.h>

#include <vector>

namespace {

constexpr int64_t kBoxesPerSide = 4;

struct Lattice {
  int64_t side;
  std::vector<int32_t> offsets{}, neighbors{};

  /// The edges that leave (x, y, z) go one step up in any of the axes, or one step down.
  static int32_t feed_line(void* user, int64_t position, sluice_stream* into) {
    auto& [side, offsets, neighbors] = *static_cast<Lattice*>(user);
    if (position == side * side * side) return 0;
    offsets.assign(1, 0);
    neighbors.clear();
    const int64_t y = position / side % side;
    const int64_t z = position / side / side;
    for (int64_t x = 0; x < side; ++x) {
      for (int step = -7; step <= 7; ++step) {
        const int sign = step < 0 ? -1 : 1;
        const int axes = sign * step;
        const int64_t to[] = {x + sign * (axes & 1), y + sign * (axes >> 1 & 1),
                              z + sign * (axes >> 2)};
        bool inside = step != 0;
        for (const int64_t coordinate : to) inside = inside && coordinate >= 0 && coordinate < side;
        if (inside)
          neighbors.push_back(static_cast<int32_t>((to[2] * side + to[1]) * side + to[0]));
      }
      offsets.push_back(static_cast<int32_t>(neighbors.size()));
    }
    return sluice_stream_push_csr32(into, position, side, nullptr, offsets.data(), neighbors.data(),
                                    nullptr, nullptr, nullptr);
  }
};

/// The edges that stay within one of `boxes` equal pieces along each axis.
int64_t edges_within(int64_t side, int64_t boxes) {
  const int64_t steps = side - boxes;
  return 3 * steps * side * side + 3 * steps * steps * side + steps * steps * steps;
}

void sketch_lattice(benchmark::State& state) {
  Lattice lattice{state.range(0)};
  const int64_t nodes = lattice.side * lattice.side * lattice.side;
  const int64_t edges = edges_within(lattice.side, 1);
  sluice_options* options = nullptr;
  sluice_input* input = nullptr;
  sluice_result* result = nullptr;
  double cut = 0;
  for (auto _ : state) {
    if (sluice_options_create(&options) || sluice_options_set(options, "algorithm", "sketch") ||
        sluice_options_set_int(options, "blocks", kBoxesPerSide * kBoxesPerSide * kBoxesPerSide) ||
        sluice_options_set_int(options, "passes", state.range(1)) ||
        sluice_options_set(options, "threads", "0") ||
        sluice_options_set(options, "max-memory", "1G") ||
        sluice_input_from_callback(nodes, edges, Lattice::feed_line, &lattice, &input) ||
        sluice_partition(input, options, &result) || sluice_result_real(result, "cut", &cut)) {
      state.SkipWithError(sluice_last_error());
    }
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["nodes"] = static_cast<double>(nodes);
  state.counters["entries"] = static_cast<double>(2 * edges);
  state.counters["cut"] = cut;
  state.counters["cut_over_boxes"] =
      cut / static_cast<double>(edges - edges_within(lattice.side, kBoxesPerSide));
  state.counters["peak_MiB"] = static_cast<double>(usage.ru_maxrss) / 1024;
  sluice_result_destroy(result);
  sluice_input_destroy(input);
  sluice_options_destroy(options);
}

BENCHMARK(sketch_lattice)
    ->ArgsProduct({{216, 468}, {1, 2}})
    ->ArgNames({"side", "passes"})
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

}  // namespace

BENCHMARK_MAIN();
