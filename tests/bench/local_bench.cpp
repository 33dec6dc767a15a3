// A local query costs the same in graphs of 10^5 and 10^7 nodes that look alike around the seed.
#include <benchmark/benchmark.h>
#include <malloc.h>
#include <sluice/sluice.h>

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <vector>

namespace {

/// A ring of 8-cliques. The last two nodes of each are adjacent to the first two of the next.
struct CliqueRing {
  explicit CliqueRing(std::int32_t nodes) {
    offsets.reserve(nodes + 1);
    neighbors.reserve(std::size_t{8} * nodes);
    for (std::int32_t u = 0; u < nodes; ++u) {
      const std::int32_t first = u - u % 8;
      for (std::int32_t v = first; v < first + 8; ++v) {
        if (v != u) neighbors.push_back(v);
      }
      if (u % 8 < 2 || u % 8 >= 6) {
        const std::int32_t pair = (first + (u % 8 < 2 ? nodes - 2 : 8)) % nodes;
        neighbors.insert(neighbors.end(), {pair, pair + 1});
      }
      offsets.push_back(static_cast<std::int32_t>(neighbors.size()));
    }
  }

  std::vector<std::int32_t> offsets{0};
  std::vector<std::int32_t> neighbors;
};

void require_ok(sluice_status status) {
  if (status != SLUICE_OK) throw std::runtime_error(sluice_last_error());
}

double heap_bytes() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

/// Progress is reported as a query ends, while it still holds its memory. Only the first is
/// measured.
std::int32_t note_heap(void* user, const char*, std::int64_t, std::int64_t, double) {
  auto& bytes = *static_cast<double*>(user);
  if (bytes == 0) bytes = heap_bytes();
  return 0;
}

void local_query(benchmark::State& state) {
  const auto nodes = static_cast<std::int32_t>(state.range(0));
  const CliqueRing ring(nodes);
  double heap_in_query = -1;
  sluice_options* options = nullptr;
  sluice_input* input = nullptr;
  sluice_local* local = nullptr;
  require_ok(sluice_options_create(&options));
  require_ok(sluice_options_set_progress(options, note_heap, &heap_in_query));
  require_ok(sluice_input_from_csr32(nodes, ring.offsets.data(), ring.neighbors.data(), nullptr,
                                     nullptr, 0, &input));
  require_ok(sluice_local_create(input, options, &local));

  heap_in_query = 0;
  const double heap_before = heap_bytes();
  std::int64_t seed = nodes / 2;
  for ([[maybe_unused]] auto iteration : state) {
    sluice_result* result = nullptr;
    require_ok(sluice_local_query(local, 1, &seed, &result));
    sluice_result_destroy(result);
    seed = (seed + 8 * 104'729) % nodes;  // The same place in a clique far away.
  }
  state.counters["query_KiB"] = (heap_in_query - heap_before) / 1024;
  sluice_local_destroy(local);
  sluice_input_destroy(input);
  sluice_options_destroy(options);
}

BENCHMARK(local_query)
    ->Arg(100'000)
    ->Arg(10'000'000)
    ->Iterations(2000)
    ->Unit(benchmark::kMicrosecond);

}  // namespace

BENCHMARK_MAIN();
