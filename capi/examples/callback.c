/* Partitions a square mesh that is never stored: a callback makes each row when it is asked for.
 *   cc callback.c $(pkg-config --cflags --libs sluice) && ./a.out [ALGORITHM [SIDE]] */
#include <sluice/sluice.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

static int32_t feed_row(void* user, int64_t position, sluice_stream* into) {
  const int64_t side = *(const int64_t*)user;
  for (int64_t node = position; node < position + side && node < side * side; ++node) {
    int64_t neighbors[4], degree = 0;
    if (node >= side) neighbors[degree++] = node - side;
    if (node % side > 0) neighbors[degree++] = node - 1;
    if (node % side < side - 1) neighbors[degree++] = node + 1;
    if (node < side * (side - 1)) neighbors[degree++] = node + side;
    if (sluice_stream_push(into, node, 1, degree, neighbors, NULL, NULL) != SLUICE_OK) return 1;
  }
  return 0;
}

int main(int argc, char** argv) {
  const char* algorithm = argc > 1 ? argv[1] : "fennel";
  int64_t side = argc > 2 ? atoll(argv[2]) : 100, cut;
  double imbalance, seconds;
  sluice_options* options = NULL;
  sluice_input* input = NULL;
  sluice_result* result = NULL;
  const int failed =
      sluice_options_create(&options) || sluice_options_set(options, "blocks", "32") ||
      sluice_options_set(options, "algorithm", algorithm) ||
      sluice_input_from_callback(side * side, 2 * side * (side - 1), feed_row, &side, &input) ||
      sluice_partition(input, options, &result) || sluice_result_int(result, "cut", &cut) ||
      sluice_result_real(result, "imbalance", &imbalance) ||
      sluice_result_real(result, "seconds", &seconds);
  if (failed) {
    fprintf(stderr, "%s\n", sluice_last_error());
  } else {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%-10s  cut %7lld  imbalance %.3f  time %5.2f s  memory %5.1f MiB\n", algorithm,
           (long long)cut, imbalance, seconds, (double)usage.ru_maxrss / 1024);
  }
  sluice_result_destroy(result);
  sluice_input_destroy(input);
  sluice_options_destroy(options);
  return failed;
}
