! See ../drivers.sh.
module driven_graph
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use sluice
  implicit none
  integer, parameter :: chunk = 1000

  type, extends(sluice_feeder) :: graph
    integer :: nodes
    integer, allocatable :: offsets(:), neighbors(:), blocks(:)
  contains
    procedure :: feed => push_chunk
  end type

contains

  subroutine push_chunk(self, pushed, into, stat)
    class(graph), intent(inout) :: self
    integer(int64), intent(in) :: pushed
    type(sluice_stream), intent(inout) :: into
    integer, intent(inout) :: stat
    integer :: last
    last = min(self%nodes, int(pushed) + chunk)
    call into%push_csr(self%offsets(pushed + 1:last + 1), self%neighbors, pushed + 1, &
        self%blocks(pushed + 1:last), stat=stat)
  end subroutine
end module

program driver
  use driven_graph
  implicit none
  type(graph), target :: g
  type(sluice_options) :: options
  type(sluice_input) :: input
  integer(int64), allocatable :: wide(:)
  character(4096) :: argument
  integer :: repeats, unit, edges

  repeats = 0
  call get_command_argument(2, argument)
  if (argument /= '') read (argument, *) repeats
  call get_command_argument(1, argument)
  open (newunit=unit, file=argument, access='stream', status='old')
  read (unit) g%nodes
  allocate (g%offsets(g%nodes + 1), g%blocks(g%nodes))
  read (unit) g%offsets
  edges = g%offsets(g%nodes + 1)/2
  allocate (g%neighbors(2*edges))
  read (unit) g%neighbors
  g%offsets = g%offsets + 1
  g%neighbors = g%neighbors + 1
  allocate (wide, source=int(g%neighbors, int64))
  call options%set('blocks', 8)

  call stream_with(single=.true.)
  call stream_with(single=.false.)
  if (repeats == 0) then
    call input%from_callback(g, g%nodes, edges)
    call partition()
    call input%from_csr(g%offsets, g%neighbors)
    call partition()
  end if

contains

  subroutine stream_with(single)
    logical, intent(in) :: single
    type(sluice_stream) :: stream
    integer(int64) :: v, start, now, rate, best
    integer :: run, stat
    best = huge(best)
    do run = 1, max(repeats, 1)
      call stream%create(options, g%nodes, edges)
      call system_clock(start, rate)
      if (single) then
        do v = 1, g%nodes
          call stream%push(v, wide(g%offsets(v):g%offsets(v + 1) - 1), g%blocks(v))
        end do
      else
        do v = 0, g%nodes - 1, chunk
          call g%feed(v, stream, stat)
        end do
      end if
      call system_clock(now)
      best = min(best, now - start)
      call stream%finish()
    end do
    call stream%destroy()
    if (repeats > 0) write (*, '(f0.3,1x)', advance='no') 1e9_real64*best/rate/g%nodes
    if (repeats == 0) print '(*(i0,:,1x))', g%blocks - 1
  end subroutine

  subroutine partition()
    type(sluice_result) :: result
    integer, allocatable :: blocks(:)
    call sluice_partition(input, result, options)
    call result%blocks(blocks)
    print '(*(i0,:,1x))', blocks - 1
    call result%destroy()
  end subroutine
end program
