/* Live streams: their cuts and moves, their callbacks, and their files. tests/properties checks
 * their figures under random changes. */
#include <stdio.h>
#include <unistd.h>

#include "support.h"

enum { kSide = 300, kNodes = kSide * kSide };
static const char kPath[] = "live_test.saved";

typedef struct {
  sluice_stream* stream;
  int32_t blocks[kNodes];
  int64_t moves;
  int cancels_moves, cancels_progress;
} follower;

static int32_t hear(void* user, int64_t count, const int64_t* nodes, const int32_t* blocks) {
  follower* f = user;
  for (int64_t i = 0; i < count; ++i) {
    f->moves += f->blocks[nodes[i]] != SLUICE_PENDING;
    f->blocks[nodes[i]] = blocks[i];
  }
  return f->cancels_moves;
}

static int32_t watch(void* user, const char* phase, int64_t done, int64_t total, double best) {
  return ((follower*)user)->cancels_progress && strcmp(phase, "refining") == 0;
}

static follower* follow(int64_t nodes, const char* settings) {
  follower* f = calloc(1, sizeof *f);
  for (int u = 0; u < kNodes; ++u) f->blocks[u] = SLUICE_PENDING;
  sluice_options* options = options_of("algorithm=live %s", settings);
  assert_ok(sluice_options_set_assignment(options, hear, f));
  assert_ok(sluice_options_set_progress(options, watch, f));
  assert_ok(sluice_stream_create(options, nodes, SLUICE_UNKNOWN, &f->stream));
  sluice_options_destroy(options);
  return f;
}

static void drop(follower* f) {
  sluice_stream_destroy(f->stream);
  free(f);
}

static sluice_status push_node(follower* f, const graph* g, int64_t u) {
  int32_t block = SLUICE_PENDING;
  const sluice_status status =
      sluice_stream_push(f->stream, u, 1, g->offsets[u + 1] - g->offsets[u],
                         g->neighbors + g->offsets[u], NULL, &block);
  assert_true(status != SLUICE_OK || (block >= 0 && block == f->blocks[u]));
  return status;
}

/* Pushes every `step`th node until all have come. */
static follower* pushed(const graph* g, int64_t declared, int64_t step, const char* settings) {
  follower* f = follow(declared, settings);
  for (int64_t i = 0; i < g->nodes; ++i) assert_ok(push_node(f, g, i * step % g->nodes));
  return f;
}

/* Returns the moves that it made. */
static int64_t flush(follower* f) {
  const int64_t before = f->moves;
  assert_ok(sluice_stream_flush(f->stream));
  return f->moves - before;
}

static void any_order_ends_near_the_cut_of_squares(void** state) {
  graph g = grid(kSide, kSide);
  for (int run = 0; run < 4; ++run) {
    follower* f = pushed(&g, run % 2 ? kNodes : SLUICE_UNKNOWN, run < 2 ? 1 : 7919, "blocks=16");
    assert_true(f->moves > 0);
    flush(f);
    assert_balanced(&g, f->blocks, 16, 3);
    assert_in_range(recount_cut(&g, f->blocks), 1, 6 * kSide * 8 / 5);
    assert_int_equal(flush(f), 0);
    drop(f);
  }
  free_graph(&g);
}

static void blocks_are_balanced_after_every_push_and_removal(void** state) {
  graph g = grid(100, 100);
  follower* f = follow(SLUICE_UNKNOWN, "blocks=5");
  for (int64_t step = 0; step < 3 * g.nodes / 2; ++step) {
    const int64_t gone = step - g.nodes;
    if (gone >= 0) f->blocks[gone] = SLUICE_PENDING;
    assert_ok(gone < 0 ? push_node(f, &g, step) : sluice_stream_remove_nodes(f->stream, 1, &gone));
    int64_t loads[6] = {0};
    for (int64_t u = 0; u < g.nodes; ++u) ++loads[f->blocks[u] + 1];
    for (int b = 1; b <= 5; ++b) assert_true(loads[b] <= 11 * (g.nodes - loads[0]) / 50 + 1);
  }
  drop(f);
  free_graph(&g);
}

static void the_price_and_the_limit_restrain_the_moves(void** state) {
  graph g = grid(kSide, kSide);
  follower* cheap = pushed(&g, kNodes, 1, "blocks=16 repair-after=0 move-price=0");
  follower* dear = pushed(&g, kNodes, 1, "blocks=16 repair-after=0 move-price=100");
  follower* limited = pushed(&g, kNodes, 7919, "blocks=16 repair-after=0 max-moves=30");
  follower* still = pushed(&g, SLUICE_UNKNOWN, 1, "blocks=16 max-moves=0");
  assert_int_equal(cheap->moves + dear->moves + limited->moves + still->moves, 0);
  assert_true(20 * flush(dear) < flush(cheap));
  assert_true(recount_cut(&g, cheap->blocks) < recount_cut(&g, dear->blocks));
  for (int round = 0; round < 3; ++round) {
    const int64_t before = recount_cut(&g, limited->blocks);
    assert_in_range(flush(limited), 1, 30);
    assert_true(recount_cut(&g, limited->blocks) < before);
  }
  assert_int_equal(flush(still), 0);
  assert_balanced(&g, still->blocks, 16, 3);
  drop(cheap);
  drop(dear);
  drop(limited);
  drop(still);
  free_graph(&g);
}

