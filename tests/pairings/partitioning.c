/* Runs each partitioning algorithm with each producer and feature. */
#include "pairings.h"

static const char* const algorithms[] = {
    "auto", "hash", "ldg", "fennel", "multisection", "buffered", "sketch", "multilevel", "live"};

/* What the callbacks have heard. */
typedef struct {
  int32_t base, *blocks;
  int64_t nodes, assignments, reports;
} listener;

static int32_t hear_assignments(void* user, int64_t count, const int64_t* nodes,
                                const int32_t* blocks) {
  listener* heard = user;
  for (int64_t i = 0; i < count; ++i) {
    const int64_t v = nodes[i] - heard->base;
    if (!expect(v >= 0 && v < heard->nodes, "node %d is assigned", (int)v)) return 1;
    heard->blocks[v] = blocks[i] - heard->base;
  }
  heard->assignments += count;
  return 0;
}

static int32_t hear_progress(void* user, const char* phase, int64_t done, int64_t total,
                             double best) {
  ++((listener*)user)->reports;
  return !expect(
      *phase != '\0' && done >= 0 && (total == SLUICE_UNKNOWN || done <= total) && best == 0,
      "the progress of \"%s\" is %d of %d", phase, (int)done, (int)total);
}

static int64_t sum(const int64_t* weights, int64_t count) {
  int64_t total = 0;
  for (int64_t i = 0; i < count; ++i) total += weight_at(weights, i);
  return total;
}

/* Whether a streaming algorithm needs to be told the weights' totals, which it can't read ahead. */
static int needs_totals(const char* algorithm, const producer* p, int traits) {
  const int in_memory =
      strcmp(algorithm, "multilevel") == 0 || (strcmp(algorithm, "auto") == 0 && p->route != PUSH);
  return (traits & (NODE_WEIGHTS | EDGE_WEIGHTS)) && !in_memory && !(p->manner & UNKNOWN_TOTALS) &&
         (p->route == PUSH || p->route == CALLBACK || (p->manner & PIPED));
}

static sluice_options* options_for(const char* algorithm, const supply* s, const feature* f,
                                   listener* heard) {
  const subject* of = s->of;
  const int64_t nodes = of->rows.nodes;
  sluice_options* options =
      options_of("algorithm=%s blocks=%d base=%d %s %s", algorithm, BLOCKS, s->base, f->settings,
                 (f->traits & IN_BATCHES) && !strcmp(algorithm, "buffered") ? "batch-size=32" : "");
  if ((f->traits & TOTALS) || needs_totals(algorithm, s->from, f->traits)) {
    const int64_t links = of->hypergraph ? sum(of->pins.node_weights, of->nets)
                                         : sum(of->rows.edge_weights, of->rows.offsets[nodes]) / 2;
    assert_ok(
        sluice_options_set_int(options, "total-node-weight", sum(of->rows.node_weights, nodes)));
    assert_ok(sluice_options_set_int(options, "total-edge-weight", links));
  }
  if (f->traits & (FIXED | INITIAL | PREVIOUS)) {
    int32_t* given = calloc(nodes, 4);
    for (int64_t v = 0; v < nodes; ++v) {
      given[v] = given_block(of, f->traits, v);
      if (given[v] >= 0) given[v] += s->base;
    }
    const char* start = f->traits & INITIAL ? "initial-blocks" : "previous-blocks";
    assert_ok(sluice_options_set_ints32(options, f->traits & FIXED ? "fixed-blocks" : start, nodes,
                                        given));
    free(given);
  }
  if (f->traits & ASSIGNMENTS) {
    assert_ok(sluice_options_set_assignment(options, hear_assignments, heard));
  }
  if (f->traits & PROGRESS) assert_ok(sluice_options_set_progress(options, hear_progress, heard));
  return options;
}

static sluice_status push_pass(const supply* s, int traits, sluice_stream* stream) {
  const int64_t pause = s->rows.nodes / 3;
  sluice_status status = push_rows(s, 0, pause, stream);
  if (status == SLUICE_OK && (traits & FLUSH)) {
    status = sluice_stream_flush(stream);
    for (int64_t i = 0; status == SLUICE_OK && i < pause; ++i) {
      int32_t block = SLUICE_PENDING;
      assert_ok(sluice_stream_block(stream, s->ids[i], &block));
      if (!expect(block != SLUICE_PENDING, "a node still waits after the flush")) break;
    }
  }
  if (status == SLUICE_OK) status = push_rows(s, pause, s->rows.nodes, stream);
  return status == SLUICE_OK ? sluice_stream_finish(stream) : status;
}

static sluice_status run_stream(const supply* s, int traits, const sluice_options* options,
                                sluice_result** out) {
  sluice_stream* stream = NULL;
  sluice_status status = s->of->hypergraph
                             ? sluice_stream_create_hypergraph(options, s->nodes, s->links, &stream)
                             : sluice_stream_create(options, s->nodes, s->links, &stream);
  if (status == SLUICE_OK) status = push_pass(s, traits, stream);
  if (status >= SLUICE_OK && (traits & TWO_PASSES)) {
    status = sluice_stream_next_pass(stream);
    if (status == SLUICE_OK) status = push_pass(s, traits, stream);
  }
  if (status >= SLUICE_OK) status = sluice_stream_result(stream, out);
  sluice_stream_destroy(stream);
  return status;
}

