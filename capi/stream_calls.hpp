// What the functions on a stream have in common.
#pragma once

#include "handles.hpp"

namespace sluice::capi {

/// Makes a stream whose run is open(settings).
template <class Open>
sluice_status create_stream(const sluice_options* options, sluice_stream** out, const Open& open) {
  return create(out, [&] {
    auto stream = std::make_unique<sluice_stream>();
    const Settings& settings = stream->settings.emplace(options_or_defaults(options));
    stream->budget = &stream->own_budget.emplace(settings.max_memory, settings.memory_in_use);
    const Budget::Scope charged(stream->budget);
    stream->run = open(settings);
    stream->intake = &stream->run->intake();
    return stream;
  });
}

inline void require_unbroken(const sluice_stream& stream) {
  if (stream.run ? stream.run->broken() : stream.intake->broken()) {
    fail(Fault::kState, "the stream was cancelled or has failed, and answers only queries");
  }
}

/// Runs act() so that the progress callback hears of it on this thread.
template <class Act>
auto with_progress(sluice_stream& stream, const char* phase, const Act& act) {
  if (!stream.run) {
    const Heartbeat::Scope fed(stream.feeds);
    return act();
  }
  Progress& progress = stream.run->context().progress;
  if (!progress.listener()) return act();
  progress.adopt_thread();
  const ScopedHeartbeat beating(progress.listener(), phase);
  return act();
}

inline const PushRun& own_run(const sluice_stream* stream) {
  if (!require(stream, "stream").run) {
    fail(Fault::kState, "the stream given to a feed callback takes only pushes and queries");
  }
  return *stream->run;
}

/// Calls act(run), which returns a status or nothing.
template <class Act>
sluice_status drive(sluice_stream* stream, const Act& act) {
  return guarded([&] {
    own_run(stream);
    const Busy busy(stream->busy, "stream");
    require_unbroken(*stream);
    const Budget::Scope charged(stream->budget);
    return with_progress(*stream, "partitioning", [&] { return act(*stream->run); });
  });
}

}  // namespace sluice::capi
