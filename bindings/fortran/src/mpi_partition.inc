type(MPI_Comm), intent(in) :: comm
integer(ik), intent(in) :: ranges(:), offsets(:), neighbors(:)
type(sluice_result), intent(inout) :: result
type(sluice_options), intent(in) :: options
integer(ik), intent(in), optional, target, contiguous :: node_weights(:), edge_weights(:)
integer, intent(out), optional :: stat
character(*), intent(inout), optional :: errmsg
integer(int64) :: rows, entries
integer(c_int32_t) :: status

call result%destroy()
status = SLUICE_OK
entries = size(neighbors, kind=int64)
include 'check_rows.inc'
include 'check_weights.inc'
call check_ranges(comm, int(ranges, int64), status, rows)
call agree(comm, status)
if (status == 0) status = c_function(comm%MPI_VAL, ranges, offsets, neighbors, &
    address(node_weights), address(edge_weights), 1_int32, options%handle, result%handle)
call report(status, stat, errmsg)
