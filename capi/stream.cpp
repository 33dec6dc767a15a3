#include "run/live_run.hpp"
#include "stream_calls.hpp"

using namespace sluice;
using namespace sluice::capi;

namespace {

sluice_status create_for(const Shape& shape, const sluice_options* options, sluice_stream** out) {
  return create_stream(options, out, [&](const Settings& settings) {
    require_declarable(shape);
    return open_stream(shape, settings);
  });
}

void require_open_pass(const sluice_stream& stream) {
  require_unbroken(stream);
  if (!stream.run || !stream.run->finished()) return;
  fail(Fault::kState, "the pass is finished; {}",
       stream.edges != nullptr ? "a stream of edges is pushed once"
       : dynamic_cast<const LiveRun*>(stream.run.get()) != nullptr
           ? "to go on with a live stream, flush it instead"
           : "call sluice_stream_next_pass to push again");
}

[[gnu::always_inline]] inline void give_blocks(const Intake& intake, const NodeBatch& batch,
                                               int32_t* blocks) {
  const BlockArray* const given = intake.sink().answers();
  if (given == nullptr) {
    std::fill_n(blocks, batch.size(), SLUICE_PENDING);
    return;
  }
  const int shift = intake.rules().base - 1;
  const NodeId count = batch.size();
  const NodeId first = batch.first;
  const NodeId size = given->size();
  given->with_labels([&](const auto* labels) {
    const auto block_of = [=](std::size_t u) {
      return labels[u] == 0 ? SLUICE_PENDING : static_cast<int32_t>(labels[u]) + shift;
    };
    if (count > 1 && batch.ids == nullptr && first < size && count <= size - first) {
#pragma omp simd
      for (std::size_t row = 0; row < count; ++row) blocks[row] = block_of(first + row);
      return;
    }
    for (NodeId row = 0; row < count; ++row) {
      blocks[row] = batch.id(row) < size ? block_of(batch.id(row)) : SLUICE_PENDING;
    }
  });
}

/// Pushes convert(converter, intake), and writes its nodes' blocks.
template <class Convert>
sluice_status push_converted(sluice_stream* stream, int32_t* blocks, const Convert& convert) {
  return guarded([&] {
    const Busy busy(require(stream, "stream").busy, "stream");
    require_open_pass(*stream);
    const Budget::Scope charged(stream->budget);
    try {
      const NodeBatch batch = convert(stream->converter, *stream->intake);
      with_progress(*stream, "reading",
                    [&] { stream->run ? stream->run->push(batch) : stream->intake->push(batch); });
      if (blocks != nullptr && batch.size() > 0) give_blocks(*stream->intake, batch, blocks);
    } catch (...) {
      if (!stream->run) stream->push_error = std::current_exception();
      throw;
    }
  });
}

template <class Int>
sluice_status push_rows(sluice_stream* stream, CallerRows<Int> rows, int32_t* blocks) {
  return push_converted(stream, blocks, [&](RowConverter& converter, const Intake& intake) {
    rows.base = intake.rules().base;
    if (rows.ids == nullptr && rows.first > kMaxNodes) intake.refuse_node(rows.first - rows.base);
    rows.check_offsets("node");
    return converter.convert(rows, intake);
  });
}

template <class Int>
sluice_status push_edges(sluice_stream* stream, const CallerEdges<Int>& edges) {
  return guarded([&] {
    const Busy busy(require(stream, "stream").busy, "stream");
    require_open_pass(*stream);
    if (dynamic_cast<const LiveRun*>(stream->run.get()) != nullptr) {
      fail(Fault::kState,
           "a live stream takes nodes; push them, and add further edges with "
           "sluice_stream_set_edges");
    }
    if (stream->edges == nullptr && !(stream->run && stream->run->is_untouched())) {
      fail(Fault::kState, "{}",
           stream->run ? "edges can't follow nodes; push edges first, or an empty list of them"
                       : "a feed callback pushes nodes; for edges, create a stream of your own");
    }
    const Budget::Scope charged(stream->budget);
    if (stream->edges == nullptr) {
      edges.check(*stream->intake);
      auto run = std::make_unique<EdgeRun>(stream->intake->shape(), *stream->settings);
      stream->edges = run.get();
      stream->intake = &run->intake();
      stream->run = std::move(run);
    }
    with_progress(*stream, "reading", [&] { stream->edges->push_edges(edges); });
  });
}

}  // namespace

