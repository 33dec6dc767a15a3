! As pointers, the arrays must be contiguous targets, so the compiler can't pass a copy.
class(sluice_input), intent(inout) :: self
integer(ik), intent(in), pointer, contiguous :: offsets(:), neighbors(:)
integer(ik), intent(in), optional, pointer, contiguous :: node_weights(:), edge_weights(:)
integer, intent(out), optional :: stat
character(*), intent(inout), optional :: errmsg
type(c_ptr) :: of_nodes, of_edges
integer(int64) :: rows, entries
integer(c_int32_t) :: status

call self%destroy()
status = SLUICE_OK
entries = size(neighbors, kind=int64)
rows = max(size(offsets, kind=int64) - 1, 0_int64)
if (rows > 0) call require_entries(int(offsets(lbound(offsets, 1) + rows), int64), entries, status)
include 'check_weights.inc'
of_nodes = c_null_ptr
of_edges = c_null_ptr
if (present(node_weights)) of_nodes = address(node_weights)
if (present(edge_weights)) of_edges = address(edge_weights)
if (status == 0) status = c_function(rows, offsets, neighbors, of_nodes, of_edges, 1_int32, &
    self%handle)
call report(status, stat, errmsg)
