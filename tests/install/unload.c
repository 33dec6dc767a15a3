/* Usage: unload LIBRARY   Loads it, runs on two threads and unloads it, several times over. Worker
 * threads outlive each dlclose, and must not find their code gone. */
#include <dlfcn.h>
#include <sluice/sluice.h>
#include <stdio.h>
#include <unistd.h>

#define CALL(name, ...) ((__typeof__(name)*)dlsym(library, #name))(__VA_ARGS__)

enum { kNodes = 100000 };
static int32_t offsets[kNodes + 1], neighbors[2 * kNodes];

static int cuts_the_ring(void* library) {
  sluice_options* options = NULL;
  sluice_input* input = NULL;
  sluice_result* result = NULL;
  int64_t cut = 0;
  if (CALL(sluice_options_create, &options) || CALL(sluice_options_set, options, "blocks", "4") ||
      CALL(sluice_options_set, options, "threads", "2") ||
      CALL(sluice_input_from_csr32, kNodes, offsets, neighbors, NULL, NULL, 0, &input) ||
      CALL(sluice_partition, input, options, &result) ||
      CALL(sluice_result_int, result, "cut", &cut)) {
    fprintf(stderr, "%s\n", CALL(sluice_last_error, ));
  }
  CALL(sluice_result_destroy, result);
  CALL(sluice_input_destroy, input);
  CALL(sluice_options_destroy, options);
  return cut >= 4;
}

int main(int argc, char** argv) {
  for (int v = 0; v < kNodes; ++v) {
    neighbors[2 * v] = (v + kNodes - 1) % kNodes;
    neighbors[2 * v + 1] = (v + 1) % kNodes;
    offsets[v + 1] = 2 * v + 2;
  }
  for (int round = 0; round < 3; ++round) {
    void* library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
    if (library == NULL || !cuts_the_ring(library) || dlclose(library) != 0) return 1;
    usleep(50000);
  }
  return 0;
}
