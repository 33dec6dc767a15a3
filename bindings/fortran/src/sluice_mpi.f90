! Sluice on several machines, with mpi_f08. Every call is collective, and gives each rank the same
! status. The rules are those of sluice_mpi.h; nodes and blocks count from 1, and ranks from 0.
module sluice_mpi
  use mpi_f08
  use sluice_support
  use sluice_c_mpi
  use sluice_callbacks, only: sluice_callback, user_of, callback_of
  use sluice_input_m, only: sluice_input
  use sluice_options_m, only: sluice_options, resolve
  use sluice_result_m, only: sluice_result
  implicit none
  private
  public :: sluice_mpi_partition, sluice_mpi_cluster, sluice_mpi_place_ranks, sluice_mpi_write
  public :: sluice_mpi_rows, sluice_mpi_feeder

  interface sluice_mpi_partition
    module procedure partition32, partition64, partition_callback, partition_file
  end interface

  interface sluice_mpi_cluster
    module procedure cluster_input, cluster_file
  end interface

  ! Some nodes as CSR arrays. Weights that are not allocated are all ones.
  type :: sluice_mpi_rows
    integer(int64), allocatable :: offsets(:), neighbors(:), node_weights(:), edge_weights(:)
  end type

  type, abstract, extends(sluice_callback) :: sluice_mpi_feeder
    type(sluice_mpi_rows), private :: latest_ = sluice_mpi_rows()
  contains
    procedure(feed_interface), deferred :: feed
  end type

  abstract interface
    ! Gives one or more of the rank's own nodes, after the `given` so far; 0 starts a read. stat
    ! arrives 0, and anything else means failure.
    subroutine feed_interface(self, given, rows, stat)
      import :: sluice_mpi_feeder, sluice_mpi_rows, int64
      class(sluice_mpi_feeder), intent(inout) :: self
      integer(int64), intent(in) :: given
      type(sluice_mpi_rows), intent(out) :: rows
      integer, intent(inout) :: stat
    end subroutine
  end interface

