class(sluice_input), intent(inout) :: self
class(*), intent(in) :: mesh_nodes
integer(ik), intent(in) :: offsets(:), element_nodes(:)
type(sluice_options), intent(in), optional :: options
integer(ik), intent(in), optional, target, contiguous :: weights(:)
integer, intent(out), optional :: stat
character(*), intent(inout), optional :: errmsg
type(sluice_options) :: scratch
type(c_ptr) :: settings
integer(int64) :: rows, entries
integer(c_int32_t) :: status

call self%destroy()
call resolve(options, scratch, settings, status)
entries = size(element_nodes, kind=int64)
include 'check_rows.inc'
if (present(weights)) call require_size('weights', size(weights, kind=int64), &
    merge(wide(mesh_nodes), rows, is_nodal(options)), status)
if (status == 0) status = c_function(rows, wide(mesh_nodes), offsets, element_nodes, &
    address(weights), 1_int32, settings, self%handle)
call scratch%destroy()
call report(status, stat, errmsg)
