#include "support.h"

static sluice_stream* stream_of(int64_t nodes, int64_t edges, const char* settings) {
  sluice_options* options = options_of("%s", settings);
  sluice_stream* stream = NULL;
  assert_ok(sluice_stream_create(options, nodes, edges, &stream));
  sluice_options_destroy(options);
  return stream;
}

/* With `pushed`, it lists only the neighbours that are marked there. */
static int32_t push_node(sluice_stream* stream, const graph* g, int64_t v, char* pushed) {
  int64_t neighbors[8], degree = 0;
  for (int64_t e = g->offsets[v]; e < g->offsets[v + 1]; ++e) {
    if (!pushed || pushed[g->neighbors[e]]) neighbors[degree++] = g->neighbors[e];
  }
  if (pushed) pushed[v] = 1;
  int32_t block = -5;
  assert_ok(sluice_stream_push(stream, v, g->node_weights ? g->node_weights[v] : 1, degree,
                               neighbors, NULL, &block));
  return block;
}

static int64_t finished_cut(sluice_stream* stream) {
  sluice_result* result = NULL;
  assert_ok(sluice_stream_finish(stream));
  assert_ok(sluice_stream_result(stream, &result));
  const int64_t cut = metric(result, "cut");
  sluice_result_destroy(result);
  return cut;
}

static void any_order_and_either_listing_give_the_same_blocks_at_once(void** state) {
  graph g = grid(25, 40);
  int32_t blocks[1000], queried = 0;
  char pushed[1000] = {0};
  sluice_stream* both = stream_of(1000, 1935, "blocks=7");
  sluice_stream* later = stream_of(1000, 1935, "blocks=7");
  for (int64_t i = 0; i < 1000; ++i) {
    const int64_t v = i < 500 ? i : 500 + i * 37 % 500;
    assert_ok(sluice_stream_block(both, v, &queried));
    assert_int_equal(queried, SLUICE_PENDING);
    blocks[v] = push_node(both, &g, v, NULL);
    assert_int_equal(push_node(later, &g, v, pushed), blocks[v]);
    assert_ok(sluice_stream_block(both, v, &queried));
    assert_int_equal(queried, blocks[v]);
  }
  assert_balanced(&g, blocks, 7, 3);
  assert_int_equal(finished_cut(both), recount_cut(&g, blocks));
  assert_int_equal(finished_cut(later), recount_cut(&g, blocks));
  sluice_stream_destroy(both);
  sluice_stream_destroy(later);
  free_graph(&g);
}

static void a_stream_of_unknown_size_is_balanced_at_every_moment(void** state) {
  const char* const settings[] = {"blocks=5", "blocks=5 algorithm=ldg", "blocks=5 algorithm=hash",
                                  "blocks=5 algorithm=multisection"};
  for (int i = 0; i < COUNT(settings); ++i) {
    graph g = grid(30, 30);
    int32_t blocks[900];
    char pushed[900] = {0};
    sluice_stream* stream = stream_of(SLUICE_UNKNOWN, SLUICE_UNKNOWN, settings[i]);
    for (graph seen = {0}; seen.nodes < 900;) {
      blocks[seen.nodes] = push_node(stream, &g, seen.nodes, pushed);
      ++seen.nodes;
      assert_balanced(&seen, blocks, 5, 3);
    }
    assert_int_equal(finished_cut(stream), recount_cut(&g, blocks));
    sluice_stream_destroy(stream);
    free_graph(&g);
  }
}

static void weights_that_were_not_declared_are_balanced(void** state) {
  graph g = grid(50, 50);
  repeat_node_weights(&g, 4, (int64_t[]){1, 1, 9, 4});
  int32_t blocks[2500];
  sluice_stream* stream = stream_of(2500, 4900, "blocks=4");
  for (int64_t v = 0; v < 2500; ++v) blocks[v] = push_node(stream, &g, v, NULL);
  assert_ok(sluice_stream_finish(stream));
  assert_balanced(&g, blocks, 4, 3);
  sluice_stream_destroy(stream);
  free_graph(&g);
}

