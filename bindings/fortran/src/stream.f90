module sluice_stream_m
  use sluice_support
  use sluice_c_inputs
  use sluice_options_m, only: sluice_options, resolve
  use sluice_result_m, only: sluice_result
  implicit none
  private
  public :: sluice_stream

  ! You push nodes, and get blocks back.
  type :: sluice_stream
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure, private :: push32, push64, push_csr32, push_csr64, push_edges32, push_edges64
    generic :: push => push32, push64
    generic :: push_csr => push_csr32, push_csr64
    generic :: push_edges => push_edges32, push_edges64
    procedure :: create, create_hypergraph, flush => flush_waiting, finish, next_pass
    procedure :: block => block_of, result => copy_result, destroy
    ! For algorithm live. A change that is refused leaves the stream as it was.
    procedure, private :: set_edges32, set_edges64, remove_edges32, remove_edges64
    procedure, private :: set_node_weights32, set_node_weights64, remove_nodes32, remove_nodes64
    generic :: set_edges => set_edges32, set_edges64
    generic :: remove_edges => remove_edges32, remove_edges64
    generic :: set_node_weights => set_node_weights32, set_node_weights64
    generic :: remove_nodes => remove_nodes32, remove_nodes64
    procedure :: set_blocks, save => save_stream, restore
  end type

