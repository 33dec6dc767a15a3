/* Multilevel runs that go on improving: time-limit, generations, islands and population. */
#define _GNU_SOURCE
#include <fenv.h>

#include "support.h"

/* A grid with uneven edge weights, so that one run seldom finds the best cut. */
static graph rough_grid(int64_t width, int64_t height) {
  graph g = grid(width, height);
  g.edge_weights = malloc((size_t)g.offsets[g.nodes] * sizeof(int64_t));
  for (int64_t u = 0; u < g.nodes; ++u) {
    for (int64_t e = g.offsets[u]; e < g.offsets[u + 1]; ++e) {
      const int64_t v = g.neighbors[e];
      g.edge_weights[e] = 1 + (u * v + u + v) % 101 % 9;
    }
  }
  return g;
}

/* Node v is a pin of the nets named like its neighbours. */
static sluice_input* nets_of(const graph* g) {
  sluice_input* input = NULL;
  assert_ok(sluice_input_from_hypergraph64(g->nodes, g->nodes, SLUICE_BY_NODE, g->offsets,
                                           g->neighbors, g->node_weights, NULL, 0, &input));
  return input;
}

static int64_t recount_km1(const graph* g, const int32_t* blocks) {
  int64_t sum = 0;
  for (int64_t net = 0; net < g->nodes; ++net) {
    uint64_t touched = 0;
    for (int64_t e = g->offsets[net]; e < g->offsets[net + 1]; ++e) {
      touched |= UINT64_C(1) << blocks[g->neighbors[e]];
    }
    sum += __builtin_popcountll(touched) - 1;
  }
  return sum;
}

/* On the hierarchy 4:3, with the distances 1:10. */
static int64_t recount_cost(const graph* g, const int32_t* blocks) {
  int64_t twice = 0;
  for (int64_t u = 0; u < g->nodes; ++u) {
    for (int64_t e = g->offsets[u]; e < g->offsets[u + 1]; ++e) {
      const int32_t a = blocks[u], b = blocks[g->neighbors[e]];
      twice += g->edge_weights[e] * (a == b ? 0 : a / 4 == b / 4 ? 1 : 10);
    }
  }
  return twice / 2;
}

/* Each has 12 blocks. */
static const struct {
  const char* options;
  sluice_input* (*input_of)(const graph*);
  int64_t (*recount)(const graph*, const int32_t*);
} kinds[] = {{"algorithm=multilevel blocks=12", input_of, recount_cut},
             {"algorithm=multilevel hierarchy=4:3 distances=1:10", input_of, recount_cost},
             {"algorithm=multilevel blocks=12", nets_of, recount_km1}};

/* Destroys the input and the options. */
static sluice_result* run(sluice_input* input, sluice_options* options) {
  sluice_result* result = NULL;
  assert_ok(sluice_partition(input, options, &result));
  sluice_input_destroy(input);
  sluice_options_destroy(options);
  return result;
}

/* Destroys the result. */
static int32_t* take_blocks(sluice_result* result) {
  int32_t* blocks = blocks_of(result, 0);
  sluice_result_destroy(result);
  return blocks;
}

static int32_t* blocks_by(int kind, const graph* g, const char* more) {
  return take_blocks(run(kinds[kind].input_of(g), options_of("%s %s", kinds[kind].options, more)));
}

/* Frees both. */
static void assert_same(const graph* g, int32_t* a, int32_t* b) {
  assert_memory_equal(a, b, (size_t)g->nodes * sizeof(int32_t));
  free(a);
  free(b);
}

static void assert_note(const sluice_result* result, const char* words) {
  const char* note = NULL;
  assert_ok(sluice_result_text(result, "note", &note));
  if (!strstr(note, words)) fail_msg("expected \"%s\", got: %s", words, note);
}

static void further_generations_only_gain(void** state) {
  graph g = rough_grid(40, 30);
  const char* const lengths[] = {"", "generations=1", "generations=4", "generations=12"};
  for (int kind = 0; kind < COUNT(kinds); ++kind) {
    int64_t costs[COUNT(lengths)];
    for (int i = 0; i < COUNT(lengths); ++i) {
      int32_t* blocks = blocks_by(kind, &g, lengths[i]);
      assert_balanced(&g, blocks, 12, 3);
      costs[i] = kinds[kind].recount(&g, blocks);
      assert_true(i == 0 || costs[i] <= costs[i - 1]);
      free(blocks);
    }
    assert_true(costs[COUNT(lengths) - 1] < costs[0]);
  }
  free_graph(&g);
}

static void without_time_to_improve_the_result_is_the_usual_one(void** state) {
  graph g = rough_grid(30, 20);
  for (int kind = 0; kind < COUNT(kinds); ++kind) {
    assert_same(&g, blocks_by(kind, &g, ""), blocks_by(kind, &g, "generations=0"));
    sluice_result* result =
        run(kinds[kind].input_of(&g), options_of("%s time-limit=0", kinds[kind].options));
    assert_int_equal(metric(result, "generations"), 0);
    assert_note(result, "raise time-limit");
    assert_same(&g, blocks_by(kind, &g, ""), take_blocks(result));
  }
  free_graph(&g);
}

