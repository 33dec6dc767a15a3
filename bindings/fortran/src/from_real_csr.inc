class(sluice_input), intent(inout) :: self
integer(ik), intent(in) :: offsets(:), neighbors(:)
real(real64), intent(in), target, contiguous :: edge_weights(:)
integer, intent(out), optional :: stat
character(*), intent(inout), optional :: errmsg
type(c_ptr) :: weights
integer(int64) :: rows, entries
integer(c_int32_t) :: status

call self%destroy()
status = SLUICE_OK
entries = size(neighbors, kind=int64)
include 'check_rows.inc'
call require_size('edge_weights', size(edge_weights, kind=int64), entries, status)
weights = c_null_ptr
if (status == 0 .and. entries > 0) weights = c_loc(edge_weights)
if (status == 0) status = c_function(rows, offsets, neighbors, weights, 1_int32, self%handle)
call report(status, stat, errmsg)
