! The C functions for the version, errors and options. An array that may be NULL is a c_ptr.
module sluice_c_options
  use, intrinsic :: iso_c_binding
  implicit none

  interface
    type(c_ptr) function c_version() bind(c, name='sluice_version')
      import
    end function

    integer(c_int32_t) function c_version_number() bind(c, name='sluice_version_number')
      import
    end function

    type(c_ptr) function c_last_error() bind(c, name='sluice_last_error')
      import
    end function

    integer(c_int32_t) function c_set_last_error(status, message) &
        bind(c, name='sluice_set_last_error')
      import
      integer(c_int32_t), value :: status
      character(kind=c_char), intent(in) :: message(*)
    end function

    integer(c_int32_t) function c_options_create(out) bind(c, name='sluice_options_create')
      import
      type(c_ptr), intent(out) :: out
    end function

    subroutine c_options_destroy(options) bind(c, name='sluice_options_destroy')
      import
      type(c_ptr), value :: options
    end subroutine

    integer(c_int32_t) function c_options_set(options, name, value) &
        bind(c, name='sluice_options_set')
      import
      type(c_ptr), value :: options, value
      character(kind=c_char), intent(in) :: name(*)
    end function

    integer(c_int32_t) function c_options_set_int(options, name, value) &
        bind(c, name='sluice_options_set_int')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: value
    end function

    integer(c_int32_t) function c_options_set_real(options, name, value) &
        bind(c, name='sluice_options_set_real')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
    end function

    integer(c_int32_t) function c_options_set_ints32(options, name, count, values) &
        bind(c, name='sluice_options_set_ints32')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in) :: values(*)
    end function

    integer(c_int32_t) function c_options_set_ints64(options, name, count, values) &
        bind(c, name='sluice_options_set_ints64')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: values(*)
    end function

    integer(c_int32_t) function c_options_set_reals(options, name, count, values) &
        bind(c, name='sluice_options_set_reals')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: values(*)
    end function

    integer(c_int32_t) function c_options_set_from_file(options, name, path, input) &
        bind(c, name='sluice_options_set_from_file')
      import
      type(c_ptr), value :: options, input
      character(kind=c_char), intent(in) :: name(*), path(*)
    end function

    integer(c_int32_t) function c_option_count() bind(c, name='sluice_option_count')
      import
    end function

    integer(c_int32_t) function c_option_describe(index, field, text) &
        bind(c, name='sluice_option_describe')
      import
      integer(c_int32_t), value :: index
      character(kind=c_char), intent(in) :: field(*)
      type(c_ptr), intent(out) :: text
    end function

    integer(c_int32_t) function c_options_set_progress(options, callback, user) &
        bind(c, name='sluice_options_set_progress')
      import
      type(c_ptr), value :: options, user
      type(c_funptr), value :: callback
    end function

    integer(c_int32_t) function c_options_set_assignment(options, callback, user) &
        bind(c, name='sluice_options_set_assignment')
      import
      type(c_ptr), value :: options, user
      type(c_funptr), value :: callback
    end function
  end interface
end module