static void threads_change_nothing(void** state) {
  graph g = rough_grid(30, 20);
  for (int kind = 0; kind < COUNT(kinds); ++kind) {
    assert_same(&g, blocks_by(kind, &g, "generations=7"),
                blocks_by(kind, &g, "generations=7 threads=3"));
  }
  assert_same(&g, blocks_by(0, &g, "generations=40 islands=3 population=2"),
              blocks_by(0, &g, "generations=40 islands=3 population=2 threads=2"));
  free_graph(&g);
}

/* Checks that a run which was stopped equals one of as many generations. Destroys the result. */
static void assert_repeatable(int kind, const graph* g, sluice_result* stopped) {
  sluice_options* options =
      options_of("%s generations=%d", kinds[kind].options, (int)metric(stopped, "generations"));
  assert_same(g, take_blocks(stopped), take_blocks(run(kinds[kind].input_of(g), options)));
}

static void a_timed_run_is_repeated_by_its_generations(void** state) {
  graph g = rough_grid(30, 20);
  for (int kind = 0; kind < COUNT(kinds); ++kind) {
    sluice_options* options = options_of("%s time-limit=0.2 threads=2", kinds[kind].options);
    assert_repeatable(kind, &g, run(kinds[kind].input_of(&g), options));
  }
  free_graph(&g);
}

typedef struct {
  int reports_left; /* In the phase "improving", before it cancels. */
  int heard_after;
  double best;
} listener;

static int32_t cancel_later(void* user, const char* phase, int64_t done, int64_t total,
                            double best) {
  listener* self = user;
  if (self->reports_left == 0) return ++self->heard_after;
  if (strcmp(phase, "improving") != 0) return 0;
  self->best = best;
  return --self->reports_left == 0;
}

static void a_cancelled_run_delivers_its_best(void** state) {
  graph g = rough_grid(30, 20);
  for (int kind = 0; kind < COUNT(kinds); ++kind) {
    for (int reports = 1; reports <= 4; reports += 3) {
      listener heard = {reports, 0, 0};
      sluice_options* options = options_of("%s time-limit=1e6 threads=2", kinds[kind].options);
      assert_ok(sluice_options_set_progress(options, cancel_later, &heard));
      sluice_result* result = run(kinds[kind].input_of(&g), options);
      assert_note(result, "cancelled");
      assert_int_equal(heard.heard_after, 0);
      int32_t* blocks = blocks_of(result, 0);
      assert_true(kinds[kind].recount(&g, blocks) <= (int64_t)heard.best);
      free(blocks);
      assert_repeatable(kind, &g, result);
    }
  }
  free_graph(&g);
}

static void a_cancelled_stream_delivers_its_best(void** state) {
  graph g = rough_grid(30, 20);
  listener heard = {2, 0, 0};
  sluice_options* options = options_of("%s time-limit=1e6", kinds[0].options);
  assert_ok(sluice_options_set_progress(options, cancel_later, &heard));
  sluice_stream* stream = NULL;
  assert_ok(sluice_stream_create(options, g.nodes, g.offsets[g.nodes] / 2, &stream));
  for (int64_t u = 0; u < g.nodes; ++u) {
    assert_ok(sluice_stream_push(stream, u, 1, g.offsets[u + 1] - g.offsets[u],
                                 g.neighbors + g.offsets[u], g.edge_weights + g.offsets[u], NULL));
  }
  assert_ok(sluice_stream_finish(stream));
  sluice_result* result = NULL;
  assert_ok(sluice_stream_result(stream, &result));
  assert_note(result, "cancelled");
  assert_repeatable(0, &g, result);
  sluice_stream_destroy(stream);
  sluice_options_destroy(options);
  free_graph(&g);
}

/* Destroys the options. */
static void assert_fails(const graph* g, sluice_options* options, sluice_status status,
                         const char* words) {
  sluice_input* input = input_of(g);
  sluice_result* result = NULL;
  assert_status(sluice_partition(input, options, &result), status, words);
  assert_null(result);
  sluice_input_destroy(input);
  sluice_options_destroy(options);
}

static void a_cancellation_before_the_first_partition_is_an_ordinary_one(void** state) {
  graph g = grid(30, 20);
  listener heard = {0, 0, 0};
  sluice_options* options = options_of("%s time-limit=1e6", kinds[0].options);
  assert_ok(sluice_options_set_progress(options, cancel_later, &heard));
  assert_fails(&g, options, SLUICE_ERROR_CANCELLED, "cancelled");
  free_graph(&g);
}

static void options_that_it_cannot_honour_are_refused(void** state) {
  graph g = grid(4, 2);
  assert_fails(&g, options_of("blocks=2 islands=2"), SLUICE_ERROR_OPTION, "set time-limit");
  assert_fails(&g, options_of("blocks=2 population=2"), SLUICE_ERROR_OPTION, "set time-limit");
  const int32_t previous[8] = {0};
  sluice_options* options = options_of("blocks=2 generations=1");
  assert_ok(sluice_options_set_ints32(options, "previous-blocks", 8, previous));
  assert_fails(&g, options, SLUICE_ERROR_OPTION, "previous-blocks");
  free_graph(&g);
}

