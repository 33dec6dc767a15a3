// The functions that only a stream of algorithm `live` takes.
#include "run/live_run.hpp"
#include "stream_calls.hpp"

using namespace sluice;
using namespace sluice::capi;

namespace {

/// Calls act(run), which returns a status or nothing.
template <class Act>
sluice_status drive_live(sluice_stream* stream, const Act& act) {
  return drive(stream, [&](PushRun& run) {
    auto* const live = dynamic_cast<LiveRun*>(&run);
    if (live == nullptr) {
      fail(Fault::kState,
           "only a live stream can be changed or saved; set algorithm=live, and push nodes");
    }
    if (run.finished()) {
      fail(Fault::kState, "the stream is finished; to go on with a live stream, flush it instead");
    }
    return act(*live);
  });
}

}  // namespace

sluice_status sluice_stream_set_edges(sluice_stream* stream, int64_t count, const int64_t* from,
                                      const int64_t* to, const int64_t* weights) {
  return drive_live(stream, [&](LiveRun& run) { run.set_edges({count, from, to, weights}); });
}

sluice_status sluice_stream_remove_edges(sluice_stream* stream, int64_t count, const int64_t* from,
                                         const int64_t* to) {
  return drive_live(stream, [&](LiveRun& run) { run.remove_edges({count, from, to}); });
}

sluice_status sluice_stream_set_node_weights(sluice_stream* stream, int64_t count,
                                             const int64_t* nodes, const int64_t* weights) {
  return drive_live(stream, [&](LiveRun& run) {
    run.set_node_weights({nodes, array_size(count, nodes, "nodes")},
                         {weights, array_size(count, weights, "weights")});
  });
}

sluice_status sluice_stream_remove_nodes(sluice_stream* stream, int64_t count,
                                         const int64_t* nodes) {
  return drive_live(stream, [&](LiveRun& run) {
    run.remove_nodes({nodes, array_size(count, nodes, "nodes")});
  });
}

sluice_status sluice_stream_set_blocks(sluice_stream* stream, int64_t blocks,
                                       const double* target_weights) {
  return drive_live(stream, [&](LiveRun& run) {
    run.set_blocks(blocks, target_weights);
    return status_of(run.figures());
  });
}

sluice_status sluice_stream_save(sluice_stream* stream, const char* path) {
  return drive_live(stream, [&](LiveRun& run) { run.save(non_null(path, "path")); });
}

sluice_status sluice_stream_restore(const char* path, const sluice_options* options,
                                    sluice_stream** out) {
  return create_stream(options, out, [&](const Settings& settings) {
    return LiveRun::restore(non_null(path, "path"), settings);
  });
}
