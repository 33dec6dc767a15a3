! For two ranks, each of which owns one triangle. Writes its files in the working directory.
module mpi_fixtures
  use fixtures
  use sluice_mpi
  implicit none

  type, extends(sluice_mpi_feeder) :: triangle_feeder
    integer :: first
  contains
    procedure :: feed => give_node
  end type

contains

  subroutine give_node(self, given, rows, stat)
    class(triangle_feeder), intent(inout) :: self
    integer(int64), intent(in) :: given
    type(sluice_mpi_rows), intent(out) :: rows
    integer, intent(inout) :: stat
    rows%offsets = offsets(self%first + given:self%first + given + 1)
    rows%neighbors = neighbors
    stat = 0
  end subroutine
end module

program two_ranks
  use mpi_f08
  use mpi_fixtures
  implicit none
  type(MPI_Comm) :: world
  type(triangle_feeder), target :: feeder
  type(sluice_options) :: options
  type(sluice_input) :: input
  type(sluice_result) :: result, measured
  integer, allocatable :: starts(:), ends(:), blocks(:), again(:)
  integer :: rank, first, cut, stat
  character(200) :: message

  call MPI_Init()
  world = MPI_COMM_WORLD
  call MPI_Comm_rank(world, rank)
  first = 3*rank + 1
  allocate (starts, source=offsets(first:first + 3) - offsets(first) + 1)
  allocate (ends, source=neighbors(offsets(first):offsets(first + 3) - 1))
  call options%set('blocks', 2)
  call input%from_csr(offsets, neighbors)

  call sluice_mpi_partition(world, [1, 4, 7], starts, ends, result, options)
  call result%blocks(blocks)
  call result%get('cut', cut)
  call sluice_mpi_write(world, result, 'mpi.blocks')
  call sluice_evaluate_file(input, 'mpi.blocks', measured)
  call expect(metric_is(measured, 'cut', cut), 'the cut is that of the written blocks')
  call expect(size(blocks) == 3 .and. minval(blocks) >= 1, "the blocks are the rank's own")

  call sluice_mpi_partition(world, int([1, 4, 7], int64), int(starts, int64), int(ends, int64), &
      result, options)
  call result%blocks(again)
  call expect(all(again == blocks), 'both kinds agree')
  feeder%first = first
  call sluice_mpi_partition(world, int([1, 4, 7], int64), feeder, result, options)
  call result%blocks(again)
  call expect(all(again == blocks), 'a callback agrees with arrays')

  if (rank == 0) call sluice_convert(input, 'mpi.graph')
  call MPI_Barrier(world)
  call sluice_mpi_partition(world, 'mpi.graph', result, options)
  call expect(metric_is(result, 'edges', 7), 'a file is partitioned')
  call sluice_mpi_cluster(world, 'mpi.graph', result)
  call expect(metric_is(result, 'clusters', 1), 'positive edges hold a file together')
  call sluice_mpi_cluster(world, input, result)
  call expect(metric_is(result, 'clusters', 1), 'positive edges hold an input together')

  call sluice_mpi_place_ranks(world, [1 - rank], result, volumes=[5_int64])
  call result%get('rank', first)
  call MPI_Allreduce(MPI_IN_PLACE, first, 1, MPI_INTEGER, MPI_SUM, world)
  call expect(first == 1, 'the new ranks are 0 and 1')

  call sluice_mpi_partition(world, [1, 4, 7], starts(:4 - rank), ends, result, options, &
      stat=stat, errmsg=message)
  call expect(stat == SLUICE_ERROR_ARGUMENT .and. index(message, 'rank 1: offsets has 3') == 1, &
      "one rank's short array is every rank's error")
  call MPI_Finalize()
end program
