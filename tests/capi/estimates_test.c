/* What sluice_estimate says beforehand is within a third of what a run then takes. */
#include <stdio.h>
#include <unistd.h>

#include "support.h"

static uint64_t next_random(uint64_t* state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return *state >> 33;
}

/* No edge of it vanishes when it is contracted. */
static graph random_graph(int64_t nodes, int64_t edges) {
  uint64_t state = 1;
  int64_t* ends = malloc(2 * edges * sizeof *ends);
  for (int64_t e = 0; e < edges; ++e) {
    ends[2 * e] = (int64_t)(next_random(&state) % nodes);
    ends[2 * e + 1] = (ends[2 * e] + 1 + (int64_t)(next_random(&state) % (nodes - 1))) % nodes;
  }
  const graph g = graph_of(nodes, edges, ends, NULL);
  free(ends);
  return g;
}

/* The graph in a file. As a hypergraph, each node's neighbours are a net. For clustering, a third
 * of the edges are negative. */
static void write_file(const graph* g, const char* path, int hypergraph, int is_signed) {
  FILE* file = fopen(path, "w");
  const long long entries = g->offsets[g->nodes];
  fprintf(file, "%lld %lld%s\n", (long long)g->nodes,
          hypergraph ? (long long)g->nodes : entries / 2, is_signed ? " 1" : "");
  for (int64_t u = 0; u < g->nodes; ++u) {
    for (int64_t e = g->offsets[u]; e < g->offsets[u + 1]; ++e) {
      const long long v = g->neighbors[e];
      fprintf(file, "%lld %s", v + 1, !is_signed ? "" : (u * v + u + v) % 7 < 2 ? "-1 " : "1 ");
    }
    fputc('\n', file);
  }
  assert_int_equal(fclose(file), 0);
}

/* Each of `runs` is a command, a blank and its settings. They end with NULL. */
static void assert_estimates(graph g, int hypergraph, const char* figure, const char* const* runs) {
  char path[64];
  snprintf(path, sizeof path, "sluice-estimate-%d.%s", (int)getpid(),
           hypergraph ? "netl" : "graph");
  const int clusters = runs[0][0] == 'c';
  const int64_t entries = g.offsets[g.nodes];
  write_file(&g, path, hypergraph, clusters);
  int misses = 0;
  for (; *runs != NULL; ++runs) {
    sluice_options* options = options_of("%s", strchr(*runs, ' ') + 1);
    sluice_input* input = NULL;
    sluice_result *estimate = NULL, *result = NULL;
    assert_ok(sluice_estimate(options, clusters ? "cluster" : "partition", g.nodes,
                              hypergraph ? g.nodes : entries / 2, hypergraph ? entries : 0,
                              &estimate));
    assert_ok(sluice_input_from_file(path, options, &input));
    assert_ok((clusters ? sluice_cluster : sluice_partition)(input, options, &result));
    const int64_t peak = metric(result, "peak-memory");
    const int64_t said = metric(estimate, figure);
    /* A sketch's least memory allows for buffers that a small grid never fills. */
    const int64_t buffers = strstr(*runs, "sketch") != NULL ? 1 << 20 : 0;
    if (3 * said < 2 * peak || 3 * said > 4 * peak ||
        metric(estimate, "least-memory") > peak + buffers ||
        20 * metric(estimate, "memory") < 19 * peak) {
      print_error("%s: %s is %.1f MB, but the peak %.1f MB\n", *runs, figure, 1e-6 * (double)said,
                  1e-6 * (double)peak);
      ++misses;
    }
    sluice_result_destroy(result);
    sluice_result_destroy(estimate);
    sluice_input_destroy(input);
    sluice_options_destroy(options);
  }
  unlink(path);
  free_graph(&g);
  assert_int_equal(misses, 0);
}

static const char* const kGraphRuns[] = {
    "partition blocks=50000 algorithm=hash",
    "partition blocks=50000 algorithm=ldg",
    "partition blocks=50000 algorithm=fennel",
    "partition blocks=50000 algorithm=multisection",
    "partition blocks=16 algorithm=buffered",
    "partition blocks=16 algorithm=buffered batch-size=8192 priority-buffer=30000",
    "partition blocks=16 algorithm=sketch",
    "partition blocks=16 algorithm=live",
    "partition blocks=8 preset=fastest",
    "partition blocks=128 preset=fast",
    "partition blocks=4 preset=eco",
    NULL};
static const char* const kHypergraphRuns[] = {
    "partition blocks=8 algorithm=fennel", "partition blocks=8 algorithm=buffered batch-size=4096",
    "partition blocks=8 algorithm=sketch", "partition blocks=32 preset=fastest",
    "partition blocks=2 preset=eco",       NULL};
static const char* const kClusterRuns[] = {
    "cluster algorithm=multilevel", "cluster algorithm=gaec",
    "cluster algorithm=memetic generations=1 population=2 islands=1", NULL};

static void holds_for_a_mesh(void** state) {
  static const char* const kStrong[] = {"partition blocks=4 preset=strong", NULL};
  assert_estimates(grid(400, 300), 0, "mesh-memory", kGraphRuns);
  assert_estimates(grid(300, 300), 0, "mesh-memory", kStrong);
  assert_estimates(grid(200, 150), 1, "mesh-memory", kHypergraphRuns);
  assert_estimates(grid(200, 150), 0, "mesh-memory", kClusterRuns);
}

static void holds_for_a_random_graph(void** state) {
  assert_estimates(random_graph(60000, 240000), 0, "memory", kGraphRuns);
  assert_estimates(random_graph(10000, 40000), 1, "memory", kHypergraphRuns);
  assert_estimates(random_graph(10000, 60000), 0, "memory", kClusterRuns);
}

static void names_what_auto_would_choose_and_why(void** state) {
  sluice_options* options = options_of("blocks=64 max-memory=100M");
  sluice_result* estimate = NULL;
  const char* text = NULL;
  assert_ok(sluice_estimate(options, "partition", 5000000, 15000000, 0, &estimate));
  assert_ok(sluice_result_text(estimate, "algorithm", &text));
  assert_string_equal(text, "sketch");
  assert_ok(sluice_result_text(estimate, "reason", &text));
  assert_non_null(strstr(text, "max-memory is 100 MiB, too little for multilevel"));
  assert_true(metric(estimate, "memory") <= 100 << 20);
  sluice_result_destroy(estimate);
  assert_status(sluice_estimate(options, "sort", 5, 5, 0, &estimate), SLUICE_ERROR_ARGUMENT,
                "partition, map");
  assert_status(sluice_estimate(options, "partition", SLUICE_UNKNOWN, 5, 0, &estimate),
                SLUICE_ERROR_ARGUMENT, "needs counts");
  assert_status(sluice_estimate(options, "cluster", 5, 5, 0, &estimate), SLUICE_ERROR_OPTION,
                "blocks");
  assert_null(estimate);
  sluice_options_destroy(options);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(holds_for_a_mesh),
                                     cmocka_unit_test(holds_for_a_random_graph),
                                     cmocka_unit_test(names_what_auto_would_choose_and_why)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
