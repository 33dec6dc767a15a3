! Sets status unless there is a weight for each row, and one for each entry.
if (present(node_weights)) call require_size('node_weights', size(node_weights, kind=int64), &
    rows, status)
if (present(edge_weights)) call require_size('edge_weights', size(edge_weights, kind=int64), &
    entries, status)