static void a_small_change_moves_few_nodes_and_more_blocks_keep_their_names(void** state) {
  graph g = grid(kSide, kSide);
  follower* f = pushed(&g, SLUICE_UNKNOWN, 1, "blocks=8");
  flush(f);
  const int64_t ends[] = {0, kNodes - 1}, weight = 1000;
  assert_int_not_equal(f->blocks[ends[0]], f->blocks[ends[1]]);
  assert_ok(sluice_stream_set_edges(f->stream, 1, ends, ends + 1, &weight));
  assert_in_range(flush(f), 1, 50);
  assert_int_equal(f->blocks[ends[0]], f->blocks[ends[1]]);
  for (int32_t blocks = 9; blocks >= 7; blocks -= 2) {
    f->moves = 0;
    assert_ok(sluice_stream_set_blocks(f->stream, blocks, NULL));
    assert_balanced(&g, f->blocks, blocks, 3);
    assert_true(f->moves < kNodes * 3 / 5);
    assert_true(recount_cut(&g, f->blocks) < 7 * kSide);
  }
  drop(f);
  free_graph(&g);
}

static void a_limit_on_moves_reaches_a_new_partition_by_instalments(void** state) {
  graph grid_graph = grid(kSide, kSide), lone = graph_of(kNodes, 0, NULL, NULL);
  for (int run = 0; run < 2; ++run) {
    const graph* g = run == 0 ? &grid_graph : &lone;
    follower* f = pushed(g, SLUICE_UNKNOWN, 1, "blocks=1 max-moves=10000");
    assert_status(sluice_stream_set_blocks(f->stream, 4, NULL), SLUICE_UNBALANCED, "flush again");
    for (int round = 0; round < 9; ++round) {
      const int64_t before = f->moves;
      assert_true(sluice_stream_flush(f->stream) >= 0 && f->moves - before <= 10000);
    }
    assert_balanced(g, f->blocks, 4, 3);
    assert_true(recount_cut(g, f->blocks) < 3 * kSide);
    drop(f);
  }
  free_graph(&grid_graph);
  free_graph(&lone);
}

static void a_limit_on_moves_beats_none_and_its_flushes_come_to_an_end(void** state) {
  graph g = grid(100, 100);
  follower* still = pushed(&g, SLUICE_UNKNOWN, 1, "blocks=8 max-moves=0");
  for (int run = 0; run < 2; ++run) {
    follower* f =
        pushed(&g, SLUICE_UNKNOWN, 1, run == 0 ? "blocks=8 max-moves=3" : "blocks=8 max-moves=500");
    while (flush(f) > 0) assert_true(f->moves < 10 * g.nodes);
    assert_true(recount_cut(&g, f->blocks) < recount_cut(&g, still->blocks));
    sluice_result* result = NULL;
    const char* note = "";
    assert_ok(sluice_stream_result(f->stream, &result));
    sluice_result_text(result, "note", &note);
    assert_null(strstr(note, "flush again"));
    sluice_result_destroy(result);
    drop(f);
  }
  drop(still);
  free_graph(&g);
}

static void what_was_declared_is_checked_at_the_end(void** state) {
  follower* f = follow(3, "blocks=2 total-node-weight=2");
  const int64_t first = 0;
  for (int64_t u = 0; u < 3; ++u)
    assert_ok(sluice_stream_push(f->stream, u, 1, 0, NULL, NULL, NULL));
  assert_status(sluice_stream_finish(f->stream), SLUICE_ERROR_INPUT, "total-node-weight");
  drop(f);
  f = follow(2, "blocks=2");
  assert_ok(sluice_stream_push(f->stream, first, 1, 0, NULL, NULL, NULL));
  assert_ok(sluice_stream_remove_nodes(f->stream, 1, &first));
  assert_ok(sluice_stream_push(f->stream, first, 1, 0, NULL, NULL, NULL));
  assert_status(sluice_stream_finish(f->stream), SLUICE_ERROR_INPUT, "node 1 is the first");
  drop(f);
}

