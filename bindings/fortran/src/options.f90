module sluice_options_m
  use sluice_support
  use sluice_callbacks
  implicit none
  private
  public :: sluice_options, sluice_option_count, sluice_option_describe, prepare, resolve, is_nodal

  ! Named options. A fresh variable holds the defaults.
  type :: sluice_options
    type(c_ptr) :: handle = c_null_ptr
    logical, private :: nodal = .false.  ! Decides how many weights a mesh needs.
  contains
    procedure, private :: set_text, set_logical, set_int32, set_int64, set_real32, set_real64
    procedure, private :: set_ints32, set_ints64, set_reals
    generic :: set => set_text, set_logical, set_int32, set_int64, set_real32, set_real64, &
        set_ints32, set_ints64, set_reals
    procedure :: reset, set_from_file, on_progress, on_assignment, destroy
  end type

contains

  integer function sluice_option_count()
    sluice_option_count = c_option_count()
  end function

  ! field is name, type, range, default, help or used-by; index counts from 1.
  subroutine sluice_option_describe(index, field, text, stat, errmsg)
    integer, intent(in) :: index
    character(*), intent(in) :: field
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: pointer
    integer(c_int32_t) :: status
    status = c_option_describe(int(index - 1, c_int32_t), trim(field)//c_null_char, pointer)
    if (status == 0) call copy_text(pointer, text)
    call report(status, stat, errmsg)
  end subroutine

  ! Before the option name is changed: makes the handle on first use, with base 1.
  integer(c_int32_t) function prepare(self, name) result(status)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name
    status = SLUICE_OK
    if (name == 'base') then
      status = refusal(SLUICE_ERROR_OPTION, 'in Fortran the base is always 1')
    else if (.not. c_associated(self%handle)) then
      status = c_options_create(self%handle)
      if (status == 0) status = c_options_set_int(self%handle, 'base'//c_null_char, 1_int64)
      if (status /= 0) call self%destroy()
    end if
  end function

  ! The handle for a call's optional options. C's own defaults are 0-based, so where there is none,
  ! it is made in scratch, which the caller destroys.
  subroutine resolve(options, scratch, handle, status)
    type(sluice_options), intent(in), optional :: options
    type(sluice_options), intent(out) :: scratch
    type(c_ptr), intent(out) :: handle
    integer(c_int32_t), intent(out) :: status
    status = SLUICE_OK
    handle = c_null_ptr
    if (present(options)) handle = options%handle
    if (c_associated(handle)) return
    status = prepare(scratch, '')
    handle = scratch%handle
  end subroutine

  logical function is_nodal(options)
    type(sluice_options), intent(in), optional :: options
    is_nodal = .false.
    if (present(options)) is_nodal = options%nodal
  end function

  subroutine set_text(self, name, value, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name, value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(kind=c_char), target :: text(len_trim(value) + 1)
    integer(c_int32_t) :: status
    text = transfer(trim(value)//c_null_char, text)
    status = prepare(self, name)
    if (status == 0) status = c_options_set(self%handle, trim(name)//c_null_char, c_loc(text))
    if (status == 0 .and. name == 'mesh-graph') self%nodal = value == 'nodal'
    call report(status, stat, errmsg)
  end subroutine

  subroutine set_logical(self, name, value, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name
    logical, intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call self%set(name, merge(1, 0, value), stat, errmsg)
  end subroutine

  subroutine set_int32(self, name, value, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name
    integer(int32), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call self%set(name, int(value, int64), stat, errmsg)
  end subroutine

  ! Through its decimal digits, so that 0.03 means 0.03, and not the nearest single-precision value.
  subroutine set_real32(self, name, value, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_float), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(16) :: digits
    real(real64) :: meant
    write (digits, '(es16.5e3)') value
    read (digits, *) meant
    call self%set(name, meant, stat, errmsg)
  end subroutine

  subroutine set_int64(self, name, value, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name
    integer(int64), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: status
    status = prepare(self, name)
    if (status == 0) status = c_options_set_int(self%handle, trim(name)//c_null_char, value)
    call report(status, stat, errmsg)
  end subroutine

  subroutine set_real64(self, name, value, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name
    real(real64), intent(in) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: status
    status = prepare(self, name)
    if (status == 0) status = c_options_set_real(self%handle, trim(name)//c_null_char, value)
    call report(status, stat, errmsg)
  end subroutine

  subroutine set_ints32(self, name, value, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name
    integer(int32), intent(in) :: value(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: status
    status = prepare(self, name)
    if (status == 0) status = c_options_set_ints32(self%handle, trim(name)//c_null_char, &
        size(value, kind=int64), value)
    call report(status, stat, errmsg)
  end subroutine

  subroutine set_ints64(self, name, value, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name
    integer(int64), intent(in) :: value(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: status
    status = prepare(self, name)
    if (status == 0) status = c_options_set_ints64(self%handle, trim(name)//c_null_char, &
        size(value, kind=int64), value)
    call report(status, stat, errmsg)
  end subroutine

  subroutine set_reals(self, name, value, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name
    real(real64), intent(in) :: value(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: status
    status = prepare(self, name)
    if (status == 0) status = c_options_set_reals(self%handle, trim(name)//c_null_char, &
        size(value, kind=int64), value)
    call report(status, stat, errmsg)
  end subroutine

  ! Restores an option's default.
  subroutine reset(self, name, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: status
    status = prepare(self, name)
    if (status == 0) status = c_options_set(self%handle, trim(name)//c_null_char, c_null_ptr)
    if (status == 0 .and. name == 'mesh-graph') self%nodal = .false.
    call report(status, stat, errmsg)
  end subroutine

  ! Reads a list. One of blocks belongs to an input: see its read_option.
  subroutine set_from_file(self, name, path, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    character(*), intent(in) :: name, path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: status
    status = prepare(self, name)
    if (status == 0) status = c_options_set_from_file(self%handle, trim(name)//c_null_char, &
        trim(path)//c_null_char, c_null_ptr)
    call report(status, stat, errmsg)
  end subroutine

  ! Without a callback, removes it.
  subroutine on_progress(self, callback, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    class(sluice_progress), intent(inout), optional, target :: callback
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: status
    status = prepare(self, '')
    if (status == 0 .and. present(callback)) then
      status = c_options_set_progress(self%handle, c_funloc(call_progress), user_of(callback))
    else if (status == 0) then
      status = c_options_set_progress(self%handle, c_null_funptr, c_null_ptr)
    end if
    call report(status, stat, errmsg)
  end subroutine

  ! Without a callback, removes it.
  subroutine on_assignment(self, callback, stat, errmsg)
    class(sluice_options), intent(inout) :: self
    class(sluice_assignment), intent(inout), optional, target :: callback
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: status
    status = prepare(self, '')
    if (status == 0 .and. present(callback)) then
      status = c_options_set_assignment(self%handle, c_funloc(call_assignment), user_of(callback))
    else if (status == 0) then
      status = c_options_set_assignment(self%handle, c_null_funptr, c_null_ptr)
    end if
    call report(status, stat, errmsg)
  end subroutine

  subroutine destroy(self)
    class(sluice_options), intent(inout) :: self
    call c_options_destroy(self%handle)
    self%handle = c_null_ptr
    self%nodal = .false.
  end subroutine
end module
