/* The promises that every partitioning algorithm keeps, on inputs that break other partitioners. */
#define _GNU_SOURCE
#include <fenv.h>
#include <pthread.h>
#include <sys/mman.h>

#include "support.h"

static const char* algorithm;

static void check_balanced(graph g, int32_t k, int percent) {
  int32_t* blocks = partition_of(
      &g, options_of("algorithm=%s blocks=%d imbalance=%g", algorithm, k, percent / 100.0));
  assert_balanced(&g, blocks, k, percent);
  free(blocks);
  free_graph(&g);
}

static sluice_status status_of(const graph* g, const char* settings) {
  sluice_options* options = options_of("algorithm=%s %s", algorithm, settings);
  sluice_input* input = input_of(g);
  sluice_result* result = NULL;
  const sluice_status status = sluice_partition(input, options, &result);
  assert_true((result != NULL) == (status >= 0));
  sluice_result_destroy(result);
  sluice_input_destroy(input);
  sluice_options_destroy(options);
  return status;
}

static void awkward_sizes_are_balanced(void** state) {
  check_balanced(grid(5, 5), 1, 3);
  check_balanced(grid(0, 0), 4, 3);
  check_balanced(grid(3, 2), 40, 3);
  check_balanced(grid(3, 1), 2, 3);
  check_balanced(grid(27, 11), 64, 3);
  check_balanced(grid(20, 20), 16, 80);
  check_balanced(grid(31, 17), 7, 0);
  check_balanced(grid(300, 200), 300, 0);
  check_balanced(graph_of(1000, 0, NULL, NULL), 8, 3);
  check_balanced(star(200000), 16, 3);
}

static void an_edgeless_graph_needs_no_arrays(void** state) {
  graph g = {10, NULL, NULL, NULL, NULL};
  assert_ok(status_of(&g, "blocks=3"));
}

static void one_edge_with_unequal_ends_is_cut(void** state) {
  for (int64_t first = 1; first <= 2; ++first) {
    graph g = grid(2, 1);
    repeat_node_weights(&g, 2, (int64_t[]){first, 3 - first});
    check_balanced(g, 2, 3);
  }
}

static void a_node_too_heavy_is_named(void** state) {
  graph g = grid(4, 2);
  repeat_node_weights(&g, 8, (int64_t[]){1, 1, 1, 1, 1, 50, 1, 1});
  assert_status(status_of(&g, "blocks=2"), SLUICE_UNBALANCED, "node 5 weighs 50");
  free_graph(&g);
}

static void weightless_nodes_are_spread(void** state) {
  for (int64_t last = 0; last <= 1; ++last) {
    graph g = grid(40, 40);
    repeat_node_weights(&g, 10, (int64_t[]){0, 0, 0, 0, 0, 0, 0, 0, 0, last});
    int32_t* blocks = partition_of(&g, options_of("algorithm=%s blocks=4", algorithm));
    assert_balanced(&g, blocks, 4, 3);
    int64_t sizes[4] = {0};
    for (int v = 0; v < 1600; ++v) assert_in_range(++sizes[blocks[v]], 1, 800);
    free(blocks);
    free_graph(&g);
  }
}

static void huge_edge_weights_give_an_exact_cut(void** state) {
  graph g = grid(12, 12);
  g.edge_weights = calloc(g.offsets[144], 8);
  for (int64_t e = 0; e < g.offsets[144]; ++e) g.edge_weights[e] = INT32_MAX;
  check_balanced(g, 4, 3);
}

static void bad_arrays_are_refused_with_the_place(void** state) {
  graph g = grid(3, 1);
  g.neighbors[3] = 3;
  assert_status(status_of(&g, "blocks=2"), SLUICE_ERROR_INPUT, "node 2 lists neighbour 3");
  g.neighbors[3] = -7;
  assert_status(status_of(&g, "blocks=2"), SLUICE_ERROR_INPUT, "node 2 lists neighbour -7");
  g.neighbors[3] = 0;
  assert_status(status_of(&g, "blocks=2"), SLUICE_ERROR_INPUT, "edge 1 -> 2 has no reverse");
  assert_ok(status_of(&g, "blocks=2 symmetrize=true"));
  g.neighbors[3] = 1;
  g.edge_weights = memcpy(malloc(32), (int64_t[]){1, 1, 4, 6}, 32);
  assert_status(status_of(&g, "blocks=2"), SLUICE_ERROR_INPUT, " -> ");
  g.edge_weights[2] = g.edge_weights[3] = -1;
  assert_status(status_of(&g, "blocks=2"), SLUICE_ERROR_INPUT, "sluice cluster");
  for (int e = 0; e < 4; ++e) g.edge_weights[e] = INT64_C(1) << 61;
  assert_status(status_of(&g, "blocks=2"), SLUICE_ERROR_INPUT, "2^62");
  for (int e = 0; e < 4; ++e) g.edge_weights[e] = 0;
  assert_ok(status_of(&g, "blocks=2"));
  repeat_node_weights(&g, 3, (int64_t[]){1, -1, 1});
  assert_status(status_of(&g, "blocks=2"), SLUICE_ERROR_INPUT, "node 1 has the negative weight");
  repeat_node_weights(&g, 1, (int64_t[]){INT64_C(1) << 61});
  assert_status(status_of(&g, "blocks=2"), SLUICE_ERROR_INPUT, "2^62");
  free_graph(&g);
}

