/* Pushes the nodes of a ring one at a time, and gets each one's block at once.
 *   cc push.c $(pkg-config --cflags --libs sluice) */
#include <sluice/sluice.h>
#include <stdio.h>

int main(void) {
  const int64_t n = 12;
  sluice_options* options = NULL;
  sluice_stream* stream = NULL;
  int failed = sluice_options_create(&options) || sluice_options_set(options, "blocks", "3") ||
               sluice_stream_create(options, n, n, &stream);
  for (int64_t node = 0; node < n && !failed; ++node) {
    const int64_t neighbors[] = {(node + n - 1) % n, (node + 1) % n};
    int32_t block;
    failed = sluice_stream_push(stream, node, 1, 2, neighbors, NULL, &block);
    if (!failed) printf("node %d is in block %d\n", (int)node, block);
  }
  failed = failed || sluice_stream_finish(stream);
  if (failed) fprintf(stderr, "%s\n", sluice_last_error());
  sluice_stream_destroy(stream);
  sluice_options_destroy(options);
  return failed != 0;
}
