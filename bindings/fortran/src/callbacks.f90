! Callbacks are types to extend: the components are the callback's state. The object must have the
! TARGET attribute, and outlive the handles that it is given to.
module sluice_callbacks
  use sluice_support
  implicit none
  private
  public :: sluice_callback, sluice_progress, sluice_assignment, sluice_neighborhood
  public :: user_of, callback_of, call_progress, call_assignment, call_neighbors

  ! C can't hold a polymorphic pointer, so it gets the address of one inside the object.
  type :: back_pointer
    class(*), pointer :: object => null()
  end type

  type, abstract :: sluice_callback
    type(back_pointer), private :: link_ = back_pointer()
  end type

  type, abstract, extends(sluice_callback) :: sluice_progress
  contains
    procedure(progress_interface), deferred :: progress
  end type

  type, abstract, extends(sluice_callback) :: sluice_assignment
  contains
    procedure(assigned_interface), deferred :: assigned
  end type

  type, abstract, extends(sluice_callback) :: sluice_neighborhood
    integer(int64), allocatable, private :: latest_(:)
  contains
    procedure(neighbors_interface), deferred :: neighbors
  end type

  abstract interface
    ! done of total (or SLUICE_UNKNOWN) steps are over. cancel arrives false.
    subroutine progress_interface(self, phase, done, total, best, cancel)
      import
      class(sluice_progress), intent(inout) :: self
      character(*), intent(in) :: phase
      integer(int64), intent(in) :: done, total
      real(real64), intent(in) :: best
      logical, intent(inout) :: cancel
    end subroutine

    ! Delivers nodes as they are placed, and again whenever a live stream moves them.
    ! cancel arrives false.
    subroutine assigned_interface(self, nodes, blocks, cancel)
      import
      class(sluice_assignment), intent(inout) :: self
      integer(int64), intent(in) :: nodes(:)
      integer(int32), intent(in) :: blocks(:)
      logical, intent(inout) :: cancel
    end subroutine

    ! Lists a node's neighbours. stat arrives 0, and anything else means failure.
    subroutine neighbors_interface(self, node, list, stat)
      import
      class(sluice_neighborhood), intent(inout) :: self
      integer(int64), intent(in) :: node
      integer(int64), allocatable, intent(out) :: list(:)
      integer, intent(inout) :: stat
    end subroutine
  end interface

contains

  type(c_ptr) function user_of(callback)
    class(sluice_callback), intent(inout), target :: callback
    callback%link_%object => callback
    user_of = c_loc(callback%link_)
  end function

  function callback_of(user) result(callback)
    type(c_ptr), intent(in) :: user
    class(*), pointer :: callback
    type(back_pointer), pointer :: found
    call c_f_pointer(user, found)
    callback => found%object
  end function

  integer(c_int32_t) function call_progress(user, phase, done, total, best) bind(c, name='')
    type(c_ptr), value :: user, phase
    integer(c_int64_t), value :: done, total
    real(c_double), value :: best
    class(*), pointer :: callback
    character(:), allocatable :: text
    logical :: cancel
    cancel = .false.
    call copy_text(phase, text)
    callback => callback_of(user)
    select type (callback)
    class is (sluice_progress)
      call callback%progress(text, done, total, best, cancel)
    end select
    call_progress = merge(1, 0, cancel)
  end function

  integer(c_int32_t) function call_assignment(user, count, nodes, blocks) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: count
    integer(c_int64_t), intent(in) :: nodes(count)
    integer(c_int32_t), intent(in) :: blocks(count)
    class(*), pointer :: callback
    logical :: cancel
    cancel = .false.
    callback => callback_of(user)
    select type (callback)
    class is (sluice_assignment)
      call callback%assigned(nodes, blocks, cancel)
    end select
    call_assignment = merge(1, 0, cancel)
  end function

  integer(c_int32_t) function call_neighbors(user, node, degree, neighbors) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: node
    integer(c_int64_t), intent(out) :: degree
    type(c_ptr), intent(out) :: neighbors
    class(*), pointer :: callback
    integer(int64), allocatable :: list(:)
    integer :: stat
    stat = 0
    degree = 0
    neighbors = c_null_ptr
    callback => callback_of(user)
    select type (callback)
    class is (sluice_neighborhood)
      call callback%neighbors(node, list, stat)
      if (allocated(list)) then
        degree = size(list, kind=int64)
        call move_alloc(list, callback%latest_)
        neighbors = address64(callback%latest_)
      end if
    end select
    call_neighbors = stat
  end function
end module
