#pragma once

#include "sluice/cpp/stream.hpp"

namespace sluice {
inline namespace api {

/// What a hypergraph's rows stand for.
enum class Layout : std::uint8_t { by_node = SLUICE_BY_NODE, by_net = SLUICE_BY_NET };

/// A graph that the library reads by itself, for any number of runs.
class Input {
 public:
  /// Pushes some nodes from `position` on. Pushing none ends the pass; position 0 starts one.
  using Feed = std::function<void(std::int64_t position, Sink& into)>;

  static Input from_callback(std::int64_t nodes, std::int64_t edges, Feed feed) {
    return fed(sluice_input_from_callback, nodes, edges, std::move(feed));
  }

  static Input from_hypergraph_callback(std::int64_t nodes, std::int64_t nets, Feed feed) {
    return fed(sluice_input_from_hypergraph_callback, nodes, nets, std::move(feed));
  }

  /// Borrows the arrays: keep them, unchanged, while the input is used.
  template <class Int>
  static Input from_csr(const Csr<Int>& graph) {
    const std::int64_t nodes = detail::rows_of(graph);
    return make(
        detail::by_width<Int>(sluice_input_from_csr32, sluice_input_from_csr64), nodes,
        graph.offsets.data(), graph.entries.data(),
        detail::optional_array(graph.node_weights, nodes, "node_weights"),
        detail::optional_array(graph.edge_weights, std::ssize(graph.entries), "edge_weights"), 0);
  }

  /// With real edge weights of either sign, for cluster(). Copies the arrays.
  template <class Int>
  static Input from_csr(const Csr<Int>& graph, std::span<const double> edge_weights) {
    if (!graph.node_weights.empty() || !graph.edge_weights.empty()) {
      throw Error(SLUICE_ERROR_ARGUMENT, "a graph with real edge weights takes no other weights");
    }
    return make(detail::by_width<Int>(sluice_input_from_real_csr32, sluice_input_from_real_csr64),
                detail::rows_of(graph), graph.offsets.data(), graph.entries.data(),
                detail::optional_array(edge_weights, std::ssize(graph.entries), "edge_weights"), 0);
  }

  /// `columns` counts what the rows list: the nodes if they are by net. Copies the arrays.
  template <class Int>
  static Input from_hypergraph(Layout layout, std::int64_t columns, const Csr<Int>& pins) {
    const std::int64_t rows = detail::rows_of(pins);
    const std::int64_t nodes = layout == Layout::by_node ? rows : columns;
    const std::int64_t nets = layout == Layout::by_node ? columns : rows;
    return make(
        detail::by_width<Int>(sluice_input_from_hypergraph32, sluice_input_from_hypergraph64),
        nodes, nets, static_cast<std::int32_t>(layout), pins.offsets.data(), pins.entries.data(),
        detail::optional_array(pins.node_weights, nodes, "node_weights"),
        detail::optional_array(pins.edge_weights, nets, "edge_weights"), 0);
  }

  /// Each row lists an element's mesh nodes. node_weights are those of the graph that the option
  /// mesh-graph chooses. Copies the arrays.
  template <class Int>
  static Input from_mesh(std::int64_t mesh_nodes, const Csr<Int>& elements,
                         const Options& options = {}) {
    if (!elements.edge_weights.empty()) {
      throw Error(SLUICE_ERROR_ARGUMENT, "a mesh takes no edge weights");
    }
    const std::int64_t rows = detail::rows_of(elements);
    Input input = make(detail::by_width<Int>(sluice_input_from_mesh32, sluice_input_from_mesh64),
                       rows, mesh_nodes, elements.offsets.data(), elements.entries.data(),
                       detail::optional_array(elements.node_weights,
                                              options.nodal_ ? mesh_nodes : rows, "node_weights"),
                       0, options.get());
    input.callbacks_ = options.callbacks();
    return input;
  }

  static Input from_file(const std::filesystem::path& path, const Options& options = {}) {
    Input input = make(sluice_input_from_file, path.c_str(), options.get());
    input.callbacks_ = options.callbacks();
    return input;
  }

  void add_constraint(std::span<const std::int64_t> weights) {
    detail::check(sluice_input_add_constraint(get(), std::ssize(weights), weights.data()));
  }

  /// "nodes", "edges", "nets", "constraints" or "hypergraph"; may be `unknown`.
  [[nodiscard]] std::int64_t count(const std::string& name) const {
    std::int64_t value = 0;
    detail::check(sluice_input_count(get(), name.c_str(), &value));
    return value;
  }

  std::string node_name(std::int64_t node) {
    const char* name = nullptr;
    detail::check(sluice_input_node_name(get(), node, &name));
    return name;
  }

  std::int64_t find_node(const std::string& name) {
    std::int64_t node = 0;
    detail::check(sluice_input_find_node(get(), name.c_str(), &node));
    return node;
  }

  std::vector<std::int64_t> read_nodes(const std::filesystem::path& path) {
    std::int64_t size = 0;
    const std::int64_t* nodes = nullptr;
    detail::check(sluice_input_read_nodes(get(), path.c_str(), &size, &nodes));
    return {nodes, nodes + size};
  }

  [[nodiscard]] sluice_input* get() const noexcept { return handle_.get(); }

 private:
  using Handle = detail::Handle<sluice_input, sluice_input_destroy>;

  explicit Input(Handle handle) : handle_(std::move(handle)) {}

  template <class Make, class... Args>
  static Input make(Make function, Args... args) {
    return Input(detail::create<Handle>(function, args...));
  }

  static Input fed(decltype(sluice_input_from_callback)* function, std::int64_t nodes,
                   std::int64_t edges, Feed feed) {
    auto kept = std::make_unique<Feed>(std::move(feed));
    Input input = make(function, nodes, edges, call_feed, kept.get());
    input.feed_ = std::move(kept);
    return input;
  }

  static std::int32_t call_feed(void* user, std::int64_t position, sluice_stream* into) {
    return detail::shielded([&] {
      Sink sink(into);
      (*static_cast<Feed*>(user))(position, sink);
      return true;
    });
  }

  std::unique_ptr<Feed> feed_;
  Options::Callbacks callbacks_;
  Handle handle_;
};

inline Options& Options::set_from_file(const std::string& name, const std::filesystem::path& path,
                                       Input* input) {
  detail::check(sluice_options_set_from_file(get(), name.c_str(), path.c_str(),
                                             input != nullptr ? input->get() : nullptr));
  return *this;
}

}  // namespace api
}  // namespace sluice