sluice_status sluice_stream_create(const sluice_options* options, int64_t nodes, int64_t edges,
                                   sluice_stream** out) {
  return create_for({.nodes = nodes, .edges = edges}, options, out);
}

sluice_status sluice_stream_create_hypergraph(const sluice_options* options, int64_t nodes,
                                              int64_t nets, sluice_stream** out) {
  return create_for({.hypergraph = true, .nodes = nodes, .edges = nets}, options, out);
}

void sluice_stream_destroy(sluice_stream* stream) {
  if (stream != nullptr && stream->run && !stream->busy) delete stream;
}

sluice_status sluice_stream_push(sluice_stream* stream, int64_t node, int64_t weight,
                                 int64_t degree, const int64_t* neighbors,
                                 const int64_t* edge_weights, int32_t* block) {
  return push_converted(stream, block, [&](RowConverter& converter, const Intake& intake) {
    return converter.convert_node(node, weight, degree, neighbors, edge_weights, intake);
  });
}

sluice_status sluice_stream_push_csr32(sluice_stream* stream, int64_t first, int64_t count,
                                       const int32_t* nodes, const int32_t* offsets,
                                       const int32_t* neighbors, const int32_t* node_weights,
                                       const int32_t* edge_weights, int32_t* blocks) {
  return push_rows<int32_t>(
      stream, {count, offsets, neighbors, node_weights, edge_weights, 0, first, nodes}, blocks);
}

sluice_status sluice_stream_push_csr64(sluice_stream* stream, int64_t first, int64_t count,
                                       const int64_t* nodes, const int64_t* offsets,
                                       const int64_t* neighbors, const int64_t* node_weights,
                                       const int64_t* edge_weights, int32_t* blocks) {
  return push_rows<int64_t>(
      stream, {count, offsets, neighbors, node_weights, edge_weights, 0, first, nodes}, blocks);
}

sluice_status sluice_stream_push_edges32(sluice_stream* stream, int64_t count, const int32_t* from,
                                         const int32_t* to, const int32_t* weights) {
  return push_edges<int32_t>(stream, {count, from, to, weights});
}

sluice_status sluice_stream_push_edges64(sluice_stream* stream, int64_t count, const int64_t* from,
                                         const int64_t* to, const int64_t* weights) {
  return push_edges<int64_t>(stream, {count, from, to, weights});
}

sluice_status sluice_stream_flush(sluice_stream* stream) {
  return drive(stream, [](PushRun& run) {
    if (run.finished()) return SLUICE_OK;
    run.flush();
    const auto* const live = dynamic_cast<const LiveRun*>(&run);
    return live != nullptr ? status_of(live->figures()) : SLUICE_OK;
  });
}

sluice_status sluice_stream_finish(sluice_stream* stream) {
  return drive(stream, [](PushRun& run) {
    if (run.finished()) fail(Fault::kState, "the pass is already finished");
    run.finish_pushes();
    budget().release_spare_pages();
    return status_of(run.summary());
  });
}

sluice_status sluice_stream_next_pass(sluice_stream* stream) {
  return drive(stream, [](PushRun& run) {
    if (!run.finished() && dynamic_cast<const LiveRun*>(&run) == nullptr) run.finish_pushes();
    run.next_pass();
    return SLUICE_OK;
  });
}

sluice_status sluice_stream_block(const sluice_stream* stream, int64_t node, int32_t* block) {
  return guarded([&] {
    const Intake& intake = *require(stream, "stream").intake;
    const int base = intake.rules().base;
    const int64_t nodes = intake.shape().nodes == kUnknown ? kMaxNodes : intake.shape().nodes;
    if (node < base || node - base >= nodes) {
      fail(Fault::kArgument, "node {} is out of range: the nodes are numbered from {} to {}", node,
           base, nodes - 1 + base);
    }
    give_blocks(intake, {{.rows = 1}, static_cast<NodeId>(node - base)}, non_null(block, "block"));
  });
}

sluice_status sluice_stream_result(const sluice_stream* stream, sluice_result** out) {
  return guarded([&] {
    require(out, "out") = nullptr;
    const PushRun& run = own_run(stream);
    run.require_result();
    // The copy is the caller's, and so not charged to the stream for good.
    Budget copying = stream->budget->remainder();
    const Budget::Scope charged(&copying);
    return hand_over(run.copy_result(), out);
  });
}
