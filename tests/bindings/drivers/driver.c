/* See ../drivers.sh. */
#include <sluice/sluice.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { kChunk = 1000 };
static int32_t nodes, *offsets, *neighbors, *blocks;
static int64_t* wide;
static sluice_options* options;

static void ok(sluice_status status) {
  if (status == SLUICE_OK) return;
  fprintf(stderr, "%s\n", sluice_last_error());
  exit(1);
}

static int32_t* read_words(FILE* file, size_t count) {
  int32_t* words = calloc(count, sizeof *words);
  if (file == NULL || words == NULL || fread(words, sizeof *words, count, file) != count) exit(1);
  return words;
}

static void push_chunk(sluice_stream* stream, int64_t first) {
  ok(sluice_stream_push_csr32(stream, first, nodes - first < kChunk ? nodes - first : kChunk, NULL,
                              offsets + first, neighbors, NULL, NULL, blocks + first));
}

static void csr_pushes(sluice_stream* stream) {
  for (int64_t first = 0; first < nodes; first += kChunk) push_chunk(stream, first);
}

static void single_pushes(sluice_stream* stream) {
  for (int64_t v = 0; v < nodes; ++v) {
    ok(sluice_stream_push(stream, v, 1, offsets[v + 1] - offsets[v], wide + offsets[v], NULL,
                          blocks + v));
  }
}

static int32_t feed(void* user, int64_t position, sluice_stream* into) {
  (void)user;
  if (position < nodes) push_chunk(into, position);
  return 0;
}

static void print_blocks(void) {
  for (int v = 0; v < nodes; ++v) printf("%d ", blocks[v]);
  putchar('\n');
}

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

static void stream_with(void (*push)(sluice_stream*), int repeats) {
  double best = 1e18;
  for (int run = 0; run == 0 || run < repeats; ++run) {
    sluice_stream* stream;
    ok(sluice_stream_create(options, nodes, offsets[nodes] / 2, &stream));
    const double start = nanoseconds();
    push(stream);
    const double taken = nanoseconds() - start;
    if (taken < best) best = taken;
    ok(sluice_stream_finish(stream));
    sluice_stream_destroy(stream);
  }
  if (repeats > 0) printf("%f ", best / nodes);
  if (repeats == 0) print_blocks();
}

static void partition(sluice_input* input) {
  sluice_result* result;
  ok(sluice_partition(input, options, &result));
  ok(sluice_result_blocks(result, 0, nodes, blocks));
  print_blocks();
  sluice_result_destroy(result);
  sluice_input_destroy(input);
}

int main(int argc, char** argv) {
  const int repeats = argc > 2 ? atoi(argv[2]) : 0;
  FILE* file = fopen(argv[1], "rb");
  nodes = *read_words(file, 1);
  offsets = read_words(file, nodes + 1);
  neighbors = read_words(file, offsets[nodes]);
  blocks = calloc(nodes, sizeof *blocks);
  wide = calloc(offsets[nodes], sizeof *wide);
  for (int e = 0; e < offsets[nodes]; ++e) wide[e] = neighbors[e];
  ok(sluice_options_create(&options));
  ok(sluice_options_set_int(options, "blocks", 8));

  stream_with(single_pushes, repeats);
  stream_with(csr_pushes, repeats);
  if (repeats > 0) return 0;
  sluice_input* input;
  ok(sluice_input_from_callback(nodes, offsets[nodes] / 2, feed, NULL, &input));
  partition(input);
  ok(sluice_input_from_csr32(nodes, offsets, neighbors, NULL, NULL, 0, &input));
  partition(input);
  return 0;
}