contains

  ! A count that is left out is unknown.
  subroutine create(self, options, nodes, edges, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    type(sluice_options), intent(in) :: options
    class(*), intent(in), optional :: nodes, edges
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call self%destroy()
    call report(c_stream_create(options%handle, wide(nodes), wide(edges), self%handle), stat, &
        errmsg)
  end subroutine

  ! Nodes are pushed with their nets in place of neighbours.
  subroutine create_hypergraph(self, options, nodes, nets, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    type(sluice_options), intent(in) :: options
    class(*), intent(in), optional :: nodes, nets
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call self%destroy()
    call report(c_stream_create_hypergraph(options%handle, wide(nodes), wide(nets), self%handle), &
        stat, errmsg)
  end subroutine

  ! block is SLUICE_PENDING while the algorithm holds the node back.
  subroutine push64(self, node, neighbors, block, weight, edge_weights, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer(int64), intent(in) :: node
    integer(int64), intent(in), contiguous :: neighbors(:)
    integer(int32), intent(out), optional :: block
    integer(int64), intent(in), optional :: weight
    integer(int64), intent(in), optional, target, contiguous :: edge_weights(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: weights
    integer(int64) :: degree, own_weight
    integer(c_int32_t) :: status, placed
    status = SLUICE_OK
    degree = size(neighbors, kind=int64)
    own_weight = 1
    if (present(weight)) own_weight = weight
    weights = c_null_ptr
    if (present(edge_weights)) then
      call require_size('edge_weights', size(edge_weights, kind=int64), degree, status)
      weights = address64(edge_weights)
    end if
    if (status == 0) status = c_stream_push(self%handle, node, own_weight, degree, neighbors, &
        weights, placed)
    if (present(block)) block = SLUICE_PENDING
    if (present(block) .and. status == 0) block = placed
    call report(status, stat, errmsg)
  end subroutine

  subroutine push32(self, node, neighbors, block, weight, edge_weights, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer(int32), intent(in) :: node, neighbors(:)
    integer(int32), intent(out), optional :: block
    integer(int32), intent(in), optional :: weight, edge_weights(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(int64) :: few(128), own_weight  ! The usual push allocates nothing.
    own_weight = 1
    if (present(weight)) own_weight = weight
    if (present(edge_weights)) then
      call push64(self, int(node, int64), int(neighbors, int64), block, own_weight, &
          int(edge_weights, int64), stat, errmsg)
    else if (size(neighbors) <= size(few)) then
      few(:size(neighbors)) = neighbors
      call push64(self, int(node, int64), few(:size(neighbors)), block, own_weight, stat=stat, &
          errmsg=errmsg)
    else
      call push64(self, int(node, int64), int(neighbors, int64), block, own_weight, stat=stat, &
          errmsg=errmsg)
    end if
  end subroutine

  ! Pushes the nodes from first (or 1) on, or those in nodes: all or none. offsets may be a section
  ! of a longer array.
  subroutine push_csr32(self, offsets, neighbors, first, blocks, nodes, node_weights, &
      edge_weights, stat, errmsg)
    use sluice_c_inputs, only: ik => c_int32_t, c_function => c_stream_push_csr32
    use sluice_support, only: address => address32, address_of_blocks => address32
    include 'push_csr.inc'
  end subroutine

  subroutine push_csr64(self, offsets, neighbors, first, blocks, nodes, node_weights, &
      edge_weights, stat, errmsg)
    use sluice_c_inputs, only: ik => c_int64_t, c_function => c_stream_push_csr64
    use sluice_support, only: address => address64, address_of_blocks => address32
    include 'push_csr.inc'
  end subroutine

  ! Pushes the edges from(i) - to(i), all or none. They may come in any order, in either or both
  ! directions, and repeated.
  subroutine push_edges32(self, from, to, weights, stat, errmsg)
    use sluice_c_inputs, only: ik => c_int32_t, c_function => c_stream_push_edges32
    use sluice_support, only: address => address32
    include 'push_edges.inc'
  end subroutine

  subroutine push_edges64(self, from, to, weights, stat, errmsg)
    use sluice_c_inputs, only: ik => c_int64_t, c_function => c_stream_push_edges64
    use sluice_support, only: address => address64
    include 'push_edges.inc'
  end subroutine

  ! Places the nodes that are waiting. A live stream repairs its blocks and announces the moves, and
  ! stat may be SLUICE_UNBALANCED.
  subroutine flush_waiting(self, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_stream_flush(self%handle), stat, errmsg)
  end subroutine

  ! Ends the pass. stat may be SLUICE_UNBALANCED.
  subroutine finish(self, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_stream_finish(self%handle), stat, errmsg)
  end subroutine

  ! Starts another pass: push the same graph again to improve the result.
  subroutine next_pass(self, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_stream_next_pass(self%handle), stat, errmsg)
  end subroutine

  subroutine block_of(self, node, block, stat, errmsg)
    class(sluice_stream), intent(in) :: self
    class(*), intent(in) :: node
    integer(int32), intent(out) :: block
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_stream_block(self%handle, wide(node), block), stat, errmsg)
  end subroutine

  ! That of the finished pass. A live stream also has one from a flush until its next change.
  subroutine copy_result(self, result, stat, errmsg)
    class(sluice_stream), intent(in) :: self
    type(sluice_result), intent(inout) :: result
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call result%destroy()
    call report(c_stream_result(self%handle, result%handle), stat, errmsg)
  end subroutine

  ! Joins from(i) and to(i), in place of any edge that they had. Without weights, each weighs 1.
  subroutine set_edges64(self, from, to, weights, stat, errmsg)
    use sluice_c_inputs, only: ik => c_int64_t, c_function => c_stream_set_edges
    use sluice_support, only: address => address64
    include 'push_edges.inc'
  end subroutine

  subroutine set_edges32(self, from, to, weights, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer(int32), intent(in) :: from(:), to(:)
    integer(int32), intent(in), optional :: weights(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (present(weights)) then
      call set_edges64(self, int(from, int64), int(to, int64), int(weights, int64), stat, errmsg)
    else
      call set_edges64(self, int(from, int64), int(to, int64), stat=stat, errmsg=errmsg)
    end if
  end subroutine

  ! Leaves from(i) and to(i) without an edge, whether they had one or not.
  subroutine remove_edges64(self, from, to, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer(int64), intent(in), contiguous :: from(:), to(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(int64) :: edges
    integer(c_int32_t) :: status
    status = SLUICE_OK
    edges = size(from, kind=int64)
    call require_size('to', size(to, kind=int64), edges, status)
    if (status == 0) status = c_stream_remove_edges(self%handle, edges, from, to)
    call report(status, stat, errmsg)
  end subroutine

  subroutine remove_edges32(self, from, to, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer(int32), intent(in) :: from(:), to(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call remove_edges64(self, int(from, int64), int(to, int64), stat, errmsg)
  end subroutine

  subroutine set_node_weights64(self, nodes, weights, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer(int64), intent(in), contiguous :: nodes(:), weights(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(int64) :: node_count
    integer(c_int32_t) :: status
    status = SLUICE_OK
    node_count = size(nodes, kind=int64)
    call require_size('weights', size(weights, kind=int64), node_count, status)
    if (status == 0) status = c_stream_set_node_weights(self%handle, node_count, nodes, weights)
    call report(status, stat, errmsg)
  end subroutine

  subroutine set_node_weights32(self, nodes, weights, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer(int32), intent(in) :: nodes(:), weights(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call set_node_weights64(self, int(nodes, int64), int(weights, int64), stat, errmsg)
  end subroutine

  ! Removes nodes with their edges, which is not announced. Their ids may be pushed again.
  subroutine remove_nodes64(self, nodes, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer(int64), intent(in), contiguous :: nodes(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_stream_remove_nodes(self%handle, size(nodes, kind=int64), nodes), stat, errmsg)
  end subroutine

  subroutine remove_nodes32(self, nodes, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    integer(int32), intent(in) :: nodes(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call remove_nodes64(self, int(nodes, int64), stat, errmsg)
  end subroutine

  ! Changes the number of blocks, and flushes. They are equal unless target_weights gives a fraction
  ! for each. stat may be SLUICE_UNBALANCED.
  subroutine set_blocks(self, blocks, target_weights, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    class(*), intent(in) :: blocks
    real(real64), intent(in), optional, target, contiguous :: target_weights(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: fractions
    integer(int64) :: block_count
    integer(c_int32_t) :: status
    status = SLUICE_OK
    block_count = wide(blocks)
    fractions = c_null_ptr
    if (present(target_weights) .and. block_count > 0) then  ! The library refuses other counts.
      call require_size('target_weights', size(target_weights, kind=int64), block_count, status)
      if (status == 0) fractions = c_loc(target_weights)
    end if
    if (status == 0) status = c_stream_set_blocks(self%handle, block_count, fractions)
    call report(status, stat, errmsg)
  end subroutine

  ! Writes a file for restore. It replaces an earlier one only once it is whole.
  subroutine save_stream(self, path, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_stream_save(self%handle, trim(path)//c_null_char), stat, errmsg)
  end subroutine

  ! Makes a live stream that goes on as the saved one would have. The options that decide the blocks
  ! come from the file; options gives the callbacks, the threads and the limits on memory. Nothing
  ! is announced, so ask block for the blocks that the nodes have.
  subroutine restore(self, path, options, stat, errmsg)
    class(sluice_stream), intent(inout) :: self
    character(*), intent(in) :: path
    type(sluice_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(sluice_options) :: scratch
    type(c_ptr) :: handle
    integer(c_int32_t) :: status
    call self%destroy()
    call resolve(options, scratch, handle, status)
    if (status == 0) status = c_stream_restore(trim(path)//c_null_char, handle, self%handle)
    call scratch%destroy()
    call report(status, stat, errmsg)
  end subroutine

  subroutine destroy(self)
    class(sluice_stream), intent(inout) :: self
    call c_stream_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine
end module
