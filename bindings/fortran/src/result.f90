module sluice_result_m
  use sluice_support
  use sluice_c_runs
  implicit none
  private
  public :: sluice_result

  ! What a run delivers: blocks, if it has any, and figures, texts and arrays by name.
  type :: sluice_result
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure, private :: get_int32, get_int64, get_real, get_text, get_array
    generic :: get => get_int32, get_int64, get_real, get_text, get_array
    procedure :: blocks => all_blocks, copy_blocks, permutation, entry => list_entry
    procedure :: write => write_blocks, destroy
  end type

contains

  ! Each node's block or cluster. After an MPI call, those of the rank's own nodes. An id of a live
  ! stream that has no node has SLUICE_PENDING.
  subroutine all_blocks(self, blocks, stat, errmsg)
    class(sluice_result), intent(in) :: self
    integer(int32), allocatable, intent(out) :: blocks(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(int64) :: nodes
    integer(c_int32_t) :: status
    if (has_entry(self, 'ids')) then
      status = c_result_int(self%handle, 'ids'//c_null_char, nodes)
    else
      status = either_metric(self, 'own-nodes', 'nodes', nodes)
    end if
    if (status == 0) then
      allocate (blocks(nodes))
      status = c_result_blocks(self%handle, 1_int64, nodes, blocks)
    end if
    call report(status, stat, errmsg)
  end subroutine

  ! Fills an array with the blocks of the nodes from first on.
  subroutine copy_blocks(self, first, blocks, stat, errmsg)
    class(sluice_result), intent(in) :: self
    class(*), intent(in) :: first
    integer(int32), intent(out) :: blocks(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_result_blocks(self%handle, wide(first), size(blocks, kind=int64), blocks), &
        stat, errmsg)
  end subroutine

  ! Block b holds nodes(starts(b):starts(b + 1) - 1).
  subroutine permutation(self, nodes, starts, stat, errmsg)
    class(sluice_result), intent(in) :: self
    integer(int64), allocatable, intent(out) :: nodes(:), starts(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(int64) :: node_count, block_count
    integer(c_int32_t) :: status
    status = either_metric(self, 'own-nodes', 'nodes', node_count)
    if (status == 0) status = either_metric(self, 'clusters', 'blocks', block_count)
    if (status == 0) then
      allocate (nodes(node_count), starts(block_count + 1))
      status = c_result_permutation(self%handle, node_count, nodes, block_count + 1, starts)
    end if
    call report(status, stat, errmsg)
  end subroutine

  ! Looks through the entries, since asking for a missing one would replace the latest message.
  logical function has_entry(self, wanted)
    class(sluice_result), intent(in) :: self
    character(*), intent(in) :: wanted
    character(:), allocatable :: name
    integer :: index, kind, stat
    do index = 1, huge(index) - 1
      call self%entry(index, name, kind, stat)
      if (name == '' .or. name == wanted) exit
    end do
    has_entry = name /= ''
  end function

  integer(c_int32_t) function either_metric(self, preferred, usual, value) result(status)
    class(sluice_result), intent(in) :: self
    character(*), intent(in) :: preferred, usual
    integer(int64), intent(out) :: value
    if (has_entry(self, preferred)) then
      status = c_result_int(self%handle, preferred//c_null_char, value)
    else
      status = c_result_int(self%handle, usual//c_null_char, value)
    end if
  end function

  subroutine get_int32(self, name, value, stat, errmsg)
    class(sluice_result), intent(in) :: self
    character(*), intent(in) :: name
    integer(int32), intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(int64) :: whole
    integer(c_int32_t) :: status
    status = c_result_int(self%handle, trim(name)//c_null_char, whole)
    if (status == 0) then
      if (abs(whole) <= huge(value)) then
        value = int(whole, int32)
      else
        status = refusal(SLUICE_ERROR_ARGUMENT, trim(name)//' needs a 64-bit integer')
      end if
    end if
    call report(status, stat, errmsg)
  end subroutine

  subroutine get_int64(self, name, value, stat, errmsg)
    class(sluice_result), intent(in) :: self
    character(*), intent(in) :: name
    integer(int64), intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_result_int(self%handle, trim(name)//c_null_char, value), stat, errmsg)
  end subroutine

  subroutine get_real(self, name, value, stat, errmsg)
    class(sluice_result), intent(in) :: self
    character(*), intent(in) :: name
    real(real64), intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_result_real(self%handle, trim(name)//c_null_char, value), stat, errmsg)
  end subroutine

  subroutine get_text(self, name, value, stat, errmsg)
    class(sluice_result), intent(in) :: self
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: text
    integer(c_int32_t) :: status
    status = c_result_text(self%handle, trim(name)//c_null_char, text)
    if (status == 0) call copy_text(text, value)
    call report(status, stat, errmsg)
  end subroutine

  subroutine get_array(self, name, value, stat, errmsg)
    class(sluice_result), intent(in) :: self
    character(*), intent(in) :: name
    integer(int64), allocatable, intent(out) :: value(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: values
    integer(int64) :: count
    integer(c_int32_t) :: status
    status = c_result_array(self%handle, trim(name)//c_null_char, count, values)
    if (status == 0) call copy_array(values, count, value)
    call report(status, stat, errmsg)
  end subroutine

  ! Lists what the result holds, from index 1 on. Past the last, name is empty.
  subroutine list_entry(self, index, name, kind, stat, errmsg)
    class(sluice_result), intent(in) :: self
    integer, intent(in) :: index
    character(:), allocatable, intent(out) :: name
    integer, intent(out) :: kind
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: text
    integer(c_int32_t) :: status, c_kind
    status = c_result_entry(self%handle, int(index - 1, c_int32_t), text, c_kind)
    if (status /= 0) text = c_null_ptr
    call copy_text(text, name)
    kind = SLUICE_UNKNOWN
    if (c_associated(text)) kind = c_kind
    call report(status, stat, errmsg)
  end subroutine

  ! Writes one block a line. Files count blocks from 0, in every language.
  subroutine write_blocks(self, path, stat, errmsg)
    class(sluice_result), intent(in) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_result_write(self%handle, trim(path)//c_null_char), stat, errmsg)
  end subroutine

  subroutine destroy(self)
    class(sluice_result), intent(inout) :: self
    call c_result_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine
end module
