#include "support.h"

#include <stdio.h>

graph graph_of(int64_t nodes, int64_t edges, const int64_t* ends, const int64_t* weights) {
  graph g = {nodes, calloc(nodes + 2, 8), calloc(2 * edges + 1, 8), NULL,
             weights ? calloc(2 * edges + 1, 8) : NULL};
  for (int64_t i = 0; i < 2 * edges; ++i) ++g.offsets[ends[i] + 2];
  for (int64_t v = 0; v < nodes; ++v) g.offsets[v + 2] += g.offsets[v + 1];
  for (int64_t i = 0; i < 2 * edges; ++i) {
    const int64_t place = g.offsets[ends[i] + 1]++;
    g.neighbors[place] = ends[i ^ 1];
    if (weights) g.edge_weights[place] = weights[i / 2];
  }
  return g;
}

graph grid(int64_t width, int64_t height) {
  int64_t *ends = calloc(4 * width * height + 1, 8), *end = ends;
  for (int64_t v = 0; v < width * height; ++v) {
    if (v % width + 1 < width) *end++ = v, *end++ = v + 1;
    if (v / width + 1 < height) *end++ = v, *end++ = v + width;
  }
  const graph g = graph_of(width * height, (end - ends) / 2, ends, NULL);
  free(ends);
  return g;
}

graph star(int64_t leaves) {
  int64_t* ends = calloc(2 * leaves, 8);
  for (int64_t leaf = 0; leaf < leaves; ++leaf) ends[2 * leaf] = leaf + 1;
  const graph g = graph_of(leaves + 1, leaves, ends, NULL);
  free(ends);
  return g;
}

void repeat_node_weights(graph* g, int64_t count, const int64_t* weights) {
  free(g->node_weights);
  g->node_weights = calloc(g->nodes, 8);
  for (int64_t v = 0; v < g->nodes; ++v) g->node_weights[v] = weights[v % count];
}

void free_graph(graph* g) {
  free(g->offsets);
  free(g->neighbors);
  free(g->node_weights);
  free(g->edge_weights);
}

sluice_options* options_of(const char* format, ...) {
  char text[512], name[64], value[128];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  sluice_options* options = NULL;
  assert_ok(sluice_options_create(&options));
  int used = 0;
  for (const char* rest = text; sscanf(rest, " %63[^=]=%127s%n", name, value, &used) == 2;
       rest += used) {
    assert_ok(sluice_options_set(options, name, value));
  }
  return options;
}

sluice_input* input_of(const graph* g) {
  sluice_input* input = NULL;
  assert_ok(sluice_input_from_csr64(g->nodes, g->offsets, g->neighbors, g->node_weights,
                                    g->edge_weights, 0, &input));
  return input;
}

int32_t* partition_of(const graph* g, sluice_options* options) {
  sluice_input* input = input_of(g);
  sluice_result* result = NULL;
  assert_ok(sluice_partition(input, options, &result));
  int32_t* blocks = blocks_of(result, 0);
  int64_t estimate = 0; /* One pass of sketch says so where it can't know the cut. */
  if (sluice_result_int(result, "cut-estimate", &estimate) != SLUICE_OK) {
    assert_int_equal(metric(result, "cut"), recount_cut(g, blocks));
  }
  sluice_result_destroy(result);
  sluice_input_destroy(input);
  sluice_options_destroy(options);
  return blocks;
}

int64_t metric(const sluice_result* result, const char* name) {
  int64_t value = 0;
  assert_ok(sluice_result_int(result, name, &value));
  return value;
}

int32_t* blocks_of(const sluice_result* result, int32_t base) {
  const int64_t nodes = metric(result, "nodes");
  int32_t* blocks = calloc(nodes + 1, 4);
  assert_ok(sluice_result_blocks(result, base, nodes, blocks));
  for (int64_t v = 0; v < nodes; ++v) blocks[v] -= base;
  return blocks;
}

int64_t recount_cut(const graph* g, const int32_t* blocks) {
  int64_t cut = 0;
  for (int64_t v = 0; v < g->nodes; ++v) {
    for (int64_t e = g->offsets[v]; e < g->offsets[v + 1]; ++e) {
      const int64_t u = g->neighbors[e];
      if (u < v && blocks[u] != blocks[v]) cut += g->edge_weights ? g->edge_weights[e] : 1;
    }
  }
  return cut;
}

void assert_balanced(const graph* g, const int32_t* blocks, int32_t k, int64_t percent) {
  int64_t *weights = calloc(k, 8), *sizes = calloc(k, 8), total = 0;
  for (int64_t v = 0; v < g->nodes; ++v) {
    assert_in_range(blocks[v], 0, k - 1);
    const int64_t weight = g->node_weights ? g->node_weights[v] : 1;
    weights[blocks[v]] += weight;
    ++sizes[blocks[v]];
    total += weight;
  }
  for (int32_t b = 0; b < k; ++b) {
    assert_in_range(weights[b], 0, ((100 + percent) * total + 100LL * k - 1) / (100LL * k));
    assert_in_range(sizes[b], g->nodes >= k, g->nodes <= k ? 1 : g->nodes);
  }
  free(weights);
  free(sizes);
}
