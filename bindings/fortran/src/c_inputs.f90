! The C functions for streams and inputs. An array that may be NULL is a c_ptr.
module sluice_c_inputs
  use, intrinsic :: iso_c_binding
  implicit none

  interface
    integer(c_int32_t) function c_stream_create(options, nodes, edges, out) &
        bind(c, name='sluice_stream_create')
      import
      type(c_ptr), value :: options
      integer(c_int64_t), value :: nodes, edges
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_stream_create_hypergraph(options, nodes, nets, out) &
        bind(c, name='sluice_stream_create_hypergraph')
      import
      type(c_ptr), value :: options
      integer(c_int64_t), value :: nodes, nets
      type(c_ptr), intent(out) :: out
    end function

    subroutine c_stream_destroy(stream) bind(c, name='sluice_stream_destroy')
      import
      type(c_ptr), value :: stream
    end subroutine

    integer(c_int32_t) function c_stream_push(stream, node, weight, degree, neighbors, &
        edge_weights, block) bind(c, name='sluice_stream_push')
      import
      type(c_ptr), value :: stream, edge_weights
      integer(c_int64_t), value :: node, weight, degree
      integer(c_int64_t), intent(in) :: neighbors(*)
      integer(c_int32_t), intent(out) :: block
    end function

    integer(c_int32_t) function c_stream_push_csr32(stream, first, count, nodes, offsets, &
        neighbors, node_weights, edge_weights, blocks) bind(c, name='sluice_stream_push_csr32')
      import
      type(c_ptr), value :: stream, nodes, node_weights, edge_weights, blocks
      integer(c_int64_t), value :: first, count
      integer(c_int32_t), intent(in) :: offsets(*), neighbors(*)
    end function

    integer(c_int32_t) function c_stream_push_csr64(stream, first, count, nodes, offsets, &
        neighbors, node_weights, edge_weights, blocks) bind(c, name='sluice_stream_push_csr64')
      import
      type(c_ptr), value :: stream, nodes, node_weights, edge_weights, blocks
      integer(c_int64_t), value :: first, count
      integer(c_int64_t), intent(in) :: offsets(*), neighbors(*)
    end function

    integer(c_int32_t) function c_stream_push_edges32(stream, count, from, to, weights) &
        bind(c, name='sluice_stream_push_edges32')
      import
      type(c_ptr), value :: stream, weights
      integer(c_int64_t), value :: count
      integer(c_int32_t), intent(in) :: from(*), to(*)
    end function

    integer(c_int32_t) function c_stream_push_edges64(stream, count, from, to, weights) &
        bind(c, name='sluice_stream_push_edges64')
      import
      type(c_ptr), value :: stream, weights
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: from(*), to(*)
    end function

    integer(c_int32_t) function c_stream_flush(stream) bind(c, name='sluice_stream_flush')
      import
      type(c_ptr), value :: stream
    end function

    integer(c_int32_t) function c_stream_finish(stream) bind(c, name='sluice_stream_finish')
      import
      type(c_ptr), value :: stream
    end function

    integer(c_int32_t) function c_stream_next_pass(stream) &
        bind(c, name='sluice_stream_next_pass')
      import
      type(c_ptr), value :: stream
    end function

    integer(c_int32_t) function c_stream_block(stream, node, block) &
        bind(c, name='sluice_stream_block')
      import
      type(c_ptr), value :: stream
      integer(c_int64_t), value :: node
      integer(c_int32_t), intent(out) :: block
    end function

    integer(c_int32_t) function c_stream_result(stream, out) &
        bind(c, name='sluice_stream_result')
      import
      type(c_ptr), value :: stream
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_stream_set_edges(stream, count, from, to, weights) &
        bind(c, name='sluice_stream_set_edges')
      import
      type(c_ptr), value :: stream, weights
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: from(*), to(*)
    end function

    integer(c_int32_t) function c_stream_remove_edges(stream, count, from, to) &
        bind(c, name='sluice_stream_remove_edges')
      import
      type(c_ptr), value :: stream
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: from(*), to(*)
    end function

    integer(c_int32_t) function c_stream_set_node_weights(stream, count, nodes, weights) &
        bind(c, name='sluice_stream_set_node_weights')
      import
      type(c_ptr), value :: stream
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: nodes(*), weights(*)
    end function

    integer(c_int32_t) function c_stream_remove_nodes(stream, count, nodes) &
        bind(c, name='sluice_stream_remove_nodes')
      import
      type(c_ptr), value :: stream
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: nodes(*)
    end function

    integer(c_int32_t) function c_stream_set_blocks(stream, blocks, target_weights) &
        bind(c, name='sluice_stream_set_blocks')
      import
      type(c_ptr), value :: stream, target_weights
      integer(c_int64_t), value :: blocks
    end function

    integer(c_int32_t) function c_stream_save(stream, path) bind(c, name='sluice_stream_save')
      import
      type(c_ptr), value :: stream
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int32_t) function c_stream_restore(path, options, out) &
        bind(c, name='sluice_stream_restore')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: out
    end function

    subroutine c_input_destroy(input) bind(c, name='sluice_input_destroy')
      import
      type(c_ptr), value :: input
    end subroutine

    integer(c_int32_t) function c_input_from_callback(nodes, edges, feed, user, out) &
        bind(c, name='sluice_input_from_callback')
      import
      integer(c_int64_t), value :: nodes, edges
      type(c_funptr), value :: feed
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_input_from_hypergraph_callback(nodes, nets, feed, user, out) &
        bind(c, name='sluice_input_from_hypergraph_callback')
      import
      integer(c_int64_t), value :: nodes, nets
      type(c_funptr), value :: feed
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_input_from_csr32(nodes, offsets, neighbors, node_weights, &
        edge_weights, base, out) bind(c, name='sluice_input_from_csr32')
      import
      integer(c_int64_t), value :: nodes
      integer(c_int32_t), intent(in) :: offsets(*), neighbors(*)
      type(c_ptr), value :: node_weights, edge_weights
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_input_from_csr64(nodes, offsets, neighbors, node_weights, &
        edge_weights, base, out) bind(c, name='sluice_input_from_csr64')
      import
      integer(c_int64_t), value :: nodes
      integer(c_int64_t), intent(in) :: offsets(*), neighbors(*)
      type(c_ptr), value :: node_weights, edge_weights
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_input_from_real_csr32(nodes, offsets, neighbors, &
        edge_weights, base, out) bind(c, name='sluice_input_from_real_csr32')
      import
      integer(c_int64_t), value :: nodes
      integer(c_int32_t), intent(in) :: offsets(*), neighbors(*)
      type(c_ptr), value :: edge_weights
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_input_from_real_csr64(nodes, offsets, neighbors, &
        edge_weights, base, out) bind(c, name='sluice_input_from_real_csr64')
      import
      integer(c_int64_t), value :: nodes
      integer(c_int64_t), intent(in) :: offsets(*), neighbors(*)
      type(c_ptr), value :: edge_weights
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_input_from_hypergraph32(nodes, nets, layout, offsets, pins, &
        node_weights, net_weights, base, out) bind(c, name='sluice_input_from_hypergraph32')
      import
      integer(c_int64_t), value :: nodes, nets
      integer(c_int32_t), value :: layout, base
      integer(c_int32_t), intent(in) :: offsets(*), pins(*)
      type(c_ptr), value :: node_weights, net_weights
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_input_from_hypergraph64(nodes, nets, layout, offsets, pins, &
        node_weights, net_weights, base, out) bind(c, name='sluice_input_from_hypergraph64')
      import
      integer(c_int64_t), value :: nodes, nets
      integer(c_int32_t), value :: layout, base
      integer(c_int64_t), intent(in) :: offsets(*), pins(*)
      type(c_ptr), value :: node_weights, net_weights
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_input_from_mesh32(elements, mesh_nodes, offsets, &
        element_nodes, weights, base, options, out) bind(c, name='sluice_input_from_mesh32')
      import
      integer(c_int64_t), value :: elements, mesh_nodes
      integer(c_int32_t), intent(in) :: offsets(*), element_nodes(*)
      type(c_ptr), value :: weights, options
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_input_from_mesh64(elements, mesh_nodes, offsets, &
        element_nodes, weights, base, options, out) bind(c, name='sluice_input_from_mesh64')
      import
      integer(c_int64_t), value :: elements, mesh_nodes
      integer(c_int64_t), intent(in) :: offsets(*), element_nodes(*)
      type(c_ptr), value :: weights, options
      integer(c_int32_t), value :: base
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_input_from_file(path, options, out) &
        bind(c, name='sluice_input_from_file')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_input_add_constraint(input, count, weights) &
        bind(c, name='sluice_input_add_constraint')
      import
      type(c_ptr), value :: input
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: weights(*)
    end function

    integer(c_int32_t) function c_input_count(input, name, value) &
        bind(c, name='sluice_input_count')
      import
      type(c_ptr), value :: input
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: value
    end function

    integer(c_int32_t) function c_input_node_name(input, node, name) &
        bind(c, name='sluice_input_node_name')
      import
      type(c_ptr), value :: input
      integer(c_int64_t), value :: node
      type(c_ptr), intent(out) :: name
    end function

    integer(c_int32_t) function c_input_find_node(input, name, node) &
        bind(c, name='sluice_input_find_node')
      import
      type(c_ptr), value :: input
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: node
    end function

    integer(c_int32_t) function c_input_read_nodes(input, path, count, nodes) &
        bind(c, name='sluice_input_read_nodes')
      import
      type(c_ptr), value :: input
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int64_t), intent(out) :: count
      type(c_ptr), intent(out) :: nodes
    end function
  end interface
end module
