/* Each rank generates its rows of the Laplacian of a cubic mesh: a slab. Sluice partitions the
 * mesh, the rows migrate, and a sparse matrix-vector product gives the same with less halo traffic.
 * Usage: mpirun -n 8 mpi_spmv [SIDE] */
#include <sluice/sluice_mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { kWidth = 6 };

/* `value` is the row's entry of the vector, which migrates with it. */
typedef struct {
  int32_t id, value, degree, columns[kWidth];
} Row;

/* Rank r has the rows from ranges[r] up to ranges[r + 1]. */
typedef struct {
  int32_t* ranges;
  int count;
  Row* rows;
} Matrix;

static int rank, ranks;

static void* allocate(int count, size_t size) {
  void* memory = calloc((size_t)count + 1, size);
  if (memory == NULL) MPI_Abort(MPI_COMM_WORLD, 1);
  return memory;
}

static int32_t* starts_of(const int* counts) {
  int32_t* starts = allocate(ranks + 1, sizeof *starts);
  for (int r = 0; r < ranks; ++r) starts[r + 1] = starts[r] + counts[r];
  return starts;
}

/* Sends counts[r] items of `size` bytes to each rank r. `received` gets the counts that came. */
static void* exchange(const void* items, const int* counts, int size, int* received) {
  MPI_Datatype item = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(size, MPI_BYTE, &item);
  MPI_Type_commit(&item);
  MPI_Alltoall(counts, 1, MPI_INT, received, 1, MPI_INT, MPI_COMM_WORLD);
  int32_t* from = starts_of(counts);
  int32_t* to = starts_of(received);
  void* arrived = allocate(to[ranks], (size_t)size);
  MPI_Alltoallv(items, counts, from, item, arrived, received, to, item, MPI_COMM_WORLD);
  MPI_Type_free(&item);
  free(from);
  free(to);
  return arrived;
}

static int ascending(const void* a, const void* b) {
  return *(const int32_t*)a - *(const int32_t*)b;
}

/* The halo exchange: replaces each column in `rows` by its entry in `own` on the rank that has it.
 * Returns how many entries came from other ranks. */
static long look_up_columns(const Matrix* matrix, const int32_t* own, Row* rows) {
  const int32_t first = matrix->ranges[rank];
  int32_t* halo = allocate(kWidth * matrix->count, sizeof *halo);
  int size = 0;
  for (int i = 0; i < matrix->count; ++i) {
    for (int j = 0; j < rows[i].degree; ++j) {
      if (rows[i].columns[j] < first || rows[i].columns[j] >= first + matrix->count)
        halo[size++] = rows[i].columns[j];
    }
  }
  qsort(halo, (size_t)size, sizeof *halo, ascending);
  int* wanted = allocate(ranks, sizeof *wanted);
  int* asked = allocate(ranks, sizeof *asked);
  int distinct = 0;
  for (int i = 0, owner = 0; i < size; ++i) {
    if (distinct > 0 && halo[distinct - 1] == halo[i]) continue;
    while (halo[i] >= matrix->ranges[owner + 1]) ++owner;
    halo[distinct++] = halo[i];
    ++wanted[owner];
  }
  int32_t* requests = exchange(halo, wanted, sizeof *halo, asked);
  for (int r = 0, i = 0; r < ranks; ++r) {
    for (const int end = i + asked[r]; i < end; ++i) requests[i] = own[requests[i] - first];
  }
  int32_t* answers = exchange(requests, asked, sizeof *requests, wanted);
  for (int i = 0; i < matrix->count; ++i) {
    for (int32_t* column = rows[i].columns; column < rows[i].columns + rows[i].degree; ++column) {
      const int32_t* far = bsearch(column, halo, (size_t)distinct, sizeof *halo, ascending);
      *column = far != NULL ? answers[far - halo] : own[*column - first];
    }
  }
  free(halo);
  free(wanted);
  free(asked);
  free(requests);
  free(answers);
  return distinct;
}

static Matrix generate(int side) {
  Matrix matrix = {allocate(ranks + 1, sizeof(int32_t)), 0, NULL};
  for (int r = 0; r <= ranks; ++r)
    matrix.ranges[r] = (int32_t)((int64_t)side * side * side * r / ranks);
  matrix.count = matrix.ranges[rank + 1] - matrix.ranges[rank];
  matrix.rows = allocate(matrix.count, sizeof(Row));
  for (int i = 0; i < matrix.count; ++i) {
    Row* row = &matrix.rows[i];
    row->id = matrix.ranges[rank] + i;
    row->value = row->id % 101;
    for (int axis = 0, step = 1; axis < 3; ++axis, step *= side) {
      if (row->id / step % side > 0) row->columns[row->degree++] = row->id - step;
      if (row->id / step % side < side - 1) row->columns[row->degree++] = row->id + step;
    }
  }
  return matrix;
}

