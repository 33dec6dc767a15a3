class(sluice_stream), intent(inout) :: self
integer(ik), intent(in), contiguous :: offsets(:), neighbors(:)
class(*), intent(in), optional :: first
integer(int32), intent(out), optional, target, contiguous :: blocks(:)
integer(ik), intent(in), optional, target, contiguous :: nodes(:), node_weights(:), edge_weights(:)
integer, intent(out), optional :: stat
character(*), intent(inout), optional :: errmsg
integer(int64) :: rows, entries, start
integer(c_int32_t) :: status

status = SLUICE_OK
entries = size(neighbors, kind=int64)
include 'check_rows.inc'
include 'check_weights.inc'
if (present(nodes)) call require_size('nodes', size(nodes, kind=int64), rows, status)
if (present(blocks)) call require_size('blocks', size(blocks, kind=int64), rows, status)
start = 1
if (present(first)) start = wide(first)
if (status == 0) status = c_function(self%handle, start, rows, address(nodes), offsets, &
    neighbors, address(node_weights), address(edge_weights), address_of_blocks(blocks))
call report(status, stat, errmsg)
