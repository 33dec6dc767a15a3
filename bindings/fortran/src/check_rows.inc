! Sets rows, and status if the offsets reach beyond the entries.
rows = max(size(offsets, kind=int64) - 1, 0_int64)
if (rows > 0) call require_entries(int(offsets(rows + 1), int64), entries, status)