static void fixed_nodes_and_floors_hold(void** state) {
  graph g = rough_grid(30, 20);
  int32_t fixed[600];
  for (int u = 0; u < 600; ++u) fixed[u] = u % 23 == 0 ? u % 12 : -1;
  for (int kind = 0; kind < COUNT(kinds); ++kind) {
    sluice_options* options = options_of("%s generations=12 underload=0.04", kinds[kind].options);
    assert_ok(sluice_options_set_ints32(options, "fixed-blocks", 600, fixed));
    int32_t* blocks = take_blocks(run(kinds[kind].input_of(&g), options));
    assert_balanced(&g, blocks, 12, 3);
    int sizes[12] = {0};
    for (int u = 0; u < 600; ++u) {
      assert_true(fixed[u] < 0 || blocks[u] == fixed[u]);
      ++sizes[blocks[u]];
    }
    for (int b = 0; b < 12; ++b) assert_true(sizes[b] >= 48);
    free(blocks);
  }
  free_graph(&g);
}

static void a_good_start_is_not_lost(void** state) {
  graph g = rough_grid(40, 30);
  int32_t* good = blocks_by(0, &g, "generations=24");
  sluice_options* options = options_of("%s preset=fastest generations=2 seed=9", kinds[0].options);
  assert_ok(sluice_options_set_ints32(options, "initial-blocks", g.nodes, good));
  int32_t* blocks = partition_of(&g, options);
  assert_true(recount_cut(&g, blocks) <= recount_cut(&g, good));
  free(blocks);
  free(good);
  free_graph(&g);
}

static void a_valid_start_may_keep_a_light_block(void** state) {
  graph g = grid(40, 10);
  int32_t start[400];
  for (int u = 0; u < 400; ++u) start[u] = u == 0;
  sluice_options* options = options_of("blocks=2 imbalance=1 generations=2");
  assert_ok(sluice_options_set_ints32(options, "initial-blocks", g.nodes, start));
  int32_t* blocks = partition_of(&g, options);
  assert_int_equal(recount_cut(&g, blocks), 2);
  free(blocks);
  free_graph(&g);
}

/* Frees the graph. */
static void check_balanced(graph g, int32_t k, const char* length) {
  for (int nets = 0; nets < 2; ++nets) {
    int32_t* blocks =
        take_blocks(run(nets ? nets_of(&g) : input_of(&g), options_of("blocks=%d %s", k, length)));
    assert_balanced(&g, blocks, k, 3);
    free(blocks);
  }
  free_graph(&g);
}

static void awkward_inputs_are_balanced_without_a_trap(void** state) {
  feenableexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW);
  check_balanced(grid(3, 2), 40, "generations=12");
  check_balanced(grid(3, 1), 2, "generations=12");
  check_balanced(grid(27, 11), 64, "generations=12");
  check_balanced(star(200), 4, "generations=12");
  graph weightless = grid(20, 10);
  repeat_node_weights(&weightless, 5, (int64_t[]){0, 0, 1, 0, 0});
  check_balanced(weightless, 4, "generations=12");
  /* These end at once, since nothing can be better. */
  check_balanced(grid(5, 5), 1, "time-limit=1e6");
  check_balanced(grid(0, 0), 4, "time-limit=1e6");
  check_balanced(graph_of(100, 0, NULL, NULL), 8, "time-limit=1e6");
  fedisableexcept(FE_ALL_EXCEPT);
}

static void running_short_of_memory_delivers_the_best_so_far(void** state) {
  graph g = rough_grid(150, 100);
  for (int threads = 1; threads <= 2; ++threads) {
    sluice_result* result = run(input_of(&g), options_of("algorithm=multilevel blocks=2 threads=%d "
                                                         "generations=9 islands=4096 max-memory=8M",
                                                         threads));
    assert_note(result, "raise max-memory");
    assert_true(metric(result, "peak-memory") <= 8 << 20);
    assert_same(&g, take_blocks(result), partition_of(&g, options_of("blocks=2")));
  }
  free_graph(&g);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(further_generations_only_gain),
      cmocka_unit_test(without_time_to_improve_the_result_is_the_usual_one),
      cmocka_unit_test(threads_change_nothing),
      cmocka_unit_test(a_timed_run_is_repeated_by_its_generations),
      cmocka_unit_test(a_cancelled_run_delivers_its_best),
      cmocka_unit_test(a_cancelled_stream_delivers_its_best),
      cmocka_unit_test(a_cancellation_before_the_first_partition_is_an_ordinary_one),
      cmocka_unit_test(options_that_it_cannot_honour_are_refused),
      cmocka_unit_test(fixed_nodes_and_floors_hold),
      cmocka_unit_test(a_good_start_is_not_lost),
      cmocka_unit_test(a_valid_start_may_keep_a_light_block),
      cmocka_unit_test(awkward_inputs_are_balanced_without_a_trap),
      cmocka_unit_test(running_short_of_memory_delivers_the_best_so_far),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
