! Live streams. Writes a checkpoint in the working directory.
module live_fixtures
  use fixtures
  implicit none
  integer, parameter :: side = 20, cells = side**2

  ! A caller who applies the announcements.
  type, extends(sluice_assignment) :: follower
    integer :: owners(cells) = SLUICE_PENDING, heard = 0
  contains
    procedure :: assigned => follow
  end type

contains

  subroutine follow(self, nodes, blocks, cancel)
    class(follower), intent(inout) :: self
    integer(int64), intent(in) :: nodes(:)
    integer(int32), intent(in) :: blocks(:)
    logical, intent(inout) :: cancel
    self%owners(nodes) = blocks
    self%heard = self%heard + size(nodes)
    cancel = .false.
  end subroutine

  ! Pushes some cells of a square grid, each with its earlier neighbours.
  subroutine grow(stream, first, last)
    type(sluice_stream), intent(inout) :: stream
    integer, intent(in) :: first, last
    integer :: cell
    do cell = first, last
      call stream%push(cell, pack([cell - side, cell - 1], [cell > side, mod(cell, side) /= 1]))
    end do
  end subroutine

  function blocks_of(stream) result(blocks)
    type(sluice_stream), intent(in) :: stream
    integer :: blocks(cells), cell
    do cell = 1, cells
      call stream%block(cell, blocks(cell))
    end do
  end function
end module

program live_test
  use live_fixtures
  implicit none
  type(sluice_options) :: options
  type(sluice_stream) :: stream
  type(sluice_result) :: result
  integer :: stat
  character(200) :: message

  call announcements_give_the_librarys_state()
  call changes_of_32_bits_are_taken()
  call changes_of_64_bits_are_taken()
  call a_result_covers_every_id()
  call an_unbalanced_repair_is_reported()
  call a_restored_stream_goes_on_identically()

  call options%destroy()
  call stream%destroy()
  call result%destroy()

contains

  subroutine expect_error(status, words)
    integer, intent(in) :: status
    character(*), intent(in) :: words
    call expect(stat == status .and. index(message, words) > 0, 'an error says '//words)
  end subroutine

  subroutine make_live(blocks)
    integer, intent(in) :: blocks
    call options%destroy()
    call options%set('algorithm', 'live')
    call options%set('blocks', blocks)
  end subroutine

  ! A metric of the stream after a flush.
  integer function flushed(name)
    character(*), intent(in) :: name
    call stream%flush()
    call stream%result(result)
    call result%get(name, flushed)
  end function

  subroutine announcements_give_the_librarys_state()
    type(follower), target :: caller
    integer :: first
    call make_live(4)
    call options%set('move-price', 0.1)
    call options%set('repair-after', 0.5)
    call options%on_assignment(caller)
    call stream%create(options)
    do first = 1, cells, side
      call grow(stream, first, first + side - 1)
      call expect(all(caller%owners == blocks_of(stream)), 'the owners follow the pushes')
    end do
    call stream%flush(stat)
    call expect(stat == SLUICE_OK, 'a flush balances the blocks')
    call expect(minval(caller%owners) == 1 .and. maxval(caller%owners) == 4, 'blocks count from 1')
    call stream%set_blocks(2, [0.25_real64, 0.75_real64])
    call expect(all(caller%owners == blocks_of(stream)), 'the owners follow the moves')
    call expect(abs(count(caller%owners == 1) - cells/4) <= 10, 'the target weights count')
    call stream%result(result)
    call expect(metric_is(result, 'moves', caller%heard - cells), 'each move is announced once')
    call stream%destroy()
  end subroutine

  subroutine changes_of_32_bits_are_taken()
    integer, parameter :: ik = int32
    include 'changes.inc'
  end subroutine

  subroutine changes_of_64_bits_are_taken()
    integer, parameter :: ik = int64
    include 'changes.inc'
  end subroutine

  subroutine a_result_covers_every_id()
    integer, allocatable :: blocks(:)
    integer :: nodes, id
    call make_live(1)
    call stream%create(options)
    id = 0
    do nodes = 1, 10
      id = id + nodes
      call stream%push(id, [integer ::])
      call expect(flushed('nodes') == nodes, 'ids without a node are not counted')
      call result%blocks(blocks)
      call expect(size(blocks) == id, 'the blocks reach the last id')
      call expect(count(blocks == SLUICE_PENDING) == id - nodes, 'the gaps are pending')
    end do
  end subroutine

  subroutine an_unbalanced_repair_is_reported()
    integer, allocatable :: blocks(:)
    call make_live(2)
    call options%set('max-moves', 0)
    call stream%create(options)
    call grow(stream, 1, cells)
    call stream%set_node_weights([1], [10*cells])
    call stream%flush(stat, message)
    call expect_error(SLUICE_UNBALANCED, 'node 1 ')
    call stream%set_blocks(3, stat=stat, errmsg=message)
    call expect_error(SLUICE_UNBALANCED, 'node 1 ')
    call expect(flushed('moves') == 0, 'without stat, the program goes on')
    call result%blocks(blocks)
    call expect(index(sluice_last_error(), 'node 1 ') > 0, 'reading the blocks keeps the message')
  end subroutine

  subroutine a_restored_stream_goes_on_identically()
    character(*), parameter :: path = 'grid.sluice  '
    type(follower), target :: first, second
    type(sluice_stream) :: restored
    integer :: unit
    call make_live(4)
    call options%on_assignment(first)
    call stream%create(options)
    call grow(stream, 1, cells/2)
    call stream%save(path)
    first%heard = 0

    call restored%restore(path)
    second%owners = blocks_of(restored)
    call expect(all(second%owners == first%owners), 'without options, it still counts from 1')
    call make_live(5)
    call restored%restore(path, options, stat, message)
    call expect_error(SLUICE_ERROR_OPTION, 'blocks')
    call options%destroy()
    call options%on_assignment(second)
    call restored%restore(path, options)
    call options%destroy()
    call expect(second%heard == 0, 'restoring announces nothing')

    call grow(stream, cells/2 + 1, cells)
    call grow(restored, cells/2 + 1, cells)
    call stream%set_blocks(5)
    call restored%set_blocks(5)
    call expect(second%heard == first%heard, 'both streams announce as much')
    call expect(all(second%owners == first%owners), 'both streams give the same blocks')
    call expect(all(second%owners == blocks_of(restored)), 'the owners follow a restored stream')

    open (newunit=unit, file=path, status='old')
    close (unit, status='delete')
    call restored%restore(path, stat=stat, errmsg=message)
    call expect_error(SLUICE_ERROR_IO, trim(path))
    call stream%destroy()
  end subroutine
end program