static void further_passes_improve_the_cut(void** state) {
  graph g = grid(25, 40);
  int32_t blocks[1000];
  int64_t cuts[3];
  sluice_stream* stream = stream_of(SLUICE_UNKNOWN, SLUICE_UNKNOWN, "blocks=4 passes=3");
  for (int pass = 0; pass < 3; ++pass) {
    if (pass > 0) assert_ok(sluice_stream_next_pass(stream));
    for (int64_t i = 0; i < 1000; ++i) {
      const int64_t v = i * (pass == 1 ? 91 : 377) % 1000;
      blocks[v] = push_node(stream, &g, v, NULL);
    }
    cuts[pass] = finished_cut(stream);
    assert_int_equal(cuts[pass], recount_cut(&g, blocks));
    assert_balanced(&g, blocks, 4, 3);
  }
  assert_true(cuts[2] < cuts[0]);
  assert_status(sluice_stream_next_pass(stream), SLUICE_ERROR_STATE, "passes");
  sluice_stream_destroy(stream);
  free_graph(&g);
}

static void a_refused_push_changes_nothing(void** state) {
  sluice_stream* stream = stream_of(3, 2, "blocks=2 base=1");
  int32_t blocks[3] = {0};
  const int32_t offsets[] = {1, 2, 4}, neighbors[] = {2, 1, 3}, too_far[] = {2, 1, 4};
  assert_status(sluice_stream_push(stream, 0, 1, 0, NULL, NULL, NULL), SLUICE_ERROR_INPUT,
                "node 0");
  assert_status(sluice_stream_push(stream, 4, 1, 0, NULL, NULL, NULL), SLUICE_ERROR_INPUT,
                "node 4");
  assert_status(sluice_stream_push(stream, 1, -2, 0, NULL, NULL, NULL), SLUICE_ERROR_INPUT, "-2");
  assert_status(sluice_stream_push(stream, 1, 1, -1, NULL, NULL, NULL), SLUICE_ERROR_ARGUMENT,
                "degree");
  assert_status(sluice_stream_push(stream, 1, 1, 2, NULL, NULL, NULL), SLUICE_ERROR_ARGUMENT,
                "NULL");
  assert_status(sluice_stream_push_csr32(stream, 1, 2, NULL, offsets, too_far, NULL, NULL, blocks),
                SLUICE_ERROR_INPUT, "node 2 lists neighbour 4");
  assert_status(sluice_stream_push_csr32(stream, 1, 2, NULL, (int32_t[]){1, 3, 2}, neighbors, NULL,
                                         NULL, blocks),
                SLUICE_ERROR_INPUT, "decrease at node 2");
  assert_status(sluice_stream_push_csr32(stream, 0, 2, (int32_t[]){3, 3}, offsets, neighbors, NULL,
                                         NULL, blocks),
                SLUICE_ERROR_INPUT, "node 3 is pushed twice");
  assert_ok(sluice_stream_push_csr32(stream, 1, 2, NULL, offsets, neighbors, NULL, NULL, blocks));
  assert_status(sluice_stream_push(stream, 2, 1, 0, NULL, NULL, NULL), SLUICE_ERROR_INPUT, "twice");
  assert_status(sluice_stream_finish(stream), SLUICE_ERROR_INPUT,
                "node 3 is the first that is missing");
  assert_ok(sluice_stream_push(stream, 3, 1, 1, (int64_t[]){2}, NULL, &blocks[2]));
  assert_int_equal(finished_cut(stream), (blocks[0] != blocks[1]) + (blocks[1] != blocks[2]));
  assert_in_range(blocks[0] + blocks[1] + blocks[2], 4, 5);
  assert_status(sluice_stream_push(stream, 1, 1, 0, NULL, NULL, NULL), SLUICE_ERROR_STATE,
                "finished");
  assert_status(sluice_stream_finish(stream), SLUICE_ERROR_STATE, "finished");
  sluice_stream_destroy(stream);
}

static void a_missing_reverse_edge_is_named_or_mended(void** state) {
  for (int mend = 0; mend <= 1; ++mend) {
    sluice_stream* stream = stream_of(3, 2, mend ? "blocks=3 symmetrize=true" : "blocks=3");
    assert_ok(sluice_stream_push(stream, 0, 1, 2, (int64_t[]){1, 2}, (int64_t[]){4, 6}, NULL));
    assert_ok(sluice_stream_push(stream, 1, 1, 1, (int64_t[]){0}, (int64_t[]){4}, NULL));
    assert_ok(sluice_stream_push(stream, 2, 1, 0, NULL, NULL, NULL));
    if (mend) {
      assert_int_equal(finished_cut(stream), 10);
    } else {
      assert_status(sluice_stream_finish(stream), SLUICE_ERROR_INPUT, "edge 0 -> 2 has no reverse");
    }
    sluice_stream_destroy(stream);
  }
}

