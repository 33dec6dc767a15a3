! The C functions of sluice_mpi.h that take a Fortran communicator.
module sluice_c_mpi
  use, intrinsic :: iso_c_binding
  implicit none

  interface
    integer(c_int32_t) function c_mpi_partition_csr32_f(comm, ranges, offsets, neighbors, &
        node_weights, edge_weights, base, options, out) &
        bind(c, name='sluice_mpi_partition_csr32_f')
      import
      integer(c_int), value :: comm
      integer(c_int32_t), intent(in) :: ranges(*), offsets(*), neighbors(*)
      type(c_ptr), value :: node_weights, edge_weights, options
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_mpi_partition_csr64_f(comm, ranges, offsets, neighbors, &
        node_weights, edge_weights, base, options, out) &
        bind(c, name='sluice_mpi_partition_csr64_f')
      import
      integer(c_int), value :: comm
      integer(c_int64_t), intent(in) :: ranges(*), offsets(*), neighbors(*)
      type(c_ptr), value :: node_weights, edge_weights, options
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_mpi_partition_callback_f(comm, ranges, rows, user, options, &
        out) bind(c, name='sluice_mpi_partition_callback_f')
      import
      integer(c_int), value :: comm
      integer(c_int64_t), intent(in) :: ranges(*)
      type(c_funptr), value :: rows
      type(c_ptr), value :: user, options
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_mpi_partition_file_f(comm, path, options, out) &
        bind(c, name='sluice_mpi_partition_file_f')
      import
      integer(c_int), value :: comm
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_mpi_cluster_f(comm, input, options, out) &
        bind(c, name='sluice_mpi_cluster_f')
      import
      integer(c_int), value :: comm
      type(c_ptr), value :: input, options
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_mpi_cluster_file_f(comm, path, options, out) &
        bind(c, name='sluice_mpi_cluster_file_f')
      import
      integer(c_int), value :: comm
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_mpi_place_ranks_f(comm, count, partners, volumes, options, &
        out) bind(c, name='sluice_mpi_place_ranks_f')
      import
      integer(c_int), value :: comm
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in) :: partners(*)
      type(c_ptr), value :: volumes, options
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_mpi_result_write_f(comm, result, path) &
        bind(c, name='sluice_mpi_result_write_f')
      import
      integer(c_int), value :: comm
      type(c_ptr), value :: result
      character(kind=c_char), intent(in) :: path(*)
    end function
  end interface
end module