static void self_loops_change_nothing(void** state) {
  graph clean = grid(15, 15);
  graph loops = {225, calloc(226, 8), calloc(2000, 8), NULL, NULL};
  for (int64_t v = 0, end = 0; v < 225; loops.offsets[++v] = end) {
    if (v % 3 == 0) loops.neighbors[end++] = v;
    for (int64_t e = clean.offsets[v]; e < clean.offsets[v + 1]; ++e) {
      loops.neighbors[end++] = clean.neighbors[e];
    }
  }
  int32_t* expected = partition_of(&clean, options_of("algorithm=%s blocks=5", algorithm));
  int32_t* blocks = partition_of(&loops, options_of("algorithm=%s blocks=5", algorithm));
  assert_memory_equal(blocks, expected, 225 * sizeof *blocks);
  free(blocks);
  free(expected);
  free_graph(&clean);
  free_graph(&loops);
}

typedef struct {
  const graph* g;
  int64_t at_once;
} feeder;

static int32_t feed(void* user, int64_t position, sluice_stream* into) {
  const feeder* f = user;
  const int64_t left = f->g->nodes - position;
  return sluice_stream_push_csr64(into, position, left < f->at_once ? left : f->at_once, NULL,
                                  f->g->offsets + position, f->g->neighbors, NULL, NULL, NULL);
}

static void expect_blocks(sluice_input* input, int threads, int32_t base, const int32_t* expected) {
  sluice_options* options = options_of("algorithm=%s blocks=6 threads=%d", algorithm, threads);
  sluice_result* result = NULL;
  assert_ok(sluice_partition(input, options, &result));
  int32_t* blocks = blocks_of(result, base);
  assert_memory_equal(blocks, expected, metric(result, "nodes") * sizeof *blocks);
  free(blocks);
  sluice_result_destroy(result);
  sluice_options_destroy(options);
  sluice_input_destroy(input);
}

