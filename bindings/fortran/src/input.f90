module sluice_input_m
  use sluice_support
  use sluice_c_inputs
  use sluice_callbacks, only: sluice_callback, user_of, callback_of
  use sluice_options_m
  use sluice_stream_m, only: sluice_stream
  implicit none
  private
  public :: sluice_input, sluice_feeder

  ! A graph that the library reads by itself, for any number of runs.
  type :: sluice_input
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure, private :: from_csr32, from_csr64, from_real_csr32, from_real_csr64
    procedure, private :: from_hypergraph32, from_hypergraph64, from_mesh32, from_mesh64
    procedure, private :: add_constraint32, add_constraint64
    generic :: from_csr => from_csr32, from_csr64
    generic :: from_real_csr => from_real_csr32, from_real_csr64
    generic :: from_hypergraph => from_hypergraph32, from_hypergraph64
    generic :: from_mesh => from_mesh32, from_mesh64
    generic :: add_constraint => add_constraint32, add_constraint64
    procedure :: from_callback, from_hypergraph_callback, from_file
    procedure :: count => count_of, node_name, find_node, read_nodes, read_option, destroy
  end type

  type, abstract, extends(sluice_callback) :: sluice_feeder
  contains
    procedure(feed_interface), deferred :: feed
  end type

  abstract interface
    ! Pushes any number of nodes, after the `pushed` so far: 0 starts a pass, and pushing none ends
    ! it. stat arrives 0, and anything else means failure.
    subroutine feed_interface(self, pushed, into, stat)
      import
      class(sluice_feeder), intent(inout) :: self
      integer(int64), intent(in) :: pushed
      type(sluice_stream), intent(inout) :: into
      integer, intent(inout) :: stat
    end subroutine
  end interface