/* Computes y = L x, and returns |y|^2. */
static long multiply(const Matrix* matrix, const char* when) {
  int32_t* x = allocate(matrix->count, sizeof *x);
  Row* terms = allocate(matrix->count, sizeof *terms);
  for (int i = 0; i < matrix->count; ++i) x[i] = (terms[i] = matrix->rows[i]).value;
  long sums[2] = {look_up_columns(matrix, x, terms), 0};
  for (int i = 0; i < matrix->count; ++i) {
    long y = 0;
    for (int j = 0; j < terms[i].degree; ++j) y += x[i] - terms[i].columns[j];
    sums[1] += y * y;
  }
  MPI_Allreduce(MPI_IN_PLACE, sums, 2, MPI_LONG, MPI_SUM, MPI_COMM_WORLD);
  if (rank == 0) printf("%s: halo traffic %ld values, |Lx|^2 = %ld\n", when, sums[0], sums[1]);
  free(x);
  free(terms);
  return sums[1];
}

/* Returns the rank that each own row should go to. */
static int32_t* partition(const Matrix* matrix) {
  int32_t* offsets = allocate(matrix->count + 1, sizeof *offsets);
  int32_t* neighbors = allocate(kWidth * matrix->count, sizeof *neighbors);
  for (int i = 0, end = 0; i < matrix->count; offsets[++i] = end) {
    for (int j = 0; j < matrix->rows[i].degree; ++j) neighbors[end++] = matrix->rows[i].columns[j];
  }
  int32_t* blocks = allocate(matrix->count, sizeof *blocks);
  sluice_options* options = NULL;
  sluice_result* result = NULL;
  sluice_options_create(&options);
  sluice_options_set_int(options, "blocks", ranks);
  sluice_options_set_int(options, "passes", 2);
  if (sluice_mpi_partition_csr32(MPI_COMM_WORLD, matrix->ranges, offsets, neighbors, NULL, NULL, 0,
                                 options, &result) < 0 ||
      sluice_result_blocks(result, 0, matrix->count, blocks) < 0) {
    (void)fprintf(stderr, "%s\n", sluice_last_error());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  sluice_result_destroy(result);
  sluice_options_destroy(options);
  free(offsets);
  free(neighbors);
  return blocks;
}

/* Renumbers the rows so that each block's are consecutive, and sends them there. */
static void migrate(Matrix* matrix, const int32_t* blocks) {
  int* leaving = allocate(ranks, sizeof *leaving);
  int* sizes = allocate(ranks, sizeof *sizes);
  int* next_id = allocate(ranks, sizeof *next_id);
  for (int i = 0; i < matrix->count; ++i) ++leaving[blocks[i]];
  MPI_Allreduce(leaving, sizes, ranks, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  MPI_Scan(leaving, next_id, ranks, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  int32_t* ranges = starts_of(sizes);
  for (int r = 0; r < ranks; ++r) next_id[r] += ranges[r] - leaving[r];
  int32_t* ids = allocate(matrix->count, sizeof *ids);
  for (int i = 0; i < matrix->count; ++i) ids[i] = matrix->rows[i].id = next_id[blocks[i]]++;
  look_up_columns(matrix, ids, matrix->rows);

  int32_t* places = starts_of(leaving);
  Row* sorted = allocate(matrix->count, sizeof *sorted);
  for (int i = 0; i < matrix->count; ++i) sorted[places[blocks[i]]++] = matrix->rows[i];
  free(matrix->rows);
  free(matrix->ranges);
  *matrix = (Matrix){ranges, ranges[rank + 1] - ranges[rank],
                     exchange(sorted, leaving, sizeof *sorted, sizes)};
  free(leaving);
  free(sizes);
  free(next_id);
  free(ids);
  free(places);
  free(sorted);
}

int main(int count, char** words) {
  MPI_Init(&count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  const long side = count > 1 ? strtol(words[1], NULL, 10) : 64;
  if (side < 1 || side > 500) {
    if (rank == 0) (void)fprintf(stderr, "the mesh's side must be from 1 to 500\n");
    MPI_Finalize();
    return 2;
  }
  Matrix matrix = generate((int)side);
  const long before = multiply(&matrix, "before");
  int32_t* blocks = partition(&matrix);
  migrate(&matrix, blocks);
  const long after = multiply(&matrix, "after");
  free(blocks);
  free(matrix.rows);
  free(matrix.ranges);
  MPI_Finalize();
  return before == after ? 0 : 1;
}