static int32_t call_back_in(void* user, int64_t count, const int64_t* nodes,
                            const int32_t* blocks) {
  sluice_stream* stream = *(sluice_stream**)user;
  int32_t block = -5;
  assert_ok(sluice_stream_block(stream, nodes[0], &block));
  assert_int_equal(block, blocks[0]);
  assert_status(sluice_stream_push(stream, 2, 1, 0, NULL, NULL, NULL), SLUICE_ERROR_STATE,
                "running");
  assert_status(sluice_stream_finish(stream), SLUICE_ERROR_STATE, "running");
  return nodes[0] == 1;
}

static void a_callback_may_query_but_not_drive_and_may_cancel(void** state) {
  sluice_stream* stream = NULL;
  sluice_options* options = options_of("blocks=2");
  assert_ok(sluice_options_set_assignment(options, call_back_in, &stream));
  assert_ok(sluice_stream_create(options, 3, 0, &stream));
  assert_ok(sluice_stream_push(stream, 0, 1, 0, NULL, NULL, NULL));
  assert_status(sluice_stream_push(stream, 1, 1, 0, NULL, NULL, NULL), SLUICE_ERROR_CANCELLED,
                "cancelled");
  assert_status(sluice_stream_push(stream, 2, 1, 0, NULL, NULL, NULL), SLUICE_ERROR_STATE,
                "only queries");
  sluice_stream_destroy(stream);
  sluice_options_destroy(options);
}

static void a_hypergraph_is_the_same_pushed_by_node_or_by_net(void** state) {
  /* Net 1 is empty, net 2 has one pin, and net 3 repeats a pin. */
  const int64_t net_offsets[] = {0, 3, 3, 4, 8, 10}, pins[] = {0, 1, 2, 4, 3, 4, 5, 3, 2, 3};
  const int64_t node_offsets[] = {0, 1, 2, 4, 7, 9, 10}, nets[] = {0, 0, 4, 0, 3, 4, 3, 2, 3, 3};
  sluice_options* options = options_of("blocks=2 algorithm=fennel imbalance=0");
  sluice_stream* stream = NULL;
  int32_t pushed[6];
  assert_ok(sluice_stream_create_hypergraph(options, 6, 5, &stream));
  assert_status(sluice_stream_push(stream, 0, 1, 1, (int64_t[]){5}, NULL, NULL), SLUICE_ERROR_INPUT,
                "net 5, which is out of range");
  assert_ok(sluice_stream_push_csr64(stream, 0, 6, NULL, node_offsets, nets, NULL, NULL, pushed));
  assert_ok(sluice_stream_finish(stream));
  for (int32_t layout = SLUICE_BY_NODE; layout <= SLUICE_BY_NET; ++layout) {
    sluice_input* input = NULL;
    sluice_result* result = NULL;
    assert_ok(sluice_input_from_hypergraph64(6, 5, layout, layout ? net_offsets : node_offsets,
                                             layout ? pins : nets, NULL, NULL, 0, &input));
    assert_ok(sluice_partition(input, options, &result));
    int32_t* blocks = blocks_of(result, 0);
    assert_memory_equal(blocks, pushed, sizeof pushed);
    assert_int_equal(metric(result, "pins"), 9);
    assert_int_equal(metric(result, "km1"), (blocks[0] != blocks[1] || blocks[1] != blocks[2]) +
                                                (blocks[3] != blocks[4] || blocks[4] != blocks[5]) +
                                                (blocks[2] != blocks[3]));
    free(blocks);
    sluice_result_destroy(result);
    sluice_input_destroy(input);
  }
  sluice_stream_destroy(stream);
  sluice_options_destroy(options);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_order_and_either_listing_give_the_same_blocks_at_once),
      cmocka_unit_test(a_stream_of_unknown_size_is_balanced_at_every_moment),
      cmocka_unit_test(weights_that_were_not_declared_are_balanced),
      cmocka_unit_test(further_passes_improve_the_cut),
      cmocka_unit_test(a_refused_push_changes_nothing),
      cmocka_unit_test(a_missing_reverse_edge_is_named_or_mended),
      cmocka_unit_test(a_callback_may_query_but_not_drive_and_may_cancel),
      cmocka_unit_test(a_hypergraph_is_the_same_pushed_by_node_or_by_net),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
