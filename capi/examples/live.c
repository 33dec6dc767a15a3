/* Keeps a mesh partitioned while it grows, is refined, and is spread over more processes. An array
 * of owners follows the assignment callback, as the cells' data would in a simulation.
 *   cc live.c $(pkg-config --cflags --libs sluice) && ./a.out [CHECKPOINT] */
#include <sluice/sluice.h>
#include <stdio.h>
#include <stdlib.h>

/* The mesh lies on a raster of SIDE x SIDE squares. A coarse cell covers 2 x 2 of them, and each of
 * its children covers one. Refinement takes the cells in a corner of PATCH x PATCH squares. */
enum { SIDE = 96, PATCH = 24, MOST_CELLS = SIDE * SIDE / 4 + PATCH * PATCH, NONE = -1 };

static int64_t cell_at[SIDE][SIDE], next_cell;
static int32_t owners[MOST_CELLS];

/* SLUICE_UNBALANCED is no reason to stop: the blocks are valid, and a later repair may mend it. */
static void check(sluice_status status) {
  if (status != SLUICE_OK) fprintf(stderr, "%s\n", sluice_last_error());
  if (status < 0) exit(1);
}

/* Hears of each new cell and each move. */
static int32_t follow(void* user, int64_t count, const int64_t* cells, const int32_t* blocks) {
  int32_t* owner_of = user;
  for (int64_t i = 0; i < count; ++i) owner_of[cells[i]] = blocks[i];
  return 0;
}

static void cover(int x, int y, int size, int64_t cell) {
  for (int i = 0; i < size * size; ++i) cell_at[y + i / size][x + i % size] = cell;
}

static int64_t find_cell(int x, int y) {
  return x >= 0 && x < SIDE && y >= 0 && y < SIDE ? cell_at[y][x] : NONE;
}

/* Pushes a cell with the neighbours that it has so far. One that it touches along two squares is
 * listed twice, so an edge weighs as much as the shared side is long. */
static void add_cell(sluice_stream* stream, int x, int y, int size) {
  int64_t neighbors[8], degree = 0;
  for (int i = 0; i < size; ++i) {
    const int64_t around[] = {find_cell(x + i, y - 1), find_cell(x + i, y + size),
                              find_cell(x - 1, y + i), find_cell(x + size, y + i)};
    for (int side = 0; side < 4; ++side) {
      if (around[side] != NONE) neighbors[degree++] = around[side];
    }
  }
  check(sluice_stream_push(stream, next_cell, 1, degree, neighbors, NULL, NULL));
  cover(x, y, size, next_cell++);
}

static void grow(sluice_stream* stream, int first_row, int end_row) {
  for (int y = first_row; y < end_row; y += 2) {
    for (int x = 0; x < SIDE; x += 2) add_cell(stream, x, y, 2);
  }
}

/* Replaces a coarse cell by its four children. */
static void refine(sluice_stream* stream, int x, int y) {
  const int64_t parent = cell_at[y][x];
  check(sluice_stream_remove_nodes(stream, 1, &parent));
  owners[parent] = SLUICE_PENDING; /* A removal is not announced. */
  cover(x, y, 2, NONE);
  for (int child = 0; child < 4; ++child) add_cell(stream, x + child % 2, y + child / 2, 1);
}

/* Repairs the blocks, prints the figures, and exits if an owner differs from the library's. */
static void end_step(sluice_stream* stream, const char* step) {
  sluice_result* result = NULL;
  int64_t cells, cut, moves;
  check(sluice_stream_flush(stream));
  check(sluice_stream_result(stream, &result));
  check(sluice_result_int(result, "nodes", &cells));
  check(sluice_result_int(result, "cut", &cut));
  check(sluice_result_int(result, "moves", &moves));
  sluice_result_destroy(result);
  printf("%-12s  cells %4d  cut %3d  moves so far %4d\n", step, (int)cells, (int)cut, (int)moves);
  for (int64_t cell = 0; cell < next_cell; ++cell) {
    int32_t block;
    check(sluice_stream_block(stream, cell, &block));
    if (block == owners[cell]) continue;
    fprintf(stderr, "cell %d has owner %d, but is in block %d\n", (int)cell, owners[cell], block);
    exit(1);
  }
}

int main(int argc, char** argv) {
  const char* checkpoint = argc > 1 ? argv[1] : "live-example.sluice";
  sluice_options* options = NULL;
  sluice_stream* stream = NULL;
  check(sluice_options_create(&options));
  check(sluice_options_set(options, "algorithm", "live"));
  check(sluice_options_set(options, "blocks", "4"));
  check(sluice_options_set_assignment(options, follow, owners));
  check(sluice_stream_create(options, SLUICE_UNKNOWN, SLUICE_UNKNOWN, &stream));

  cover(0, 0, SIDE, NONE);
  grow(stream, 0, SIDE / 2);
  end_step(stream, "half grown");
  grow(stream, SIDE / 2, SIDE);
  end_step(stream, "fully grown");

  for (int y = 0; y < PATCH; y += 2) {
    for (int x = 0; x < PATCH; x += 2) refine(stream, x, y);
  }
  end_step(stream, "refined");

  /* The restored stream takes its callback from the options. */
  check(sluice_stream_save(stream, checkpoint));
  sluice_stream_destroy(stream);
  const sluice_status restored = sluice_stream_restore(checkpoint, options, &stream);
  remove(checkpoint);
  check(restored);
  end_step(stream, "restored");

  check(sluice_stream_set_blocks(stream, 6, NULL));
  end_step(stream, "six blocks");

  sluice_stream_destroy(stream);
  sluice_options_destroy(options);
  return 0;
}
