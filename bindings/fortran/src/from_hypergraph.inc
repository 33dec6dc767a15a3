class(sluice_input), intent(inout) :: self
integer, intent(in) :: layout
class(*), intent(in) :: columns
integer(ik), intent(in) :: offsets(:), pins(:)
integer(ik), intent(in), optional, target, contiguous :: node_weights(:), net_weights(:)
integer, intent(out), optional :: stat
character(*), intent(inout), optional :: errmsg
integer(int64) :: rows, entries, nodes, nets
integer(c_int32_t) :: status

call self%destroy()
status = SLUICE_OK
entries = size(pins, kind=int64)
include 'check_rows.inc'
nodes = merge(rows, wide(columns), layout == SLUICE_BY_NODE)
nets = merge(wide(columns), rows, layout == SLUICE_BY_NODE)
if (present(node_weights)) call require_size('node_weights', size(node_weights, kind=int64), &
    nodes, status)
if (present(net_weights)) call require_size('net_weights', size(net_weights, kind=int64), nets, &
    status)
if (status == 0) status = c_function(nodes, nets, int(layout, int32), offsets, pins, &
    address(node_weights), address(net_weights), 1_int32, self%handle)
call report(status, stat, errmsg)