contains

  ! Borrows the arrays: keep them, unchanged, while the input is used.
  subroutine from_csr32(self, offsets, neighbors, node_weights, edge_weights, stat, errmsg)
    use sluice_c_inputs, only: ik => c_int32_t, c_function => c_input_from_csr32
    use sluice_support, only: address => address32
    include 'from_csr.inc'
  end subroutine

  subroutine from_csr64(self, offsets, neighbors, node_weights, edge_weights, stat, errmsg)
    use sluice_c_inputs, only: ik => c_int64_t, c_function => c_input_from_csr64
    use sluice_support, only: address => address64
    include 'from_csr.inc'
  end subroutine

  ! Real edge weights of either sign, for sluice_cluster.
  subroutine from_real_csr32(self, offsets, neighbors, edge_weights, stat, errmsg)
    use sluice_c_inputs, only: ik => c_int32_t, c_function => c_input_from_real_csr32
    include 'from_real_csr.inc'
  end subroutine

  subroutine from_real_csr64(self, offsets, neighbors, edge_weights, stat, errmsg)
    use sluice_c_inputs, only: ik => c_int64_t, c_function => c_input_from_real_csr64
    include 'from_real_csr.inc'
  end subroutine

  ! columns counts what the rows list: the nodes with SLUICE_BY_NET, the nets with SLUICE_BY_NODE.
  subroutine from_hypergraph32(self, layout, columns, offsets, pins, node_weights, net_weights, &
      stat, errmsg)
    use sluice_c_inputs, only: ik => c_int32_t, c_function => c_input_from_hypergraph32
    use sluice_support, only: address => address32
    include 'from_hypergraph.inc'
  end subroutine

  subroutine from_hypergraph64(self, layout, columns, offsets, pins, node_weights, net_weights, &
      stat, errmsg)
    use sluice_c_inputs, only: ik => c_int64_t, c_function => c_input_from_hypergraph64
    use sluice_support, only: address => address64
    include 'from_hypergraph.inc'
  end subroutine

  ! weights are for the graph that the option mesh-graph chooses: by default, one for each element.
  subroutine from_mesh32(self, mesh_nodes, offsets, element_nodes, options, weights, stat, errmsg)
    use sluice_c_inputs, only: ik => c_int32_t, c_function => c_input_from_mesh32
    use sluice_support, only: address => address32
    include 'from_mesh.inc'
  end subroutine

  subroutine from_mesh64(self, mesh_nodes, offsets, element_nodes, options, weights, stat, errmsg)
    use sluice_c_inputs, only: ik => c_int64_t, c_function => c_input_from_mesh64
    use sluice_support, only: address => address64
    include 'from_mesh.inc'
  end subroutine

  ! A count that is left out is unknown.
  subroutine from_callback(self, feeder, nodes, edges, stat, errmsg)
    class(sluice_input), intent(inout) :: self
    class(sluice_feeder), intent(inout), target :: feeder
    class(*), intent(in), optional :: nodes, edges
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call self%destroy()
    call report(c_input_from_callback(wide(nodes), wide(edges), c_funloc(call_feed), &
        user_of(feeder), self%handle), stat, errmsg)
  end subroutine

  subroutine from_hypergraph_callback(self, feeder, nodes, nets, stat, errmsg)
    class(sluice_input), intent(inout) :: self
    class(sluice_feeder), intent(inout), target :: feeder
    class(*), intent(in), optional :: nodes, nets
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call self%destroy()
    call report(c_input_from_hypergraph_callback(wide(nodes), wide(nets), c_funloc(call_feed), &
        user_of(feeder), self%handle), stat, errmsg)
  end subroutine

  integer(c_int32_t) function call_feed(user, position, into) bind(c, name='')
    type(c_ptr), value :: user, into
    integer(c_int64_t), value :: position
    class(*), pointer :: callback
    type(sluice_stream) :: stream
    integer :: stat
    stat = 0
    stream%handle = into
    callback => callback_of(user)
    select type (callback)
    class is (sluice_feeder)
      call callback%feed(position, stream, stat)
    end select
    call_feed = stat
  end function

  subroutine from_file(self, path, options, stat, errmsg)
    class(sluice_input), intent(inout) :: self
    character(*), intent(in) :: path
    type(sluice_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(sluice_options) :: scratch
    type(c_ptr) :: settings
    integer(c_int32_t) :: status
    call self%destroy()
    call resolve(options, scratch, settings, status)
    if (status == 0) status = c_input_from_file(trim(path)//c_null_char, settings, self%handle)
    call scratch%destroy()
    call report(status, stat, errmsg)
  end subroutine

  ! Adds a further weight for each node, which multilevel balances as well.
  subroutine add_constraint64(self, weights, stat, errmsg)
    class(sluice_input), intent(inout) :: self
    integer(int64), intent(in) :: weights(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_input_add_constraint(self%handle, size(weights, kind=int64), weights), stat, &
        errmsg)
  end subroutine

  subroutine add_constraint32(self, weights, stat, errmsg)
    class(sluice_input), intent(inout) :: self
    integer(int32), intent(in) :: weights(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call self%add_constraint(int(weights, int64), stat, errmsg)
  end subroutine

  ! name is nodes, edges, nets, constraints or hypergraph. value may be SLUICE_UNKNOWN.
  subroutine count_of(self, name, value, stat, errmsg)
    class(sluice_input), intent(in) :: self
    character(*), intent(in) :: name
    integer(int64), intent(out) :: value
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_input_count(self%handle, trim(name)//c_null_char, value), stat, errmsg)
  end subroutine

  ! The id that the input's file gives a node.
  subroutine node_name(self, node, name, stat, errmsg)
    class(sluice_input), intent(inout) :: self
    class(*), intent(in) :: node
    character(:), allocatable, intent(out) :: name
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: text
    integer(c_int32_t) :: status
    status = c_input_node_name(self%handle, wide(node), text)
    if (status == 0) call copy_text(text, name)
    call report(status, stat, errmsg)
  end subroutine

  subroutine find_node(self, name, node, stat, errmsg)
    class(sluice_input), intent(inout) :: self
    character(*), intent(in) :: name
    integer(int64), intent(out) :: node
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call report(c_input_find_node(self%handle, trim(name)//c_null_char, node), stat, errmsg)
  end subroutine

  ! Reads a file of such ids.
  subroutine read_nodes(self, path, nodes, stat, errmsg)
    class(sluice_input), intent(inout) :: self
    character(*), intent(in) :: path
    integer(int64), allocatable, intent(out) :: nodes(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: values
    integer(int64) :: count
    integer(c_int32_t) :: status
    status = c_input_read_nodes(self%handle, trim(path)//c_null_char, count, values)
    if (status == 0) call copy_array(values, count, nodes)
    call report(status, stat, errmsg)
  end subroutine

  ! Sets an option such as fixed-blocks from a file of blocks for this input.
  subroutine read_option(self, options, name, path, stat, errmsg)
    class(sluice_input), intent(inout) :: self
    type(sluice_options), intent(inout) :: options
    character(*), intent(in) :: name, path
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: status
    status = prepare(options, name)
    if (status == 0) status = c_options_set_from_file(options%handle, trim(name)//c_null_char, &
        trim(path)//c_null_char, self%handle)
    call report(status, stat, errmsg)
  end subroutine

  subroutine destroy(self)
    class(sluice_input), intent(inout) :: self
    call c_input_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine
end module
