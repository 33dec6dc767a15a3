#pragma once

#include "sluice/cpp/input.hpp"

namespace sluice {
inline namespace api {
namespace detail {

template <class Function, class... Args>
Result run(Function function, const Input& input, const Options& options, Args... args) {
  // A callback may replace itself in the options while it runs.
  const Options::Callbacks kept = options.callbacks();
  return Result(create<Result::Handle>(function, input.get(), options.get(), args...));
}

}  // namespace detail

/// A result that misses the balance bound is returned too: see Result::balanced.
inline Result partition(Input& input, const Options& options) {
  return detail::run(sluice_partition, input, options);
}

inline Result map(Input& input, const Options& options) {
  return detail::run(sluice_map, input, options);
}

inline Result cluster(Input& input, const Options& options = {}) {
  return detail::run(sluice_cluster, input, options);
}

inline Result evaluate(Input& input, std::span<const std::int32_t> blocks,
                       const Options& options = {}) {
  return detail::run(sluice_evaluate, input, options, std::ssize(blocks), blocks.data());
}

inline Result evaluate_file(Input& input, const std::filesystem::path& path,
                            const Options& options = {}) {
  return detail::run(sluice_evaluate_file, input, options, path.c_str());
}

inline Result check(Input& input, const Options& options = {}) {
  return detail::run(sluice_check, input, options);
}

inline Result adjacency(Input& input, const Options& options = {}) {
  return detail::run(sluice_adjacency, input, options);
}

inline Result halos(Input& input, const Result& blocks, const Options& options = {}) {
  return detail::run(sluice_halos, input, options, blocks.get());
}

inline void convert(Input& input, const std::filesystem::path& path, const Options& options = {}) {
  const Options::Callbacks kept = options.callbacks();
  detail::check(sluice_convert(input.get(), options.get(), path.c_str()));
}

}  // namespace api
}  // namespace sluice
