module fixtures
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use sluice
  implicit none

  ! The triangles 1 2 3 and 4 5 6, joined by the edge 3 - 4.
  integer, target :: offsets(7) = [1, 3, 5, 8, 11, 13, 15]
  integer, target :: neighbors(14) = [2, 3, 1, 3, 1, 2, 4, 3, 5, 6, 4, 6, 4, 5]

  type, extends(sluice_feeder) :: barbell_feeder
    integer :: failure = 0, shift = 0
  contains
    procedure :: feed
  end type

  type, extends(sluice_neighborhood) :: barbell_lookup
    integer :: failure = 0
  contains
    procedure :: neighbors => look_up
  end type

  type, extends(sluice_assignment) :: recorder
    integer :: blocks(6) = 0
    logical :: cancels = .false.
  contains
    procedure :: assigned
  end type

  type, extends(sluice_progress) :: canceller
    logical :: sensible = .false.
  contains
    procedure :: progress
  end type

contains

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (holds) return
    print '(4a)', 'failed: ', what, '; the latest message is: ', sluice_last_error()
    error stop 2
  end subroutine

  logical function metric_is(result, name, expected)
    type(sluice_result), intent(in) :: result
    character(*), intent(in) :: name
    integer, intent(in) :: expected
    integer :: value
    call result%get(name, value)
    metric_is = value == expected
  end function

  logical function array_is(result, name, expected)
    type(sluice_result), intent(in) :: result
    character(*), intent(in) :: name
    integer, intent(in) :: expected(:)
    integer(int64), allocatable :: values(:)
    call result%get(name, values)
    array_is = size(values) == size(expected)
    if (array_is) array_is = all(values == expected)
  end function

  subroutine feed(self, pushed, into, stat)
    class(barbell_feeder), intent(inout) :: self
    integer(int64), intent(in) :: pushed
    type(sluice_stream), intent(inout) :: into
    integer, intent(inout) :: stat
    stat = self%failure
    if (stat /= 0 .or. pushed == 6) return
    call into%push_csr(offsets(pushed + 1:pushed + 3), neighbors + self%shift, pushed + 1, &
        stat=stat)
  end subroutine

  subroutine look_up(self, node, list, stat)
    class(barbell_lookup), intent(inout) :: self
    integer(int64), intent(in) :: node
    integer(int64), allocatable, intent(out) :: list(:)
    integer, intent(inout) :: stat
    stat = self%failure
    list = neighbors(offsets(node):offsets(node + 1) - 1)
  end subroutine

  subroutine assigned(self, nodes, blocks, cancel)
    class(recorder), intent(inout) :: self
    integer(int64), intent(in) :: nodes(:)
    integer(int32), intent(in) :: blocks(:)
    logical, intent(inout) :: cancel
    self%blocks(nodes) = blocks
    cancel = self%cancels
  end subroutine

  subroutine progress(self, phase, done, total, best, cancel)
    class(canceller), intent(inout) :: self
    character(*), intent(in) :: phase
    integer(int64), intent(in) :: done, total
    real(real64), intent(in) :: best
    logical, intent(inout) :: cancel
    self%sensible = len(phase) > 0 .and. (done <= total .or. total < 0) .and. abs(best) < 1
    cancel = .true.
  end subroutine
end module