static void every_producer_and_thread_count_agree(void** state) {
  graph g = grid(250, 170);
  const int64_t entries = g.offsets[g.nodes];
  int32_t* expected = partition_of(&g, options_of("algorithm=%s blocks=6", algorithm));
  sluice_input* input = NULL;
  for (feeder f = {&g, 1}; f.at_once < 2000; f.at_once *= 1000) {
    assert_ok(sluice_input_from_callback(g.nodes, entries / 2, feed, &f, &input));
    expect_blocks(input, f.at_once == 1 ? 1 : 4, 0, expected);
  }
  const size_t bytes = (g.nodes + 1 + entries) * sizeof(int32_t);
  for (int32_t base = 0; base <= 1; ++base) {
    int32_t* narrow = mmap(NULL, bytes, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    for (int64_t v = 0; v <= g.nodes; ++v) narrow[v] = (int32_t)g.offsets[v] + base;
    for (int64_t e = 0; e < entries; ++e) narrow[g.nodes + 1 + e] = (int32_t)g.neighbors[e] + base;
    assert_int_equal(mprotect(narrow, bytes, PROT_READ), 0);
    assert_ok(
        sluice_input_from_csr32(g.nodes, narrow, narrow + g.nodes + 1, NULL, NULL, base, &input));
    expect_blocks(input, 2, base, expected);
    munmap(narrow, bytes);
  }
  free(expected);
  free_graph(&g);
}

static void* partition_in_thread(void* g) {
  return partition_of(g, options_of("algorithm=%s blocks=5 threads=2", algorithm));
}

static void eight_threads_with_traps_on_agree_with_one(void** state) {
  graph g = grid(50, 40);
  int32_t* expected = partition_in_thread(&g);
  const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW;
  const int previous = feenableexcept(traps);
  pthread_t threads[8];
  for (int i = 0; i < 8; ++i) pthread_create(&threads[i], NULL, partition_in_thread, &g);
  for (int i = 0; i < 8; ++i) {
    void* blocks = NULL;
    pthread_join(threads[i], &blocks);
    assert_memory_equal(blocks, expected, 2000 * sizeof *expected);
    free(blocks);
  }
  check_balanced(graph_of(9, 0, NULL, NULL), 2, 3);
  if (previous != -1) assert_int_equal(fedisableexcept(traps), traps);
  free(expected);
  free_graph(&g);
}

static void fixed_nodes_and_targets_both_hold(void** state) {
  graph g = grid(40, 25);
  int64_t fixed[1000], sizes[3] = {0};
  for (int v = 0; v < 1000; ++v) fixed[v] = v % 17 == 0 || v > 950 ? v % 3 : -1;
  sluice_options* options = options_of("algorithm=%s target-weights=0.6:0.3:0.1", algorithm);
  assert_ok(sluice_options_set_ints64(options, "fixed-blocks", 1000, fixed));
  int32_t* blocks = partition_of(&g, options);
  for (int v = 0; v < 1000; ++v) {
    assert_true(fixed[v] == -1 || fixed[v] == blocks[v]);
    assert_in_range(++sizes[blocks[v]], 1, ((int64_t[]){618, 309, 103})[blocks[v]]);
  }
  free(blocks);
  free_graph(&g);
  g = grid(4, 1);
  assert_status(status_of(&g, "target-weights=0.5:0.4"), SLUICE_ERROR_OPTION, "sum to 0.9");
  assert_status(status_of(&g, "blocks=2 fixed-blocks=0:2:-1:-1"), SLUICE_ERROR_OPTION,
                "node 1 in block 2");
  assert_status(status_of(&g, "blocks=2 fixed-blocks=1:1:1:1"), SLUICE_ERROR_OPTION,
                "fixed in block 1");
  free_graph(&g);
}

static int32_t cancel_at_once(void* user, const char* phase, int64_t done, int64_t total,
                              double best) {
  return 1;
}

static int32_t count_placed(void* user, int64_t count, const int64_t* nodes,
                            const int32_t* blocks) {
  for (int64_t i = 0; i < count; ++i) ((int32_t*)user)[nodes[i]] += 1 + blocks[i];
  return 0;
}

static void callbacks_deliver_each_node_once_and_can_cancel(void** state) {
  graph g = grid(30, 30);
  int32_t delivered[900] = {0};
  sluice_options* options = options_of("algorithm=%s blocks=4 threads=2", algorithm);
  assert_ok(sluice_options_set_assignment(options, count_placed, delivered));
  int32_t* blocks = partition_of(&g, options);
  for (int v = 0; v < 900; ++v) assert_int_equal(delivered[v], 1 + blocks[v]);
  free(blocks);

  options = options_of("algorithm=%s blocks=4 threads=2", algorithm);
  assert_ok(sluice_options_set_progress(options, cancel_at_once, NULL));
  sluice_input* input = input_of(&g);
  sluice_result* result = NULL;
  assert_status(sluice_partition(input, options, &result), SLUICE_ERROR_CANCELLED, "cancelled");
  assert_null(result);
  sluice_input_destroy(input);
  sluice_options_destroy(options);
  free_graph(&g);
}

int main(int count, char** words) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(awkward_sizes_are_balanced),
      cmocka_unit_test(an_edgeless_graph_needs_no_arrays),
      cmocka_unit_test(one_edge_with_unequal_ends_is_cut),
      cmocka_unit_test(a_node_too_heavy_is_named),
      cmocka_unit_test(weightless_nodes_are_spread),
      cmocka_unit_test(huge_edge_weights_give_an_exact_cut),
      cmocka_unit_test(bad_arrays_are_refused_with_the_place),
      cmocka_unit_test(self_loops_change_nothing),
      cmocka_unit_test(every_producer_and_thread_count_agree),
      cmocka_unit_test(eight_threads_with_traps_on_agree_with_one),
      cmocka_unit_test(fixed_nodes_and_targets_both_hold),
      cmocka_unit_test(callbacks_deliver_each_node_once_and_can_cancel),
  };
  const char* const algorithms[] = {"hash",     "ldg",    "fennel",    "multisection",
                                    "buffered", "sketch", "multilevel"};
  int failures = 0;
  for (int i = 0; i < COUNT(algorithms); ++i) {
    algorithm = count > 1 ? words[1] : algorithms[i];
    if (count > 1 && i > 0) break;
    print_message("algorithm=%s\n", algorithm);
    failures += cmocka_run_group_tests_name(algorithm, tests, NULL, NULL);
  }
  return failures != 0;
}
