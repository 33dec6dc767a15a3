/* Graphs and checks for the tests of the C API. Nothing here relies on the library's own figures.
 */
#ifndef SLUICE_TESTS_SUPPORT_H
#define SLUICE_TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>
#include <sluice/sluice.h>

#define COUNT(array) ((int64_t)(sizeof(array) / sizeof((array)[0])))

#define assert_ok(call)                                                         \
  do {                                                                          \
    const sluice_status status_ = (call);                                       \
    if (status_ != SLUICE_OK) fail_msg("%d: %s", status_, sluice_last_error()); \
  } while (0)

/* The call gives `status`, and its message contains `words`. */
#define assert_status(call, status, words)                                          \
  do {                                                                              \
    const sluice_status status_ = (call);                                           \
    if (status_ != (status) || !strstr(sluice_last_error(), words))                 \
      fail_msg("expected \"%s\", got %d: %s", words, status_, sluice_last_error()); \
  } while (0)

/* 0-based CSR. The weights may be NULL. */
typedef struct {
  int64_t nodes;
  int64_t *offsets, *neighbors, *node_weights, *edge_weights;
} graph;

/* `ends` holds two nodes for each edge; `weights` is NULL or holds one. */
graph graph_of(int64_t nodes, int64_t edges, const int64_t* ends, const int64_t* weights);
graph grid(int64_t width, int64_t height);
graph star(int64_t leaves);
/* Gives node v the weight weights[v % count]. */
void repeat_node_weights(graph* g, int64_t count, const int64_t* weights);
void free_graph(graph* g);

/* From settings such as "blocks=4 algorithm=fennel", which are formatted as by printf. */
sluice_options* options_of(const char* format, ...);
sluice_input* input_of(const graph* g);

/* Runs sluice_partition, and returns the 0-based blocks, to be freed. Checks that the status is
 * SLUICE_OK, and the reported cut against a recount. Destroys the options. */
int32_t* partition_of(const graph* g, sluice_options* options);

int64_t metric(const sluice_result* result, const char* name);
int32_t* blocks_of(const sluice_result* result, int32_t base);
int64_t recount_cut(const graph* g, const int32_t* blocks);
/* No block is above ceil((100 + percent) * total / (100 k)), nor empty if there are k nodes. */
void assert_balanced(const graph* g, const int32_t* blocks, int32_t k, int64_t percent);

#endif