static void endless_edits_stay_within_the_limit_and_can_be_saved(void** state) {
  graph g = grid(10, 10);
  follower* f =
      pushed(&g, SLUICE_UNKNOWN, 1, "blocks=2 max-memory=8M repair-after=0 move-price=-0");
  const int64_t ends[] = {0, 1};
  for (int64_t weight = 0; weight < 400000; ++weight) {
    assert_ok(sluice_stream_set_edges(f->stream, 1, ends, ends + 1, &weight));
  }
  assert_ok(sluice_stream_save(f->stream, kPath));
  sluice_stream_destroy(f->stream);
  assert_ok(sluice_stream_restore(kPath, NULL, &f->stream));
  unlink(kPath);
  drop(f);
  free_graph(&g);
}

static void batches_and_threads_change_nothing(void** state) {
  graph g = grid(kSide, kSide);
  follower* single = pushed(&g, kNodes, 1, "blocks=7");
  flush(single);
  follower* batch = follow(kNodes, "blocks=7 threads=2");
  assert_ok(sluice_stream_push_csr64(batch->stream, 0, kNodes, NULL, g.offsets, g.neighbors, NULL,
                                     NULL, NULL));
  assert_ok(sluice_stream_finish(batch->stream));
  assert_memory_equal(single->blocks, batch->blocks, sizeof batch->blocks);
  int32_t* whole = partition_of(&g, options_of("blocks=7 algorithm=live"));
  assert_memory_equal(single->blocks, whole, sizeof batch->blocks);
  assert_status(sluice_stream_save(batch->stream, kPath), SLUICE_ERROR_STATE, "finished");
  free(whole);
  drop(single);
  drop(batch);
  free_graph(&g);
}

static void a_cancelled_flush_can_be_repeated_unless_it_has_announced(void** state) {
  graph g = grid(kSide, kSide);
  follower* calm = pushed(&g, kNodes, 1, "blocks=8 repair-after=0");
  follower* f = pushed(&g, kNodes, 1, "blocks=8 repair-after=0");
  f->cancels_progress = 1;
  assert_status(sluice_stream_flush(f->stream), SLUICE_ERROR_CANCELLED, "cancelled");
  assert_status(sluice_stream_set_blocks(f->stream, 3, NULL), SLUICE_ERROR_CANCELLED, "cancelled");
  f->cancels_progress = 0;
  assert_int_equal(flush(f), flush(calm));
  assert_memory_equal(f->blocks, calm->blocks, sizeof f->blocks);
  f->cancels_moves = 1;
  assert_status(sluice_stream_set_blocks(f->stream, 3, NULL), SLUICE_ERROR_CANCELLED, "assignment");
  assert_status(sluice_stream_flush(f->stream), SLUICE_ERROR_STATE, "only queries");
  drop(calm);
  drop(f);
  free_graph(&g);
}

static void an_edge_that_would_be_lost_is_refused(void** state) {
  follower* f = follow(SLUICE_UNKNOWN, "blocks=2 base=1");
  const int64_t later[] = {2, 3}, earlier = 1;
  assert_ok(sluice_stream_push(f->stream, 1, 1, 2, later, NULL, NULL));
  assert_status(sluice_stream_push(f->stream, 2, 1, 0, NULL, NULL, NULL), SLUICE_ERROR_INPUT,
                "node 2 lacks an edge");
  assert_ok(sluice_stream_push(f->stream, 2, 1, 1, &earlier, NULL, NULL));
  assert_status(sluice_stream_finish(f->stream), SLUICE_ERROR_INPUT, "node 3 was listed");
  assert_status(sluice_stream_next_pass(f->stream), SLUICE_ERROR_STATE, "no further pass");
  assert_ok(sluice_stream_remove_nodes(f->stream, 1, &earlier));
  sluice_result* result = NULL;
  assert_status(sluice_stream_result(f->stream, &result), SLUICE_ERROR_STATE, "flush");
  flush(f);
  assert_ok(sluice_stream_result(f->stream, &result));
  int32_t blocks[2];
  assert_int_equal(metric(result, "ids"), 2);
  assert_ok(sluice_result_blocks(result, 1, 2, blocks));
  assert_true(blocks[0] == SLUICE_PENDING && blocks[1] == f->blocks[2]);
  assert_status(sluice_result_write(result, kPath), SLUICE_ERROR_ARGUMENT, "have no node");
  sluice_result_destroy(result);
  drop(f);
}

static void write_file(const unsigned char* bytes, size_t size) {
  FILE* file = fopen(kPath, "wb");
  assert_int_equal(fwrite(bytes, 1, size, file), size);
  assert_int_equal(fclose(file), 0);
}

/* A file of version 1, written from the manual's table: a path of four nodes in two blocks, with
 * the node weights 1, 3, 1, 3 and the edge weights 5, 2, 300. */
