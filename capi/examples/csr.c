/* Partitions a graph that is in memory: two triangles joined by an edge.
 *   cc csr.c $(pkg-config --cflags --libs sluice) */
#include <sluice/sluice.h>
#include <stdio.h>

int main(void) {
  const int32_t offsets[] = {0, 2, 4, 7, 10, 12, 14};
  const int32_t neighbors[] = {1, 2, 0, 2, 0, 1, 3, 2, 4, 5, 3, 5, 3, 4};
  int32_t blocks[6];
  sluice_options* options = NULL;
  sluice_input* input = NULL;
  sluice_result* result = NULL;
  const int failed =
      sluice_options_create(&options) || sluice_options_set(options, "blocks", "2") ||
      sluice_input_from_csr32(6, offsets, neighbors, NULL, NULL, 0, &input) ||
      sluice_partition(input, options, &result) || sluice_result_blocks(result, 0, 6, blocks);
  if (failed) fprintf(stderr, "%s\n", sluice_last_error());
  for (int node = 0; node < 6 && !failed; ++node) {
    printf("node %d is in block %d\n", node, blocks[node]);
  }
  sluice_result_destroy(result);
  sluice_input_destroy(input);
  sluice_options_destroy(options);
  return failed;
}