contains

  ! Rank r owns the nodes from ranges(r + 1) to ranges(r + 2) - 1.
  subroutine partition32(comm, ranges, offsets, neighbors, result, options, node_weights, &
      edge_weights, stat, errmsg)
    use sluice_c_mpi, only: ik => c_int32_t, c_function => c_mpi_partition_csr32_f
    use sluice_support, only: address => address32
    include 'mpi_partition.inc'
  end subroutine

  subroutine partition64(comm, ranges, offsets, neighbors, result, options, node_weights, &
      edge_weights, stat, errmsg)
    use sluice_c_mpi, only: ik => c_int64_t, c_function => c_mpi_partition_csr64_f
    use sluice_support, only: address => address64
    include 'mpi_partition.inc'
  end subroutine

  subroutine partition_callback(comm, ranges, feeder, result, options, stat, errmsg)
    type(MPI_Comm), intent(in) :: comm
    integer(int64), intent(in) :: ranges(:)
    class(sluice_mpi_feeder), intent(inout), target :: feeder
    type(sluice_result), intent(inout) :: result
    type(sluice_options), intent(in) :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: status
    call result%destroy()
    status = SLUICE_OK
    call check_ranges(comm, ranges, status)
    call agree(comm, status)
    if (status == 0) status = c_mpi_partition_callback_f(comm%MPI_VAL, ranges, &
        c_funloc(call_feed), user_of(feeder), options%handle, result%handle)
    call report(status, stat, errmsg)
  end subroutine

  integer(c_int32_t) function call_feed(user, position, count, offsets, neighbors, node_weights, &
      edge_weights) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: position
    integer(c_int64_t), intent(inout) :: count
    type(c_ptr), intent(inout) :: offsets, neighbors, node_weights, edge_weights
    class(*), pointer :: callback
    type(sluice_mpi_rows), pointer :: kept
    type(sluice_mpi_rows) :: rows
    integer :: stat
    call_feed = 1
    callback => callback_of(user)
    select type (callback)
    class is (sluice_mpi_feeder)
      stat = 0
      call callback%feed(position, rows, stat)
      call_feed = stat
      if (stat == 0 .and. .not. (allocated(rows%offsets) .and. allocated(rows%neighbors))) then
        call_feed = SLUICE_ERROR_ARGUMENT
      end if
      if (call_feed == 0) call check_rows(rows%offsets, size(rows%neighbors, kind=int64), &
          rows%node_weights, rows%edge_weights, count, call_feed)
      if (call_feed /= 0) return
      kept => callback%latest_
      call move_alloc(rows%offsets, kept%offsets)
      call move_alloc(rows%neighbors, kept%neighbors)
      call move_alloc(rows%node_weights, kept%node_weights)
      call move_alloc(rows%edge_weights, kept%edge_weights)
      offsets = address64(kept%offsets)
      neighbors = address64(kept%neighbors)
      if (allocated(kept%node_weights)) node_weights = address64(kept%node_weights)
      if (allocated(kept%edge_weights)) edge_weights = address64(kept%edge_weights)
    end select
  end function

  subroutine check_rows(offsets, entries, node_weights, edge_weights, rows, status)
    integer(int64), intent(in) :: offsets(:), entries
    integer(int64), intent(in), optional :: node_weights(:), edge_weights(:)
    integer(int64), intent(out) :: rows
    integer(c_int32_t), intent(inout) :: status
    include 'check_rows.inc'
    include 'check_weights.inc'
  end subroutine

  subroutine partition_file(comm, path, result, options, stat, errmsg)
    type(MPI_Comm), intent(in) :: comm
    character(*), intent(in) :: path
    type(sluice_result), intent(inout) :: result
    type(sluice_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(sluice_options) :: scratch
    type(c_ptr) :: settings
    integer(c_int32_t) :: status
    call result%destroy()
    call resolve(options, scratch, settings, status)
    if (status == 0) status = c_mpi_partition_file_f(comm%MPI_VAL, trim(path)//c_null_char, &
        settings, result%handle)
    call scratch%destroy()
    call report(status, stat, errmsg)
  end subroutine

  ! Each rank passes the same whole graph, and gets the best clustering of all.
  subroutine cluster_input(comm, input, result, options, stat, errmsg)
    type(MPI_Comm), intent(in) :: comm
    type(sluice_input), intent(inout) :: input
    type(sluice_result), intent(inout) :: result
    type(sluice_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(sluice_options) :: scratch
    type(c_ptr) :: settings
    integer(c_int32_t) :: status
    call result%destroy()
    call resolve(options, scratch, settings, status)
    if (status == 0) status = c_mpi_cluster_f(comm%MPI_VAL, input%handle, settings, result%handle)
    call scratch%destroy()
    call report(status, stat, errmsg)
  end subroutine

  subroutine cluster_file(comm, path, result, options, stat, errmsg)
    type(MPI_Comm), intent(in) :: comm
    character(*), intent(in) :: path
    type(sluice_result), intent(inout) :: result
    type(sluice_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(sluice_options) :: scratch
    type(c_ptr) :: settings
    integer(c_int32_t) :: status
    call result%destroy()
    call resolve(options, scratch, settings, status)
    if (status == 0) status = c_mpi_cluster_file_f(comm%MPI_VAL, trim(path)//c_null_char, &
        settings, result%handle)
    call scratch%destroy()
    call report(status, stat, errmsg)
  end subroutine

  ! Each rank lists those that it sends to. The metric rank is its key for MPI_Comm_split.
  subroutine sluice_mpi_place_ranks(comm, partners, result, options, volumes, stat, errmsg)
    type(MPI_Comm), intent(in) :: comm
    integer(int32), intent(in) :: partners(:)
    type(sluice_result), intent(inout) :: result
    type(sluice_options), intent(in), optional :: options
    integer(int64), intent(in), optional, target, contiguous :: volumes(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(sluice_options) :: scratch
    type(c_ptr) :: settings
    integer(c_int32_t) :: status
    call result%destroy()
    call resolve(options, scratch, settings, status)
    if (present(volumes)) call require_size('volumes', size(volumes, kind=int64), &
        size(partners, kind=int64), status)
    call agree(comm, status)
    if (status == 0) status = c_mpi_place_ranks_f(comm%MPI_VAL, size(partners, kind=int64), &
        partners, address64(volumes), settings, result%handle)
    call scratch%destroy()
    call report(status, stat, errmsg)
  end subroutine

  ! Writes the ranks' results as one file.
  subroutine sluice_mpi_write(comm, result, path, stat, errmsg)
    type(MPI_Comm), intent(in) :: comm
    type(sluice_result), intent(in) :: result
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_mpi_result_write_f(comm%MPI_VAL, result%handle, trim(path)//c_null_char), stat, &
        errmsg)
  end subroutine

  ! Where this is false, the library says why.
  logical function usable(comm)
    type(MPI_Comm), intent(in) :: comm
    logical :: started, ended
    call MPI_Initialized(started)
    call MPI_Finalized(ended)
    usable = started .and. .not. ended .and. comm%MPI_VAL /= MPI_COMM_NULL%MPI_VAL
  end function

  subroutine check_ranges(comm, ranges, status, rows)
    type(MPI_Comm), intent(in) :: comm
    integer(int64), intent(in) :: ranges(:)
    integer(c_int32_t), intent(inout) :: status
    integer(int64), intent(in), optional :: rows
    integer :: rank, ranks
    if (.not. usable(comm)) return
    call MPI_Comm_rank(comm, rank)
    call MPI_Comm_size(comm, ranks)
    call require_size('ranges', size(ranges, kind=int64), ranks + 1_int64, status)
    if (status /= 0 .or. .not. present(rows)) return
    call require_size('offsets', rows + 1, ranges(rank + 2) - ranges(rank + 1) + 1, status)
  end subroutine

  ! Gives every rank the first rank's refusal, so that none is left waiting in the library.
  subroutine agree(comm, status)
    type(MPI_Comm), intent(in) :: comm
    integer(c_int32_t), intent(inout) :: status
    character(:), allocatable :: own
    character(160) :: message
    integer :: rank, first
    if (.not. usable(comm)) return
    call MPI_Comm_rank(comm, rank)
    first = merge(rank, huge(rank), status /= 0)
    call MPI_Allreduce(MPI_IN_PLACE, first, 1, MPI_INTEGER, MPI_MIN, comm)
    if (first == huge(rank)) return
    call copy_text(c_last_error(), own)
    write (message, '(a,i0,2a)') 'rank ', rank, ': ', own(:min(len(own), 140))
    call MPI_Bcast(message, len(message), MPI_CHARACTER, first, comm)
    status = refusal(SLUICE_ERROR_ARGUMENT, trim(message))
  end subroutine
end module