static const unsigned char kVersion1[] = {
    /* The magic text and the version. */
    'S', 'L', 'U', 'I', 'C', 'E', 'L', 'V', 1, 0, 0, 0,
    /* The terms, the counts and the placer. */
    2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 4, 4, 0, 0, 0, 4, 0, 0, 0, 0, 0, 0,
    /* The ids and their nodes, with no goal and no awaited nodes. */
    4, 1, 1, 3, 1, 0, 3, 3, 1, 0, 5, 5, 1, 1, 0, 2, 5, 3, 1, 0, 172, 2, 0, 0,
    /* The checksum. */
    0x91, 0x21, 0x42, 0x3b};

static void version_1_is_read_and_written(void** state) {
  write_file(kVersion1, sizeof kVersion1);
  sluice_stream* stream = NULL;
  assert_ok(sluice_stream_restore(kPath, NULL, &stream));
  assert_ok(sluice_stream_save(stream, kPath));
  unsigned char saved[2 * sizeof kVersion1];
  FILE* file = fopen(kPath, "rb");
  assert_int_equal(fread(saved, 1, sizeof saved, file), sizeof kVersion1);
  fclose(file);
  assert_memory_equal(saved, kVersion1, sizeof kVersion1);
  sluice_result* result = NULL;
  assert_ok(sluice_stream_flush(stream));
  assert_ok(sluice_stream_result(stream, &result));
  assert_int_equal(metric(result, "cut"), 2);
  assert_int_equal(metric(result, "max-block-weight"), 4);
  sluice_result_destroy(result);
  sluice_stream_destroy(stream);
  sluice_options* options = options_of("blocks=3");
  assert_status(sluice_stream_restore(kPath, options, &stream), SLUICE_ERROR_OPTION,
                "option blocks");
  sluice_options_destroy(options);
  unlink(kPath);
}

static void any_damage_to_a_file_is_named(void** state) {
  sluice_stream* stream = NULL;
  for (size_t place = 0; place < sizeof kVersion1; ++place) {
    unsigned char bytes[sizeof kVersion1];
    for (size_t i = 0; i < sizeof bytes; ++i) bytes[i] = kVersion1[i] ^ (i == place ? 2 : 0);
    write_file(bytes, sizeof bytes);
    assert_status(sluice_stream_restore(kPath, NULL, &stream), SLUICE_ERROR_INPUT,
                  place < 8    ? "no saved live stream"
                  : place < 12 ? "newer Sluice"
                               : "damaged");
    write_file(kVersion1, place);
    assert_status(sluice_stream_restore(kPath, NULL, &stream), SLUICE_ERROR_INPUT,
                  place < 8 ? "no saved live stream" : "cut short");
  }
  unlink(kPath);
}

static void a_stream_that_outgrows_its_limit_refuses_the_push_and_goes_on(void** state) {
  sluice_options* options = options_of("algorithm=live blocks=4 max-memory=5M repair-after=0");
  sluice_stream* stream = NULL;
  assert_ok(sluice_stream_create(options, SLUICE_UNKNOWN, SLUICE_UNKNOWN, &stream));
  int32_t block = 0;
  assert_status(sluice_stream_push(stream, 5000000, 1, 0, NULL, NULL, NULL), SLUICE_ERROR_MEMORY,
                "max-memory");
  assert_ok(sluice_stream_block(stream, 5000000, &block));
  assert_int_equal(block, SLUICE_PENDING);
  for (int64_t u = 0; u < 100; ++u)
    assert_ok(sluice_stream_push(stream, u, 1, 0, NULL, NULL, NULL));
  assert_ok(sluice_stream_flush(stream));
  sluice_result* result = NULL;
  assert_ok(sluice_stream_result(stream, &result));
  assert_int_equal(metric(result, "ids"), 100);
  sluice_result_destroy(result);
  sluice_stream_destroy(stream);
  sluice_options_destroy(options);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_order_ends_near_the_cut_of_squares),
      cmocka_unit_test(blocks_are_balanced_after_every_push_and_removal),
      cmocka_unit_test(the_price_and_the_limit_restrain_the_moves),
      cmocka_unit_test(a_small_change_moves_few_nodes_and_more_blocks_keep_their_names),
      cmocka_unit_test(a_limit_on_moves_reaches_a_new_partition_by_instalments),
      cmocka_unit_test(a_limit_on_moves_beats_none_and_its_flushes_come_to_an_end),
      cmocka_unit_test(what_was_declared_is_checked_at_the_end),
      cmocka_unit_test(endless_edits_stay_within_the_limit_and_can_be_saved),
      cmocka_unit_test(batches_and_threads_change_nothing),
      cmocka_unit_test(a_cancelled_flush_can_be_repeated_unless_it_has_announced),
      cmocka_unit_test(an_edge_that_would_be_lost_is_refused),
      cmocka_unit_test(version_1_is_read_and_written),
      cmocka_unit_test(any_damage_to_a_file_is_named),
      cmocka_unit_test(a_stream_that_outgrows_its_limit_refuses_the_push_and_goes_on),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
