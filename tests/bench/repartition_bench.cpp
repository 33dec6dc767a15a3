// The weights double in a tenth of a mesh. Compares repartitioning with starting afresh: `cut` and
// `moved` are ratios to the fresh partition, whose movement is a lower bound for any relabelling.
#include <benchmark/benchmark.h>
#include <sluice/sluice.h>

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <vector>

namespace {

void check(sluice_status status) {
  if (status != SLUICE_OK) throw std::runtime_error(sluice_last_error());
}

/// A cube of `side` nodes along each of its axes.
struct Cube {
  Cube(int side, int axes) {
    for (int axis = 0; axis < axes; ++axis) nodes *= side;
    std::vector<int> distances(nodes, 0);
    for (int u = 0; u < nodes; ++u) {
      for (int step = 1; step < nodes; step *= side) {
        const int position = u / step % side;
        if (position > 0) neighbors.push_back(u - step);
        if (position + 1 < side) neighbors.push_back(u + step);
        distances[u] += (position - side / 3) * (position - side / 3);
      }
      offsets.push_back(static_cast<std::int32_t>(neighbors.size()));
    }
    std::vector<int> sorted = distances;
    std::ranges::sort(sorted);
    for (const int distance : distances) refined.push_back(distance < sorted[nodes / 10] ? 2 : 1);
  }

  int nodes = 1;
  std::vector<std::int32_t> offsets{0};
  std::vector<std::int32_t> neighbors;
  std::vector<std::int32_t> refined;  ///< Weights that are 2 in a ball, and 1 elsewhere.
};

struct Outcome {
  std::vector<std::int32_t> blocks;
  double cut = 0;
  double moved = 0;
};

Outcome run(const Cube& mesh, std::int64_t k, const std::int32_t* weights,
            const std::int32_t* previous) {
  sluice_input* input = nullptr;
  sluice_options* options = nullptr;
  sluice_result* result = nullptr;
  check(sluice_input_from_csr32(mesh.nodes, mesh.offsets.data(), mesh.neighbors.data(), weights,
                                nullptr, 0, &input));
  check(sluice_options_create(&options));
  check(sluice_options_set_int(options, "blocks", k));
  if (previous != nullptr) {
    check(sluice_options_set_ints32(options, "previous-blocks", mesh.nodes, previous));
  }
  check(sluice_partition(input, options, &result));
  Outcome outcome{std::vector<std::int32_t>(mesh.nodes)};
  check(sluice_result_blocks(result, 0, mesh.nodes, outcome.blocks.data()));
  check(sluice_result_real(result, "cut", &outcome.cut));
  if (previous != nullptr) check(sluice_result_real(result, "moved-weight", &outcome.moved));
  sluice_result_destroy(result);
  sluice_options_destroy(options);
  sluice_input_destroy(input);
  return outcome;
}

void repartition(benchmark::State& state) {
  const auto axes = static_cast<int>(state.range(0));
  const std::int64_t k = state.range(1);
  const Cube mesh(axes == 2 ? 300 : 45, axes);
  const Outcome before = run(mesh, k, nullptr, nullptr);
  const Outcome fresh = run(mesh, k, mesh.refined.data(), nullptr);
  std::vector<std::vector<double>> overlap(k, std::vector<double>(k, 0));
  double fresh_moved = 0;
  for (int u = 0; u < mesh.nodes; ++u) {
    overlap[fresh.blocks[u]][before.blocks[u]] += mesh.refined[u];
    fresh_moved += mesh.refined[u];
  }
  for (const std::vector<double>& row : overlap) fresh_moved -= std::ranges::max(row);

  Outcome after;
  while (state.KeepRunning()) after = run(mesh, k, mesh.refined.data(), before.blocks.data());
  state.counters["cut"] = after.cut / fresh.cut;
  state.counters["moved"] = after.moved / fresh_moved;
}

}  // namespace

BENCHMARK(repartition)
    ->ArgNames({"axes", "k"})
    ->ArgsProduct({{2, 3}, {16, 64}})
    ->Iterations(1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_MAIN();