static sluice_status run_input(supply* s, int traits, const sluice_options* options,
                               sluice_result** out) {
  sluice_input* input = NULL;
  sluice_status status = open_input(s, &input);
  if (status == SLUICE_OK && (traits & CONSTRAINT)) {
    int64_t* weights = calloc(s->rows.nodes, 8);
    for (int64_t v = 0; v < s->rows.nodes; ++v) weights[v] = second_weight(s->of, v);
    status = sluice_input_add_constraint(input, s->rows.nodes, weights);
    free(weights);
  }
  if (status == SLUICE_OK) {
    status = (traits & HIERARCHY ? sluice_map : sluice_partition)(input, options, out);
  }
  sluice_input_destroy(input);
  return status;
}

/* Large only where the feature would otherwise lie idle. */
static int size_for(const char* algorithm, const producer* p, int traits) {
  if (p->manner & HYPERGRAPH) return 0;
  if (strcmp(algorithm, "sketch") == 0) return traits & SQUEEZED ? LARGE : 0;
  const int parallel = strcmp(algorithm, "fennel") == 0 || strcmp(algorithm, "multisection") == 0;
  return parallel && (traits & VARIES) ? LARGE : 0;
}

/* Returns a digest of the blocks, or 0 after a refusal. */
static uint64_t try_pairing(const char* algorithm, const producer* p, const feature* f, cell* c) {
  begin_pairing(algorithm, p->name, f->name);
  subject of = subject_of(p->manner & HYPERGRAPH, f->traits | size_for(algorithm, p, f->traits));
  supply s = supply_of(p, &of, f->traits);
  const int64_t nodes = of.rows.nodes;
  listener heard = {.base = s.base, .blocks = calloc(nodes, 4), .nodes = nodes};
  sluice_options* options = options_for(algorithm, &s, f, &heard);
  sluice_result* result = NULL;
  const sluice_status status = p->route == PUSH ? run_stream(&s, f->traits, options, &result)
                                                : run_input(&s, f->traits, options, &result);
  uint64_t digest = 0;
  if (record(c, p, status) && expect(metric(result, "nodes") == nodes, "nodes are lost")) {
    expect(status == SLUICE_OK || (p->manner & UNKNOWN_TOTALS), "%s", sluice_last_error());
    int32_t* blocks = blocks_of(result, s.base);
    check_partition(&s, f->traits, result, blocks);
    if (f->traits & ASSIGNMENTS) {
      const int is_live = strcmp(algorithm, "live") == 0;
      const int64_t moves = is_live ? metric(result, "moves") : 0;
      expect(heard.assignments == nodes + moves && memcmp(heard.blocks, blocks, 4 * nodes) == 0,
             "the assignments differ from the result");
    }
    if (f->traits & PROGRESS) expect(heard.reports > 0, "no progress is reported");
    for (int64_t v = 0; v < nodes; ++v) digest = digest * 1099511628211U + blocks[v] + 1;
    free(blocks);
  }
  sluice_result_destroy(result);
  sluice_options_destroy(options);
  free(heard.blocks);
  free_supply(&s);
  free_subject(&of);
  return digest;
}

static void check_effect(const char* algorithm, const producer* p, const feature* f,
                         uint64_t digest) {
  const int must_differ = (f->traits & STEERS) && strcmp(algorithm, "hash") != 0;
  if (!must_differ && !(f->traits & NEUTRAL)) return;
  const feature without = {f->name, "", f->traits & IN_BATCHES};
  cell unlisted = {0};
  const int differs = digest != try_pairing(algorithm, p, &without, &unlisted);
  expect(differs == must_differ, differs ? "it changes the blocks" : "it has no effect");
}

static cell try_producers(const char* algorithm, const feature* f, int hypergraph) {
  /* By whether nodes are pushed, which decides what auto means, and by the listing. */
  struct {
    const producer* from;
    uint64_t digest;
  } firsts[2][LISTING + 1] = {0};
  cell c = {0};
  for (const producer* p = producers; p->name; ++p) {
    if ((p->manner & HYPERGRAPH) != hypergraph || !can_express(p, f->traits)) continue;
    const uint64_t digest = try_pairing(algorithm, p, f, &c);
    if (digest == 0 || (f->traits & VARIES)) continue;
    /* These inputs hold the whole graph, which leaves a sketch less of the limit. */
    if ((f->traits & SQUEEZED) && strcmp(algorithm, "sketch") == 0 &&
        (p->route == MESH || p->route == EDGE_FILE)) {
      continue;
    }
    const int blind = (f->traits & FIXED) && (f->traits & NODE_WEIGHTS) &&
                      (p->route <= CALLBACK || (p->manner & PIPED));
    const int pushed = strcmp(algorithm, "auto") == 0 ? p->route == PUSH : blind;
    const int listing = p->manner & LISTING;
    if (firsts[pushed][listing].from) {
      expect(digest == firsts[pushed][listing].digest, "the blocks differ from those of \"%s\"",
             firsts[pushed][listing].from->name);
      continue;
    }
    firsts[pushed][listing].from = p;
    firsts[pushed][listing].digest = digest;
    if (listing == hypergraph) check_effect(algorithm, p, f, digest);
  }
  return c;
}

void print_producer_table(void) {
  print_head("Producer", algorithms, COUNT(algorithms));
  for (const producer* p = producers; p->name; ++p) {
    printf("| %s |", p->name);
    for (int a = 0; a < COUNT(algorithms); ++a) {
      cell c = {0};
      try_pairing(algorithms[a], p, features, &c);
      print_cell(&c);
    }
    putchar('\n');
  }
}

void print_feature_table(int hypergraph) {
  print_head("Feature", algorithms, COUNT(algorithms));
  for (const feature* f = features; f->name; ++f) {
    printf("| %s |", f->name);
    for (int a = 0; a < COUNT(algorithms); ++a) {
      const cell c = try_producers(algorithms[a], f, hypergraph);
      print_cell(&c);
    }
    putchar('\n');
  }
}
