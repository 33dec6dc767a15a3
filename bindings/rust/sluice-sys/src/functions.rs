use crate::*;

extern "C" {
    pub fn sluice_version() -> *const c_char;
    pub fn sluice_version_number() -> i32;
    pub fn sluice_last_error() -> *const c_char;
    pub fn sluice_set_last_error(status: sluice_status, message: *const c_char) -> sluice_status;
    pub fn sluice_options_create(out: *mut *mut sluice_options) -> sluice_status;
    pub fn sluice_options_destroy(options: *mut sluice_options);
    pub fn sluice_options_set(
        options: *mut sluice_options,
        name: *const c_char,
        value: *const c_char,
    ) -> sluice_status;
    pub fn sluice_options_set_int(
        options: *mut sluice_options,
        name: *const c_char,
        value: i64,
    ) -> sluice_status;
    pub fn sluice_options_set_real(
        options: *mut sluice_options,
        name: *const c_char,
        value: f64,
    ) -> sluice_status;
    pub fn sluice_options_set_ints32(
        options: *mut sluice_options,
        name: *const c_char,
        count: i64,
        values: *const i32,
    ) -> sluice_status;
    pub fn sluice_options_set_ints64(
        options: *mut sluice_options,
        name: *const c_char,
        count: i64,
        values: *const i64,
    ) -> sluice_status;
    pub fn sluice_options_set_reals(
        options: *mut sluice_options,
        name: *const c_char,
        count: i64,
        values: *const f64,
    ) -> sluice_status;
    pub fn sluice_options_set_from_file(
        options: *mut sluice_options,
        name: *const c_char,
        path: *const c_char,
        input: *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_option_count() -> i32;
    pub fn sluice_option_describe(
        index: i32,
        field: *const c_char,
        text: *mut *const c_char,
    ) -> sluice_status;
    pub fn sluice_options_set_progress(
        options: *mut sluice_options,
        callback: sluice_progress_fn,
        user: *mut c_void,
    ) -> sluice_status;
    pub fn sluice_options_set_assignment(
        options: *mut sluice_options,
        callback: sluice_assignment_fn,
        user: *mut c_void,
    ) -> sluice_status;
    pub fn sluice_stream_create(
        options: *const sluice_options,
        nodes: i64,
        edges: i64,
        out: *mut *mut sluice_stream,
    ) -> sluice_status;
    pub fn sluice_stream_create_hypergraph(
        options: *const sluice_options,
        nodes: i64,
        nets: i64,
        out: *mut *mut sluice_stream,
    ) -> sluice_status;
    pub fn sluice_stream_destroy(stream: *mut sluice_stream);
    pub fn sluice_stream_push(
        stream: *mut sluice_stream,
        node: i64,
        weight: i64,
        degree: i64,
        neighbors: *const i64,
        edge_weights: *const i64,
        block: *mut i32,
    ) -> sluice_status;
    pub fn sluice_stream_push_csr32(
        stream: *mut sluice_stream,
        first: i64,
        count: i64,
        nodes: *const i32,
        offsets: *const i32,
        neighbors: *const i32,
        node_weights: *const i32,
        edge_weights: *const i32,
        blocks: *mut i32,
    ) -> sluice_status;
    pub fn sluice_stream_push_csr64(
        stream: *mut sluice_stream,
        first: i64,
        count: i64,
        nodes: *const i64,
        offsets: *const i64,
        neighbors: *const i64,
        node_weights: *const i64,
        edge_weights: *const i64,
        blocks: *mut i32,
    ) -> sluice_status;
    pub fn sluice_stream_push_edges32(
        stream: *mut sluice_stream,
        count: i64,
        from: *const i32,
        to: *const i32,
        weights: *const i32,
    ) -> sluice_status;
    pub fn sluice_stream_push_edges64(
        stream: *mut sluice_stream,
        count: i64,
        from: *const i64,
        to: *const i64,
        weights: *const i64,
    ) -> sluice_status;
    pub fn sluice_stream_flush(stream: *mut sluice_stream) -> sluice_status;
    pub fn sluice_stream_finish(stream: *mut sluice_stream) -> sluice_status;
    pub fn sluice_stream_next_pass(stream: *mut sluice_stream) -> sluice_status;
    pub fn sluice_stream_block(
        stream: *const sluice_stream,
        node: i64,
        block: *mut i32,
    ) -> sluice_status;
    pub fn sluice_stream_result(
        stream: *const sluice_stream,
        out: *mut *mut sluice_result,
    ) -> sluice_status;
    pub fn sluice_stream_set_edges(
        stream: *mut sluice_stream,
        count: i64,
        from: *const i64,
        to: *const i64,
        weights: *const i64,
    ) -> sluice_status;
    pub fn sluice_stream_remove_edges(
        stream: *mut sluice_stream,
        count: i64,
        from: *const i64,
        to: *const i64,
    ) -> sluice_status;
    pub fn sluice_stream_set_node_weights(
        stream: *mut sluice_stream,
        count: i64,
        nodes: *const i64,
        weights: *const i64,
    ) -> sluice_status;
    pub fn sluice_stream_remove_nodes(
        stream: *mut sluice_stream,
        count: i64,
        nodes: *const i64,
    ) -> sluice_status;
    pub fn sluice_stream_set_blocks(
        stream: *mut sluice_stream,
        blocks: i64,
        target_weights: *const f64,
    ) -> sluice_status;
    pub fn sluice_stream_save(stream: *mut sluice_stream, path: *const c_char) -> sluice_status;
    pub fn sluice_stream_restore(
        path: *const c_char,
        options: *const sluice_options,
        out: *mut *mut sluice_stream,
    ) -> sluice_status;
    pub fn sluice_input_destroy(input: *mut sluice_input);
    pub fn sluice_input_from_callback(
        nodes: i64,
        edges: i64,
        feed: sluice_feed_fn,
        user: *mut c_void,
        out: *mut *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_input_from_hypergraph_callback(
        nodes: i64,
        nets: i64,
        feed: sluice_feed_fn,
        user: *mut c_void,
        out: *mut *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_input_from_csr32(
        nodes: i64,
        offsets: *const i32,
        neighbors: *const i32,
        node_weights: *const i32,
        edge_weights: *const i32,
        base: i32,
        out: *mut *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_input_from_csr64(
        nodes: i64,
        offsets: *const i64,
        neighbors: *const i64,
        node_weights: *const i64,
        edge_weights: *const i64,
        base: i32,
        out: *mut *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_input_from_real_csr32(
        nodes: i64,
        offsets: *const i32,
        neighbors: *const i32,
        edge_weights: *const f64,
        base: i32,
        out: *mut *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_input_from_real_csr64(
        nodes: i64,
        offsets: *const i64,
        neighbors: *const i64,
        edge_weights: *const f64,
        base: i32,
        out: *mut *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_input_from_hypergraph32(
        nodes: i64,
        nets: i64,
        layout: i32,
        offsets: *const i32,
        pins: *const i32,
        node_weights: *const i32,
        net_weights: *const i32,
        base: i32,
        out: *mut *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_input_from_hypergraph64(
        nodes: i64,
        nets: i64,
        layout: i32,
        offsets: *const i64,
        pins: *const i64,
        node_weights: *const i64,
        net_weights: *const i64,
        base: i32,
        out: *mut *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_input_from_mesh32(
        elements: i64,
        mesh_nodes: i64,
        offsets: *const i32,
        element_nodes: *const i32,
        weights: *const i32,
        base: i32,
        options: *const sluice_options,
        out: *mut *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_input_from_mesh64(
        elements: i64,
        mesh_nodes: i64,
        offsets: *const i64,
        element_nodes: *const i64,
        weights: *const i64,
        base: i32,
        options: *const sluice_options,
        out: *mut *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_input_from_file(
        path: *const c_char,
        options: *const sluice_options,
        out: *mut *mut sluice_input,
    ) -> sluice_status;
    pub fn sluice_input_add_constraint(
        input: *mut sluice_input,
        count: i64,
        weights: *const i64,
    ) -> sluice_status;
    pub fn sluice_input_count(
        input: *const sluice_input,
        name: *const c_char,
        value: *mut i64,
    ) -> sluice_status;
    pub fn sluice_input_node_name(
        input: *mut sluice_input,
        node: i64,
        name: *mut *const c_char,
    ) -> sluice_status;
    pub fn sluice_input_find_node(
        input: *mut sluice_input,
        name: *const c_char,
        node: *mut i64,
    ) -> sluice_status;
    pub fn sluice_input_read_nodes(
        input: *mut sluice_input,
        path: *const c_char,
        count: *mut i64,
        nodes: *mut *const i64,
    ) -> sluice_status;
    pub fn sluice_partition(
        input: *mut sluice_input,
        options: *const sluice_options,
        out: *mut *mut sluice_result,
    ) -> sluice_status;
    pub fn sluice_map(
        input: *mut sluice_input,
        options: *const sluice_options,
        out: *mut *mut sluice_result,
    ) -> sluice_status;
    pub fn sluice_cluster(
        input: *mut sluice_input,
        options: *const sluice_options,
        out: *mut *mut sluice_result,
    ) -> sluice_status;
    pub fn sluice_estimate(
        options: *const sluice_options,
        run: *const c_char,
        nodes: i64,
        edges: i64,
        pins: i64,
        out: *mut *mut sluice_result,
    ) -> sluice_status;
    pub fn sluice_evaluate(
        input: *mut sluice_input,
        options: *const sluice_options,
        count: i64,
        blocks: *const i32,
        out: *mut *mut sluice_result,
    ) -> sluice_status;
    pub fn sluice_evaluate_file(
        input: *mut sluice_input,
        options: *const sluice_options,
        path: *const c_char,
        out: *mut *mut sluice_result,
    ) -> sluice_status;
    pub fn sluice_check(
        input: *mut sluice_input,
        options: *const sluice_options,
        out: *mut *mut sluice_result,
    ) -> sluice_status;
    pub fn sluice_convert(
        input: *mut sluice_input,
        options: *const sluice_options,
        path: *const c_char,
    ) -> sluice_status;
    pub fn sluice_adjacency(
        input: *mut sluice_input,
        options: *const sluice_options,
        out: *mut *mut sluice_result,
    ) -> sluice_status;
    pub fn sluice_halos(
        input: *mut sluice_input,
        options: *const sluice_options,
        partition: *const sluice_result,
        out: *mut *mut sluice_result,
    ) -> sluice_status;
    pub fn sluice_local_create(
        input: *mut sluice_input,
        options: *const sluice_options,
        out: *mut *mut sluice_local,
    ) -> sluice_status;
    pub fn sluice_local_from_callback(
        nodes: i64,
        neighbors: sluice_neighbors_fn,
        user: *mut c_void,
        options: *const sluice_options,
        out: *mut *mut sluice_local,
    ) -> sluice_status;
    pub fn sluice_local_destroy(local: *mut sluice_local);
    pub fn sluice_local_query(
        local: *mut sluice_local,
        count: i64,
        seeds: *const i64,
        out: *mut *mut sluice_result,
    ) -> sluice_status;
    pub fn sluice_local_write(
        local: *const sluice_local,
        count: i64,
        results: *const *mut sluice_result,
        path: *const c_char,
    ) -> sluice_status;
    pub fn sluice_result_destroy(result: *mut sluice_result);
    pub fn sluice_result_blocks(
        result: *const sluice_result,
        first: i64,
        count: i64,
        blocks: *mut i32,
    ) -> sluice_status;
    pub fn sluice_result_permutation(
        result: *const sluice_result,
        count: i64,
        nodes: *mut i64,
        start_count: i64,
        starts: *mut i64,
    ) -> sluice_status;
    pub fn sluice_result_int(
        result: *const sluice_result,
        name: *const c_char,
        value: *mut i64,
    ) -> sluice_status;
    pub fn sluice_result_real(
        result: *const sluice_result,
        name: *const c_char,
        value: *mut f64,
    ) -> sluice_status;
    pub fn sluice_result_text(
        result: *const sluice_result,
        name: *const c_char,
        text: *mut *const c_char,
    ) -> sluice_status;
    pub fn sluice_result_array(
        result: *const sluice_result,
        name: *const c_char,
        count: *mut i64,
        values: *mut *const i64,
    ) -> sluice_status;
    pub fn sluice_result_entry(
        result: *const sluice_result,
        index: i32,
        name: *mut *const c_char,
        kind: *mut i32,
    ) -> sluice_status;
    pub fn sluice_result_write(result: *const sluice_result, path: *const c_char) -> sluice_status;
}
