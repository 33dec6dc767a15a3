! Statuses, error reporting, and conversions between Fortran's values and C's.
module sluice_support
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit, int32, int64, real64
  use sluice_c_options
  implicit none

  integer, parameter :: SLUICE_OK = 0, SLUICE_UNBALANCED = 1, SLUICE_ERROR_ARGUMENT = -1, &
      SLUICE_ERROR_OPTION = -2, SLUICE_ERROR_INPUT = -3, SLUICE_ERROR_STATE = -4, &
      SLUICE_ERROR_IO = -5, SLUICE_ERROR_MEMORY = -6, SLUICE_ERROR_CANCELLED = -7, &
      SLUICE_ERROR_CALLBACK = -8, SLUICE_ERROR_INTERNAL = -9
  integer, parameter :: SLUICE_UNKNOWN = -1, SLUICE_PENDING = -1
  integer, parameter :: SLUICE_BY_NODE = 0, SLUICE_BY_NET = 1
  integer, parameter :: SLUICE_KIND_INT = 0, SLUICE_KIND_REAL = 1, SLUICE_KIND_TEXT = 2, &
      SLUICE_KIND_ARRAY = 3

  interface
    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  function sluice_version() result(version)
    character(:), allocatable :: version
    call copy_text(c_version(), version)
  end function

  ! major * 10000 + minor * 100 + patch.
  integer function sluice_version_number()
    sluice_version_number = c_version_number()
  end function

  ! The whole message of this thread's latest status other than SLUICE_OK.
  function sluice_last_error() result(message)
    character(:), allocatable :: message
    call copy_text(c_last_error(), message)
  end function

  ! Ends each public procedure. As with ALLOCATE, an error stops the program if stat is absent.
  subroutine report(status, stat, errmsg)
    integer(c_int32_t), intent(in) :: status
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (present(stat)) stat = status
    if (status /= SLUICE_OK) call explain(status < 0 .and. .not. present(stat), errmsg)
  end subroutine

  subroutine explain(fatal, errmsg)
    logical, intent(in) :: fatal
    character(*), intent(inout), optional :: errmsg
    character(:), allocatable :: message
    call copy_text(c_last_error(), message)
    if (present(errmsg)) errmsg = message
    if (.not. fatal) return
    write (error_unit, '(2a)') 'sluice: ', message
    error stop 1
  end subroutine

  ! An error of the module's own, which reads like one of the library's.
  integer(c_int32_t) function refusal(status, message)
    integer, intent(in) :: status
    character(*), intent(in) :: message
    refusal = c_set_last_error(int(status, c_int32_t), message//c_null_char)
  end function

  ! Sets status if an array's size is not the one needed.
  subroutine require_size(name, actual, needed, status)
    character(*), intent(in) :: name
    integer(int64), intent(in) :: actual, needed
    integer(c_int32_t), intent(inout) :: status
    character(100) :: message
    if (actual == needed) return
    write (message, '(2a,i0,a,i0)') name, ' has ', actual, ' values, but needs ', needed
    status = refusal(SLUICE_ERROR_ARGUMENT, trim(message))
  end subroutine

  ! Sets status if the last offset lies beyond the entries. The library checks the others.
  subroutine require_entries(last_offset, entries, status)
    integer(int64), intent(in) :: last_offset, entries
    integer(c_int32_t), intent(inout) :: status
    character(100) :: message
    if (last_offset <= entries + 1) return
    write (message, '(a,i0,a,i0,a)') 'the offsets end at ', last_offset, ', but there are only ', &
        entries, ' entries'
    status = refusal(SLUICE_ERROR_ARGUMENT, trim(message))
  end subroutine

  ! A count or an id of either kind. Any other type gives a value that the library refuses.
  integer(int64) function wide(number)
    class(*), intent(in), optional :: number
    wide = SLUICE_UNKNOWN
    if (.not. present(number)) return
    select type (number)
    type is (integer(int32))
      wide = number
    type is (integer(int64))
      wide = number
    class default
      wide = -huge(wide)
    end select
  end function

  ! Null for an absent or empty array. The caller's array must be a contiguous target.
  type(c_ptr) function address32(array)
    integer(int32), intent(in), optional, target, contiguous :: array(:)
    address32 = c_null_ptr
    if (.not. present(array)) return
    if (size(array, kind=int64) > 0) address32 = c_loc(array)
  end function

  type(c_ptr) function address64(array)
    integer(int64), intent(in), optional, target, contiguous :: array(:)
    address64 = c_null_ptr
    if (.not. present(array)) return
    if (size(array, kind=int64) > 0) address64 = c_loc(array)
  end function

  ! A subroutine, because gfortran keeps the length of a function's string in static memory.
  subroutine copy_text(pointer, text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer(c_size_t) :: i, length
    length = 0
    if (c_associated(pointer)) length = c_strlen(pointer)
    allocate (character(length) :: text)
    if (length > 0) call c_f_pointer(pointer, letters, [length])
    do i = 1, length
      text(i:i) = letters(i)
    end do
  end subroutine

  subroutine copy_array(pointer, count, values)
    type(c_ptr), intent(in) :: pointer
    integer(int64), intent(in) :: count
    integer(int64), allocatable, intent(out) :: values(:)
    integer(int64), pointer :: view(:)
    allocate (values(count))
    if (count == 0) return
    call c_f_pointer(pointer, view, [count])
    values(:) = view
  end subroutine
end module
