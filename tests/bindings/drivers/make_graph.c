/* Usage: make_graph SIDE WORDS   Writes a triangular mesh with some edges left out: as the drivers
 * read it to the file WORDS, and in METIS format to standard output. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char** argv) {
  static const int dx[] = {-1, 0, -1, 1, 0, 1}, dy[] = {-1, -1, 0, 0, 1, 1};
  if (argc != 3) return 2;
  const int side = atoi(argv[1]), nodes = side * side;
  int32_t* words = calloc(7 * (size_t)nodes + 2, sizeof *words);
  FILE* file = fopen(argv[2], "wb");
  if (words == NULL || file == NULL) return 1;
  int32_t *offsets = words + 1, *neighbors = offsets + nodes + 1, entries = 0;
  words[0] = nodes;
  for (int u = 0; u < nodes; offsets[++u] = entries) {
    for (int d = 0; d < 6; ++d) {
      const int x = u % side + dx[d], y = u / side + dy[d], v = y * side + x;
      if (x < 0 || x >= side || y < 0 || y >= side) continue;
      if ((uint32_t)(u + v) * 2654435761U >> 28 != 0) neighbors[entries++] = v;
    }
  }
  printf("%d %d\n", nodes, entries / 2);
  for (int u = 0; u < nodes; ++u, putchar('\n')) {
    for (int e = offsets[u]; e < offsets[u + 1]; ++e) printf("%d ", neighbors[e] + 1);
  }
  fwrite(words, sizeof *words, (size_t)nodes + 2 + entries, file);
  free(words);
  return fclose(file) != 0;
}
