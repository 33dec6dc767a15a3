#include "collective.hpp"

namespace {

/// Converting a handle is an error while MPI is not running; the call that follows then says so.
MPI_Comm from_fortran(MPI_Fint comm) {
  return sluice::distributed::mpi_is_running() ? MPI_Comm_f2c(comm) : MPI_COMM_NULL;
}

}  // namespace

sluice_status sluice_mpi_partition_csr32_f(MPI_Fint comm, const int32_t* ranges,
                                           const int32_t* offsets, const int32_t* neighbors,
                                           const int32_t* node_weights, const int32_t* edge_weights,
                                           int32_t base, const sluice_options* options,
                                           sluice_result** out) {
  return sluice_mpi_partition_csr32(from_fortran(comm), ranges, offsets, neighbors, node_weights,
                                    edge_weights, base, options, out);
}

sluice_status sluice_mpi_partition_csr64_f(MPI_Fint comm, const int64_t* ranges,
                                           const int64_t* offsets, const int64_t* neighbors,
                                           const int64_t* node_weights, const int64_t* edge_weights,
                                           int32_t base, const sluice_options* options,
                                           sluice_result** out) {
  return sluice_mpi_partition_csr64(from_fortran(comm), ranges, offsets, neighbors, node_weights,
                                    edge_weights, base, options, out);
}

sluice_status sluice_mpi_partition_callback_f(MPI_Fint comm, const int64_t* ranges,
                                              sluice_mpi_rows_fn rows, void* user,
                                              const sluice_options* options, sluice_result** out) {
  return sluice_mpi_partition_callback(from_fortran(comm), ranges, rows, user, options, out);
}

sluice_status sluice_mpi_partition_file_f(MPI_Fint comm, const char* path,
                                          const sluice_options* options, sluice_result** out) {
  return sluice_mpi_partition_file(from_fortran(comm), path, options, out);
}

sluice_status sluice_mpi_cluster_f(MPI_Fint comm, sluice_input* input,
                                   const sluice_options* options, sluice_result** out) {
  return sluice_mpi_cluster(from_fortran(comm), input, options, out);
}

sluice_status sluice_mpi_cluster_file_f(MPI_Fint comm, const char* path,
                                        const sluice_options* options, sluice_result** out) {
  return sluice_mpi_cluster_file(from_fortran(comm), path, options, out);
}

sluice_status sluice_mpi_place_ranks_f(MPI_Fint comm, int64_t count, const int32_t* partners,
                                       const int64_t* volumes, const sluice_options* options,
                                       sluice_result** out) {
  return sluice_mpi_place_ranks(from_fortran(comm), count, partners, volumes, options, out);
}

sluice_status sluice_mpi_result_write_f(MPI_Fint comm, const sluice_result* result,
                                        const char* path) {
  return sluice_mpi_result_write(from_fortran(comm), result, path);
}
