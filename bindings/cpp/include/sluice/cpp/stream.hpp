#pragma once

#include <filesystem>
#include <ranges>

#include "sluice/cpp/options.hpp"
#include "sluice/cpp/result.hpp"

namespace sluice {
inline namespace api {

/// Takes pushes: the part of a stream that a feed callback may use.
class Sink {
 public:
  explicit Sink(sluice_stream* stream) : stream_(stream) {}
  Sink(const Sink&) = delete;
  Sink& operator=(const Sink&) = delete;

  /// Returns the node's block, or `pending`. A hypergraph's node lists its nets.
  std::int32_t push(std::int64_t node, std::span<const std::int64_t> neighbors,
                    std::int64_t weight = 1, std::span<const std::int64_t> edge_weights = {}) {
    const std::int64_t degree = std::ssize(neighbors);
    std::int32_t placed = pending;
    detail::check(sluice_stream_push(stream_, node, weight, degree, neighbors.data(),
                                     detail::optional_array(edge_weights, degree, "edge_weights"),
                                     &placed));
    return placed;
  }

  /// Pushes `first` and the nodes after it, all or none. `blocks`, if given, receives theirs.
  template <class Int>
  void push(std::int64_t first, const Csr<Int>& rows, std::span<std::int32_t> blocks = {}) {
    push_rows<Int>(first, nullptr, rows, blocks);
  }

  /// The same for any nodes.
  template <class Int>
  void push(std::span<const std::type_identity_t<Int>> nodes, const Csr<Int>& rows,
            std::span<std::int32_t> blocks = {}) {
    push_rows(0, detail::optional_array(nodes, detail::rows_of(rows), "nodes"), rows, blocks);
  }

  [[nodiscard]] std::int32_t block(std::int64_t node) const {
    std::int32_t placed = pending;
    detail::check(sluice_stream_block(stream_, node, &placed));
    return placed;
  }

  [[nodiscard]] sluice_stream* get() const noexcept { return stream_; }

 protected:
  sluice_stream* stream_;

 private:
  template <class Int>
  void push_rows(std::int64_t first, const Int* nodes, const Csr<Int>& rows,
                 std::span<std::int32_t> blocks) {
    const std::int64_t count = detail::rows_of(rows);
    detail::check(detail::by_width<Int>(sluice_stream_push_csr32, sluice_stream_push_csr64)(
        stream_, first, count, nodes, rows.offsets.data(), rows.entries.data(),
        detail::optional_array(rows.node_weights, count, "node_weights"),
        detail::optional_array(rows.edge_weights, std::ssize(rows.entries), "edge_weights"),
        detail::optional_array(blocks, count, "blocks")));
  }
};

/// You push nodes, and get blocks back.
class Stream : public Sink {
 public:
  explicit Stream(const Options& options, std::int64_t nodes = unknown,
                  std::int64_t edges = unknown)
      : Stream(sluice_stream_create, options, nodes, edges) {}

  static Stream hypergraph(const Options& options, std::int64_t nodes = unknown,
                           std::int64_t nets = unknown) {
    return {sluice_stream_create_hypergraph, options, nodes, nets};
  }

  /// A live stream that goes on as the saved one would have. The options that decide the blocks
  /// come from the file; `options` gives the callbacks, the threads and the limits on memory.
  /// Nothing is announced, so ask block() for the blocks that the nodes have.
  static Stream restore(const std::filesystem::path& path, const Options& options = {}) {
    Options::Callbacks callbacks = options.callbacks();
    return {detail::create<Handle>(sluice_stream_restore, path.c_str(), options.get()),
            std::move(callbacks)};
  }

  Stream(Stream&& other) noexcept
      : Sink(std::exchange(other.stream_, nullptr)), callbacks_(std::move(other.callbacks_)) {}
  Stream& operator=(Stream&& other) noexcept {
    std::swap(stream_, other.stream_);
    std::swap(callbacks_, other.callbacks_);
    return *this;
  }
  ~Stream() { sluice_stream_destroy(stream_); }

  /// Pushes the edges from[i] - to[i], all or none. They may come in any order, in either or both
  /// directions, and repeated. Any contiguous ranges of one integer type will do.
  template <std::ranges::contiguous_range Ids>
  void push_edges(const Ids& from, std::span<const std::ranges::range_value_t<Ids>> to,
                  std::span<const std::ranges::range_value_t<Ids>> weights = {}) {
    using Int = std::ranges::range_value_t<Ids>;
    const std::int64_t count = std::ssize(from);
    detail::check(detail::by_width<Int>(sluice_stream_push_edges32, sluice_stream_push_edges64)(
        stream_, count, std::ranges::data(from), detail::optional_array(to, count, "to"),
        detail::optional_array(weights, count, "weights")));
  }

  /// Places the nodes that are waiting. A live stream repairs its blocks, and announces the moves.
  void flush() { repair(); }
  /// Flushes, and says whether a live stream's blocks are balanced.
  bool repair() { return detail::check(sluice_stream_flush(stream_)); }
  /// Ends the pass, and says whether the blocks are balanced.
  bool finish() { return detail::check(sluice_stream_finish(stream_)); }
  void next_pass() { detail::check(sluice_stream_next_pass(stream_)); }

  /// That of the finished pass. A live stream also has one from a flush until its next change.
  [[nodiscard]] Result result() const {
    return Result(detail::create<Result::Handle>(sluice_stream_result, stream_));
  }

  // The rest is for algorithm=live. Each array is a list in braces, or a contiguous range of
  // int32_t or int64_t. A change that is refused leaves the stream as it was.

  /// Joins from[i] and to[i], in place of any edge that they had. Empty weights mean all ones.
  void set_edges(const detail::Integers& from, const detail::Integers& to,
                 const detail::Integers& weights = {}) {
    const std::int64_t count = from.count();
    detail::check(sluice_stream_set_edges(
        stream_, count, from.data(), detail::required_array(to.view(), count, "to"),
        detail::optional_array(weights.view(), count, "weights")));
  }

  /// Leaves from[i] and to[i] without an edge, whether they had one or not.
  void remove_edges(const detail::Integers& from, const detail::Integers& to) {
    const std::int64_t count = from.count();
    detail::check(sluice_stream_remove_edges(stream_, count, from.data(),
                                             detail::required_array(to.view(), count, "to")));
  }

  void set_node_weights(const detail::Integers& nodes, const detail::Integers& weights) {
    const std::int64_t count = nodes.count();
    detail::check(sluice_stream_set_node_weights(
        stream_, count, nodes.data(), detail::required_array(weights.view(), count, "weights")));
  }

  /// Removes nodes with their edges, which is not announced. Their ids may be pushed again.
  void remove_nodes(const detail::Integers& nodes) {
    detail::check(sluice_stream_remove_nodes(stream_, nodes.count(), nodes.data()));
  }

  /// Changes the number of blocks, flushes, and says whether the blocks are balanced.
  /// `target_weights` is empty for equal blocks, or has a fraction for each.
  bool set_blocks(std::int64_t blocks, std::span<const double> target_weights = {}) {
    return detail::check(sluice_stream_set_blocks(
        stream_, blocks, detail::optional_array(target_weights, blocks, "target_weights")));
  }

  /// Writes a file for restore(). It replaces an earlier one only once it is whole.
  void save(const std::filesystem::path& path) {
    detail::check(sluice_stream_save(stream_, path.c_str()));
  }

 private:
  using Handle = detail::Handle<sluice_stream, sluice_stream_destroy>;

  Stream(Handle handle, Options::Callbacks callbacks)
      : Sink(handle.release()), callbacks_(std::move(callbacks)) {}

  Stream(decltype(sluice_stream_create)* make, const Options& options, std::int64_t nodes,
         std::int64_t edges)
      : Sink(nullptr), callbacks_(options.callbacks()) {
    stream_ = detail::create<Handle>(make, options.get(), nodes, edges).release();
  }

  Options::Callbacks callbacks_;
};

}  // namespace api
}  // namespace sluice
